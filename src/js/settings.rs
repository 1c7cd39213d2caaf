//! An object of options, and the types that its values must have.

use wasm_bindgen::JsValue;

use super::hook::Hook;
use crate::platform::{Value, Wait, call_global, list};
use crate::{Error, Result};

#[derive(Clone, Copy)]
pub(super) enum Type {
    Boolean,
    Number,
    Count,
    Text,
    Object,
    List,
    Function,
}

impl Type {
    /// What `value` should have been, unless it is that or absent.
    pub(super) fn complaint(self, value: &JsValue) -> Option<&'static str> {
        if !value.exists() {
            return None;
        }
        let number = value.as_f64().unwrap_or(-1.0);
        let (is_valid, expected) = match self {
            Self::Boolean => (*value == JsValue::TRUE, "a boolean"),
            Self::Count if number >= 0.0 => (number.floor() == number, "a whole number"),
            Self::Number | Self::Count => (number >= 0.0, "a number, 0 or more"),
            Self::Text => (value.is_string(), "a string"),
            Self::Object => {
                (value.is_object() && !is_array(value) && value.entries().is_ok(), "an object")
            }
            Self::List => (is_array(value), "an array"),
            Self::Function => (value.is_function(), "a function"),
        };
        (!is_valid).then_some(expected)
    }
}

/// The option `key` of `values`. `null` and `false` also mean "off", and read as `undefined`.
pub(super) fn option(values: &JsValue, key: &'static str) -> JsValue {
    let value = values.get(key);
    if value.exists() && value != JsValue::FALSE { value } else { JsValue::UNDEFINED }
}

/// As [`option`], if it is off or of the type `expected`.
pub(super) fn checked(values: &JsValue, key: &'static str, expected: Type) -> Result<JsValue> {
    let value = option(values, key);
    match expected.complaint(&value) {
        Some(expected) => Err(Error::invalid(key, expected)),
        None => Ok(value),
    }
}

/// Whether a switch that is on by default was turned off.
pub(super) fn is_off(values: &JsValue, key: &'static str) -> bool {
    let value = values.get(key);
    !value.is_undefined() && value.is_falsy()
}

/// Milliseconds; 0 and `Infinity` are no limit.
pub(super) fn time_limit(value: &JsValue) -> Option<f64> {
    Some(value.number()).filter(|limit| *limit > 0.0 && limit.is_finite())
}

/// Options, such as a call's or its `retry`, and the client that their functions get as `this`.
pub(super) struct Settings {
    pub(super) values: JsValue,
    pub(super) client: JsValue,
}

impl Settings {
    pub(super) fn hook(&self, key: &'static str) -> Hook {
        Hook::new(self.values.get(key), &self.client)
    }

    /// Calls the hook `key`, if it is set.
    pub(super) fn call(&self, key: &'static str, arguments: JsValue) -> Wait {
        self.hook(key).call(arguments)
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
