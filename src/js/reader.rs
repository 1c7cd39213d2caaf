//! Reads many options in a row. A bad one reads as off, and the first is reported at the end.

use wasm_bindgen::JsValue;

use super::hook::Hook;
use super::settings::{Type, option};
use crate::error::concat;
use crate::platform::{Latch, Value, to_text};
use crate::{Error, Result};

pub(super) struct Reader<'a> {
    pub(super) values: &'a JsValue,
    pub(super) client: &'a JsValue,
    /// What comes before a key in an error, such as `retry.`.
    prefix: &'static str,
    mistake: &'a Latch,
}

impl Reader<'_> {
    /// Runs `read`, and fails with the first mistake that it came upon.
    pub(super) fn run(
        values: &JsValue,
        client: &JsValue,
        read: impl FnOnce(&Reader),
    ) -> Result<()> {
        let mistake = Latch::default();
        read(&Reader { values, client, prefix: "", mistake: &mistake });
        mistake.check()
    }

    pub(super) fn nested<'a>(&'a self, values: &'a JsValue, prefix: &'static str) -> Reader<'a> {
        Reader { values, prefix, ..*self }
    }

    pub(super) fn refuse(&self, key: &str, expected: &str) {
        self.mistake.set(Err(Error::invalid(&concat(&[self.prefix, key]), expected)));
    }

    pub(super) fn note<T>(&self, outcome: Result<T>) -> Option<T> {
        outcome.map_err(|error| self.mistake.set(Err(error))).ok()
    }

    /// Of any type; `undefined` if it is off.
    pub(super) fn any(&self, key: &'static str) -> JsValue {
        option(self.values, key)
    }

    pub(super) fn get(&self, key: &'static str, expected: Type) -> JsValue {
        self.get_or_refuse(key, expected, None)
    }

    /// With its own `wording` of what is expected, for an option that may have other types too.
    pub(super) fn get_as(&self, key: &'static str, expected: Type, wording: &str) -> JsValue {
        self.get_or_refuse(key, expected, Some(wording))
    }

    fn get_or_refuse(&self, key: &'static str, expected: Type, wording: Option<&str>) -> JsValue {
        let value = self.any(key);
        if let Some(complaint) = expected.complaint(&value) {
            self.refuse(key, wording.unwrap_or(complaint));
            return JsValue::UNDEFINED;
        }
        value
    }

    pub(super) fn flag(&self, key: &'static str) -> bool {
        self.get(key, Type::Boolean).exists()
    }

    pub(super) fn number(&self, key: &'static str, default: f64) -> f64 {
        self.get(key, Type::Number).as_f64().unwrap_or(default)
    }

    pub(super) fn count(&self, key: &'static str, default: u32) -> u32 {
        self.get(key, Type::Count).as_f64().map_or(default, |count| count as u32)
    }

    pub(super) fn text(&self, key: &'static str, default: &str) -> String {
        self.get(key, Type::Text).as_string().unwrap_or_else(|| default.into())
    }

    pub(super) fn list(&self, key: &'static str) -> Option<Vec<JsValue>> {
        let list = self.get(key, Type::List);
        if list.exists() { self.note(list.items()) } else { None }
    }

    pub(super) fn texts(&self, key: &'static str) -> Option<Vec<String>> {
        let mut texts = Vec::new();
        for item in &self.list(key)? {
            texts.push(self.note(to_text(item))?);
        }
        Some(texts)
    }

    pub(super) fn hook(&self, key: &'static str) -> Option<Hook> {
        let function = self.get(key, Type::Function);
        function.exists().then(|| Hook::new(function, self.client))
    }
}
