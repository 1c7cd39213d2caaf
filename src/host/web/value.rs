//! Telling what a user's value is, though any look at it may throw.

use js_sys::{Array, Function, Object, Reflect};
use wasm_bindgen::prelude::*;

use super::error::OrThrown;
use crate::Result;

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(catch, js_namespace = Array, js_name = from)]
    pub(crate) fn array_from(value: &JsValue) -> Result<Array, JsValue>;
    #[wasm_bindgen(catch, js_namespace = ["Object", "prototype", "toString"], js_name = call)]
    fn tag_of(value: &JsValue) -> Result<String, JsValue>;
    #[wasm_bindgen(catch, js_name = String)]
    pub(crate) fn string_of(value: &JsValue) -> Result<js_sys::JsString, JsValue>;
    #[wasm_bindgen(catch, js_namespace = Reflect, js_name = defineProperty)]
    fn define_property(target: &JsValue, key: &JsValue, how: &Descriptor) -> Result<bool, JsValue>;

    type Descriptor;
    #[wasm_bindgen(method, setter)]
    fn set_value(this: &Descriptor, value: &JsValue);
    #[wasm_bindgen(method, setter)]
    fn set_get(this: &Descriptor, getter: &JsValue);
    #[wasm_bindgen(method, setter)]
    fn set_enumerable(this: &Descriptor, is_enumerable: bool);
    #[wasm_bindgen(method, setter)]
    fn set_writable(this: &Descriptor, is_writable: bool);
    #[wasm_bindgen(method, setter)]
    fn set_configurable(this: &Descriptor, is_configurable: bool);
}

/// A value's built-in class, which unlike `instanceof` holds across realms and for polyfills.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Class {
    Primitive,
    /// An object literal, or an instance of a user's class.
    Object,
    Array,
    ArrayBuffer,
    AsyncGenerator,
    /// A `File` too.
    Blob,
    /// A primitive in an object, as `new String()` makes.
    Boxed,
    /// A `Map` or a `Set`.
    Collection,
    Date,
    FileList,
    FormData,
    ReadableStream,
    Request,
    UrlSearchParams,
    Other,
}

impl Class {
    pub(crate) fn of(value: &JsValue) -> Self {
        if !value.is_object() {
            return Self::Primitive;
        }
        let tag = tag_of(value).unwrap_or_default();
        match tag.get("[object ".len()..tag.len().saturating_sub(1)).unwrap_or_default() {
            "Object" => Self::Object,
            "Array" => Self::Array,
            "ArrayBuffer" => Self::ArrayBuffer,
            "AsyncGenerator" => Self::AsyncGenerator,
            "Blob" | "File" => Self::Blob,
            "String" | "Number" | "Boolean" | "BigInt" => Self::Boxed,
            "Map" | "Set" => Self::Collection,
            "Date" => Self::Date,
            "FileList" => Self::FileList,
            "FormData" => Self::FormData,
            "ReadableStream" => Self::ReadableStream,
            "Request" => Self::Request,
            "URLSearchParams" => Self::UrlSearchParams,
            _ => Self::Other,
        }
    }
}

/// A new, empty object, to be filled through the setters of `T`.
pub(crate) fn record<T: JsCast>() -> T {
    Object::new().unchecked_into()
}

/// Neither `null` nor `undefined`.
pub(crate) fn exists(value: &JsValue) -> bool {
    !value.loose_eq(&JsValue::NULL)
}

/// The value of a getter that may throw, unless it is `null` or `undefined`.
pub(crate) fn defined<T: AsRef<JsValue>>(read: Result<T, JsValue>) -> Option<T> {
    read.ok().filter(|value| exists(value.as_ref()))
}

/// `String(value)`.
pub(crate) fn to_js_text(value: &JsValue) -> Result<js_sys::JsString> {
    string_of(value).or_usage()
}

/// `None` if there is no `target`, or its getter throws. An exception takes long to make.
pub(crate) fn property(target: &JsValue, name: &str) -> Option<JsValue> {
    exists(target).then(|| Reflect::get(target, &name.into()).ok())?
}

/// The property `name`, if it is a string.
pub(crate) fn text_property(target: &JsValue, name: &str) -> Option<String> {
    property(target, name)?.as_string()
}

/// The property `name`, if it is a function.
pub(crate) fn method(target: &JsValue, name: &str) -> Option<Function> {
    property(target, name)?.dyn_into().ok()
}

pub(crate) fn get(target: &JsValue, key: &JsValue) -> Result<JsValue> {
    Reflect::get(target, key).or_usage()
}

/// Whether a getter that may throw gave a function.
pub(crate) fn is_method(read: Result<JsValue, JsValue>) -> bool {
    read.is_ok_and(|value| value.is_function())
}

/// Sets an own property whose name came from a user, and may be `__proto__`.
pub(crate) fn set_own(target: &Object, key: &str, value: &JsValue) {
    match key {
        "__proto__" => define(target, key, value, true),
        _ => _ = Reflect::set(target, &key.into(), value),
    }
}

/// Defines a property that is not enumerable, over any accessor on the prototype.
pub(crate) fn hide(target: &JsValue, key: &str, value: &JsValue) {
    define(target, key, value, false);
}

/// Defines a getter that is not enumerable.
#[cfg(feature = "js-core")]
pub(crate) fn define_getter(target: &JsValue, key: &str, getter: &JsValue) {
    let descriptor: Descriptor = record();
    descriptor.set_get(getter);
    descriptor.set_configurable(true);
    _ = define_property(target, &key.into(), &descriptor);
}

fn define(target: &JsValue, key: &str, value: &JsValue, is_enumerable: bool) {
    let descriptor: Descriptor = record();
    descriptor.set_value(value);
    descriptor.set_enumerable(is_enumerable);
    descriptor.set_writable(true);
    descriptor.set_configurable(true);
    _ = define_property(target, &key.into(), &descriptor);
}
