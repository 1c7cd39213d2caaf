//! The cases of `cases/`, which the JavaScript tests run too.

use std::collections::HashMap;
use std::time::Duration;

use serde::Deserialize;
use serde_json::{Value, json};

use super::site::command;

#[derive(Deserialize, Default)]
#[serde(default, rename_all = "camelCase")]
pub struct Case {
    pub title: String,
    pub plan: Value,
    pub chunk_size: u64,
    pub created: Option<usize>,
    pub sees: Option<u16>,
    pub kind: String,
    pub status: Option<u16>,
    pub names: Vec<String>,
    pub continues: bool,
    pub headers: HashMap<String, String>,
    pub from: u64,
    pub to: u64,
    idle_timeout: Option<u64>,
    cors: bool,
}

impl Case {
    pub fn idle_timeout(&self) -> Option<Duration> {
        self.idle_timeout.map(Duration::from_millis)
    }
}

/// Prints each title as its case begins, so that the output of a failure ends with it.
pub async fn cases(list: &str) -> impl Iterator<Item = Case> + use<> {
    let mut lists: Value = command("cases", json!({})).await;
    let cases: Vec<Case> = serde_json::from_value(lists[list].take()).unwrap();
    assert!(!cases.is_empty());
    cases.into_iter().filter(|case| !case.cors).inspect(|case| println!("{}", case.title))
}
