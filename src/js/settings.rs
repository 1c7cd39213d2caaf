//! Typed reading of options, with errors that name them.

use wasm_bindgen::JsValue;

use super::hook::Hook;
use crate::error::concat;
use crate::platform::{Value, call_global, list, to_text};
use crate::{Error, Result};

/// An object of options, such as a call's or its `retry`.
#[derive(Clone)]
pub(super) struct Settings {
    pub(super) values: JsValue,
    pub(super) client: JsValue,
    /// What comes before a key in an error, such as `retry.`.
    prefix: &'static str,
}

impl Settings {
    pub(super) fn new(values: JsValue, client: &JsValue) -> Self {
        Self { values, client: client.clone(), prefix: "" }
    }

    pub(super) fn nested(&self, values: JsValue, prefix: &'static str) -> Self {
        Self { values, client: self.client.clone(), prefix }
    }

    pub(super) fn invalid(&self, key: &str, expected: &str) -> Error {
        Error::invalid(&concat(&[self.prefix, key]), expected)
    }

    /// `None` for `undefined`, `null` and `false`, which all mean "off".
    pub(super) fn get(&self, key: &'static str) -> Option<JsValue> {
        let value = self.values.get(key);
        (value.exists() && value != JsValue::FALSE).then_some(value)
    }

    /// Whether a switch that is on by default was turned off.
    pub(super) fn is_off(&self, key: &'static str) -> bool {
        let value = self.values.get(key);
        !value.is_undefined() && value.is_falsy()
    }

    fn checked(
        &self,
        key: &'static str,
        is_valid: fn(&JsValue) -> bool,
        expected: &str,
    ) -> Result<Option<JsValue>> {
        match self.get(key) {
            Some(value) if !is_valid(&value) => Err(self.invalid(key, expected)),
            value => Ok(value),
        }
    }

    pub(super) fn flag(&self, key: &'static str) -> Result<bool> {
        Ok(self.checked(key, |value| *value == JsValue::TRUE, "a boolean")?.is_some())
    }

    pub(super) fn number(&self, key: &'static str) -> Result<Option<f64>> {
        let is_valid = |value: &JsValue| value.as_f64().is_some_and(|number| number >= 0.0);
        Ok(self.checked(key, is_valid, "a number, 0 or more")?.map(|value| value.number()))
    }

    /// Milliseconds; 0 and `Infinity` are no limit.
    pub(super) fn time_limit(&self, key: &'static str) -> Result<Option<f64>> {
        Ok(self.number(key)?.filter(|limit| *limit > 0.0 && limit.is_finite()))
    }

    pub(super) fn count(&self, key: &'static str) -> Result<Option<u32>> {
        match self.number(key)? {
            Some(number) if number.floor() != number => Err(self.invalid(key, "a whole number")),
            number => Ok(number.map(|number| number as u32)),
        }
    }

    pub(super) fn text(&self, key: &'static str) -> Result<Option<String>> {
        Ok(self.checked(key, JsValue::is_string, "a string")?.map(|value| value.text()))
    }

    pub(super) fn object(&self, key: &'static str) -> Result<Option<JsValue>> {
        let is_readable =
            |value: &JsValue| value.is_object() && !is_array(value) && value.entries().is_ok();
        self.checked(key, is_readable, "an object")
    }

    pub(super) fn list(&self, key: &'static str) -> Result<Option<Vec<JsValue>>> {
        self.checked(key, is_array, "an array")?.map(|list| list.items()).transpose()
    }

    pub(super) fn texts(&self, key: &'static str) -> Result<Option<Vec<String>>> {
        let Some(items) = self.list(key)? else { return Ok(None) };
        let mut texts = Vec::new();
        for item in &items {
            texts.push(to_text(item)?);
        }
        Ok(Some(texts))
    }

    pub(super) fn hook(&self, key: &'static str) -> Result<Hook> {
        Ok(self.bind(self.checked(key, JsValue::is_function, "a function")?.unwrap_or_default()))
    }

    pub(super) fn check_hook(&self, key: &'static str) -> Result<()> {
        self.checked(key, JsValue::is_function, "a function").map(drop)
    }

    pub(super) fn bind(&self, function: JsValue) -> Hook {
        Hook { function, client: self.client.clone() }
    }
}

pub(super) fn is_array(value: &JsValue) -> bool {
    call_global("Array", "isArray", list![value]).is_truthy()
}

/// An object literal of any realm, or an object with no prototype.
pub(super) fn is_plain(value: &JsValue) -> bool {
    let prototype_of = |value: &JsValue| call_global("Object", "getPrototypeOf", list![value]);
    value.is_object() && {
        let prototype = prototype_of(value);
        prototype.is_null() || prototype_of(&prototype).is_null()
    }
}

/// Whether `value` is an object with the well-known symbol `iterator`.
pub(super) fn is_iterable(value: &JsValue) -> bool {
    value.is_object() && value.get_symbol("iterator").exists()
}
