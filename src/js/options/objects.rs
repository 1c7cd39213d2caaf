//! Plain objects, and laying one over another.

use js_sys::{Object, Reflect, Symbol};
use wasm_bindgen::prelude::*;

use crate::Result;
use crate::encoding::{MAX_DEPTH, too_deep};
use crate::host::web::inspect::{entries, get};
use crate::platform::web::value::{exists, set_own};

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
    value.is_object()
        && Reflect::get_prototype_of(value).is_ok_and(|prototype| {
            prototype.is_null()
                || Reflect::get_prototype_of(&prototype).is_ok_and(|next| next.is_null())
        })
}

pub(crate) fn is_iterable(value: &JsValue) -> bool {
    value.is_object() && get(value, &Symbol::iterator()).is_ok_and(|iterate| exists(&iterate))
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
        self.lay_at(base, value, 1)
    }

    fn lay_at(&self, base: &JsValue, value: &JsValue, depth: u32) -> Result<JsValue> {
        let has_base = is_plain(base);
        if !(has_base || self.always_copies) || !is_plain(value) {
            return Ok(value.clone());
        }
        if depth > MAX_DEPTH {
            return Err(too_deep(self.option));
        }
        let merged = Object::new();
        if has_base {
            entries(base)?.iter().for_each(|(key, property)| set_own(&merged, key, property));
        }
        for (key, property) in &entries(value)? {
            set_own(&merged, key, &self.lay_at(&own_property(&merged, key), property, depth + 1)?);
        }
        Ok(merged.into())
    }
}
