//! Array and object literals.
//!
//! Each item becomes one plain call. A slice of references would cost several times the code, as
//! every temporary must be stored, pointed at and dropped where it is used.

use wasm_bindgen::JsValue;

use super::value::{assign, push};

/// `[a, b]`: an array, or the arguments of a call.
macro_rules! list {
    ($($item:expr),* $(,)?) => {{
        let list = $crate::platform::empty_list();
        $(let list = $crate::platform::Item::push_to($item, list);)*
        list
    }};
}

/// `{ key: value }`.
macro_rules! object {
    ($($key:expr => $value:expr),* $(,)?) => {{
        let object = $crate::platform::empty_object();
        $($crate::platform::Item::assign_to($value, &object, $key);)*
        object
    }};
}

pub(crate) use {list, object};

pub(crate) fn empty_list() -> JsValue {
    js_sys::Array::new().into()
}

pub(crate) fn empty_object() -> JsValue {
    js_sys::Object::new().into()
}

/// What can stand in a literal.
pub(crate) trait Item {
    fn push_to(self, list: JsValue) -> JsValue;
    fn assign_to(self, target: &JsValue, key: &'static str);
}

impl Item for &JsValue {
    #[inline(never)]
    fn push_to(self, list: JsValue) -> JsValue {
        push(&list, self);
        list
    }

    #[inline(never)]
    fn assign_to(self, target: &JsValue, key: &'static str) {
        assign(target, super::name(key), self);
    }
}

macro_rules! converted_items {
    ($($source:ty),+) => {$(
        impl Item for $source {
            #[inline(never)]
            fn push_to(self, list: JsValue) -> JsValue {
                (&JsValue::from(self)).push_to(list)
            }

            #[inline(never)]
            fn assign_to(self, target: &JsValue, key: &'static str) {
                (&JsValue::from(self)).assign_to(target, key);
            }
        }
    )+};
}

converted_items!(JsValue, &str, &String, String, f64, bool);
