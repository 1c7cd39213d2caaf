//! A value that JavaScript threw, or the reason of an abort.

use wasm_bindgen::JsValue;

use super::value::string_of;
use crate::sync::Portable;

#[derive(Clone)]
pub(crate) struct Thrown {
    pub(crate) value: Portable<JsValue>,
    /// Whether we made it, and so may change its stack.
    #[cfg_attr(not(feature = "js-core"), expect(dead_code))]
    pub(crate) is_ours: bool,
}

impl Thrown {
    pub(crate) fn new(value: JsValue, is_ours: bool) -> Self {
        Self { value: Portable::new(value), is_ours }
    }

    pub(crate) fn text(&self) -> Option<String> {
        cfg!(target_arch = "wasm32").then(|| string_of(&self.value).ok().map(String::from))?
    }
}
