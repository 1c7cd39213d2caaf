//! Plain objects, and laying one over another.

use js_sys::{Object, Symbol};
use wasm_bindgen::prelude::*;

use crate::Result;
use crate::encoding::{MAX_DEPTH, too_deep};
use crate::host::web::body::is_bytes;
use crate::host::web::error::OrThrown;
use crate::host::web::value::{Class, exists, get, set_own};
use crate::js::inspect::entries;
use crate::js::shell::shell;
use crate::message::InputLimit;

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(catch, js_namespace = Array, js_name = isArray)]
    fn try_is_array(value: &JsValue) -> Result<bool, JsValue>;
}

/// `None` for a revoked Proxy.
pub(super) fn is_array(value: &JsValue) -> Option<bool> {
    try_is_array(value).ok()
}

/// An object literal of any realm, or an object with no prototype.
pub(crate) fn is_plain(value: &JsValue) -> bool {
    value.is_object() && shell().is_plain(value) == Ok(true)
}

/// One of any realm, or a polyfill's.
pub(crate) fn is_request(value: &JsValue) -> bool {
    value.is_object() && shell().is_request(value) == Ok(true)
}

/// An object that is neither bytes nor a `String`, which have a key for each index.
pub(super) fn has_named_keys(value: &JsValue) -> bool {
    let class = Class::of(value);
    !matches!(class, Class::Primitive | Class::Boxed) && !is_bytes(value, class)
}

pub(crate) fn is_iterable(value: &JsValue) -> bool {
    value.is_object() && get(value, &Symbol::iterator()).is_ok_and(|iterate| exists(&iterate))
}

/// The option `name` of a user's object, or of no object. Nothing on `Object.prototype` counts.
pub(crate) fn option_of(options: &JsValue, name: &str) -> Result<JsValue> {
    shell().option_of(options, name).or_usage()
}

/// The property `key` of an object of ours, unless it is inherited.
pub(super) fn own_property(target: &Object, key: &str) -> JsValue {
    let key = JsValue::from(key);
    if Object::has_own(target, &key) {
        get(target, &key).unwrap_or_default()
    } else {
        JsValue::UNDEFINED
    }
}

/// Lays one option's values over each other, changing none.
pub(super) struct Overlay<'a> {
    pub(super) option: &'a str,
    /// Whether no plain object may be shared with the caller.
    pub(super) always_copies: bool,
}

impl Overlay<'_> {
    pub(super) fn lay(&self, base: &JsValue, value: &JsValue) -> Result<JsValue> {
        self.lay_at(base, value, 1, &mut { InputLimit::FIELDS })
    }

    /// An object that is met in many places counts against `left` each time.
    fn lay_at(
        &self,
        base: &JsValue,
        value: &JsValue,
        depth: u32,
        left: &mut InputLimit,
    ) -> Result<JsValue> {
        let has_base = is_plain(base);
        if !(has_base || self.always_copies) || !is_plain(value) {
            return Ok(value.clone());
        }
        if depth > MAX_DEPTH {
            return Err(too_deep(self.option));
        }
        let merged = Object::new();
        if has_base {
            entries(base, self.option)?
                .iter()
                .for_each(|(key, property)| set_own(&merged, key, property));
        }
        let properties = entries(value, self.option)?;
        left.spend(properties.len(), self.option)?;
        for (key, property) in &properties {
            let laid = self.lay_at(&own_property(&merged, key), property, depth + 1, left)?;
            set_own(&merged, key, &laid);
        }
        Ok(merged.into())
    }
}
