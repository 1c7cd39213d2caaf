//! What the three apps send and receive.

use serde::{Deserialize, Serialize};

#[derive(Serialize, Deserialize)]
pub struct Person {
    id: u32,
    name: String,
    email: String,
    active: bool,
    tags: Vec<String>,
}

impl Person {
    pub fn new(id: u32) -> Self {
        Self {
            id,
            name: "Ada".into(),
            email: "ada@example.com".into(),
            active: true,
            tags: vec!["maths".into(), "engines".into()],
        }
    }
}

/// Depends on every person, so that the benchmark can tell that all were decoded.
pub fn checksum(people: &[Person]) -> u32 {
    people.iter().map(|person| person.id + person.tags.len() as u32).sum()
}
