//! What the playground's API sends and takes.

use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Person {
    pub id: u64,
    pub name: String,
    pub known_for: String,
}

#[derive(Debug, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct NewPerson {
    pub name: String,
    pub known_for: String,
}

/// Whoever is signed in.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Visitor {
    pub name: String,
}

/// The answer to an upload.
#[derive(Clone, Debug, Deserialize)]
pub struct Receipt {
    files: Vec<ReceivedFile>,
}

#[derive(Clone, Debug, Deserialize)]
struct ReceivedFile {
    name: String,
    size: u64,
}

impl Receipt {
    pub fn summary(&self) -> String {
        let files = self.files.iter().map(|file| format!("{} ({} bytes)", file.name, file.size));
        format!("Received {}", files.collect::<Vec<_>>().join(", "))
    }
}

/// The body of a failure.
#[derive(Debug, Deserialize)]
pub struct Problem {
    pub message: String,
}
