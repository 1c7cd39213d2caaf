//! Operations on JavaScript values that cannot unwind through Rust.
//!
//! Options, responses and even globals may be mocks, proxies or getters that throw, and an
//! exception that crosses WebAssembly frames skips their destructors. So everything goes through
//! a few imports that catch. Going by interned names, they need no glue code for each property.

use wasm_bindgen::{JsCast, JsValue};

use super::builtins::{self, Any, GLOBAL};
use super::{Item, list, name, object};
use crate::{Error, ErrorKind, Result};

pub(crate) const UNDEFINED: &JsValue = &JsValue::UNDEFINED;
pub(crate) const NULL: &JsValue = &JsValue::NULL;

/// A property of the global object as it is now, so that mocks and fake timers work.
pub(crate) fn global(key: &'static str) -> JsValue {
    GLOBAL.with(|global| global.get(key))
}

/// `Namespace.method(...arguments)` for a global namespace; `undefined` if it throws.
pub(crate) fn call_global(
    namespace: &'static str,
    method: &'static str,
    arguments: JsValue,
) -> JsValue {
    global(namespace).call(method, arguments)
}

pub(crate) fn try_call_global(
    namespace: &'static str,
    method: &'static str,
    arguments: JsValue,
) -> Result<JsValue> {
    global(namespace).try_call(method, arguments)
}

/// `new Class(...arguments)` for a global class.
pub(crate) fn construct(class: &'static str, arguments: JsValue) -> Result<JsValue> {
    global(class).construct(arguments)
}

/// Only for arrays of our own.
pub(crate) fn push(list: &JsValue, item: &JsValue) {
    list.unchecked_ref::<js_sys::Array>().push(item);
}

pub(super) fn assign(target: &JsValue, key: &JsValue, value: &JsValue) {
    drop(target.unchecked_ref::<Any>().put(key, value));
}

/// `String(value)`.
pub(crate) fn to_text(value: &JsValue) -> Result<String> {
    Ok(global("String").apply(UNDEFINED, list![value])?.text())
}

/// Formats by the platform, which spares the module `core::fmt`.
pub(crate) fn number_text(number: f64) -> String {
    to_text(&number.into()).unwrap_or_default()
}

fn caught(result: Result<JsValue, JsValue>) -> Result<JsValue> {
    result.map_err(|thrown| Error::thrown(ErrorKind::Usage, thrown))
}

/// Methods that return a `Result` report a throw as [`ErrorKind::Usage`]. The others give
/// `undefined`, like optional chaining.
pub(crate) trait Value {
    fn get(&self, key: &'static str) -> JsValue;
    fn try_get(&self, key: &JsValue) -> Result<JsValue>;
    fn set(&self, key: &'static str, value: impl Item);
    /// Sets an own property whose name came from a user, and may be `__proto__`.
    fn set_own(&self, key: &JsValue, value: &JsValue);
    /// Defines a property that is not enumerable, over any accessor on the prototype.
    fn hide(&self, key: &'static str, value: &JsValue);
    fn call(&self, method: &'static str, arguments: JsValue) -> JsValue;
    fn try_call(&self, method: &'static str, arguments: JsValue) -> Result<JsValue>;
    fn apply(&self, this: &JsValue, arguments: JsValue) -> Result<JsValue>;
    fn construct(&self, arguments: JsValue) -> Result<JsValue>;
    /// The string, or `""` for any other type.
    fn text(&self) -> String;
    /// The number, or 0 for any other type.
    fn number(&self) -> f64;
    /// Neither `null` nor `undefined`.
    fn exists(&self) -> bool;
    /// The built-in class name, which unlike `instanceof` holds across realms and for polyfills.
    fn class(&self) -> String;
    fn shallow_copy(&self) -> JsValue;
    /// The items of an iterable or array-like.
    fn items(&self) -> Result<Vec<JsValue>>;
    /// The names of the own enumerable properties.
    fn keys(&self) -> Result<Vec<JsValue>>;
    /// The own enumerable properties.
    #[cfg(feature = "js")]
    fn entries(&self) -> Result<Vec<(String, JsValue)>>;

    /// The property under a well-known symbol, such as `iterator`.
    fn get_symbol(&self, symbol: &'static str) -> JsValue {
        self.try_get(&global("Symbol").get(symbol)).unwrap_or_default()
    }

    fn text_at(&self, key: &'static str) -> String {
        self.get(key).text()
    }

    fn number_at(&self, key: &'static str) -> f64 {
        self.get(key).number()
    }

    /// Whether the property is neither `null` nor `undefined`.
    fn has(&self, key: &'static str) -> bool {
        self.get(key).exists()
    }

    /// Whether the property is truthy.
    fn is_on(&self, key: &'static str) -> bool {
        self.get(key).is_truthy()
    }

    /// Whether the property is a function.
    fn can(&self, method: &'static str) -> bool {
        self.get(method).is_function()
    }

    /// Whether the property is the string `text`.
    fn says(&self, key: &'static str, text: &'static str) -> bool {
        self.get(key) == *name(text)
    }
}

impl Value for JsValue {
    fn get(&self, key: &'static str) -> JsValue {
        if self.is_null_or_undefined() {
            return JsValue::UNDEFINED;
        }
        self.unchecked_ref::<Any>().index(name(key)).unwrap_or_default()
    }

    fn try_get(&self, key: &JsValue) -> Result<JsValue> {
        caught(self.unchecked_ref::<Any>().index(key))
    }

    #[inline(always)]
    fn set(&self, key: &'static str, value: impl Item) {
        value.assign_to(self, key);
    }

    fn set_own(&self, key: &JsValue, value: &JsValue) {
        if key == name("__proto__") {
            define(self, key, value, true);
        } else {
            assign(self, key, value);
        }
    }

    fn hide(&self, key: &'static str, value: &JsValue) {
        define(self, name(key), value, false);
    }

    fn call(&self, method: &'static str, arguments: JsValue) -> JsValue {
        let function = self.get(method);
        if !function.is_function() {
            return JsValue::UNDEFINED;
        }
        function.apply(self, arguments).unwrap_or_default()
    }

    fn try_call(&self, method: &'static str, arguments: JsValue) -> Result<JsValue> {
        self.get(method).apply(self, arguments)
    }

    fn apply(&self, this: &JsValue, arguments: JsValue) -> Result<JsValue> {
        caught(builtins::apply(self, this, &arguments))
    }

    fn construct(&self, arguments: JsValue) -> Result<JsValue> {
        caught(builtins::construct(self, &arguments))
    }

    fn text(&self) -> String {
        self.as_string().unwrap_or_default()
    }

    fn number(&self) -> f64 {
        self.as_f64().unwrap_or_default()
    }

    fn exists(&self) -> bool {
        !self.is_null_or_undefined()
    }

    fn class(&self) -> String {
        if !self.is_object() {
            return String::new();
        }
        let describe = global("Object").get("prototype").get("toString");
        let tag = describe.apply(self, list![]).unwrap_or_default().text();
        let class = tag.strip_prefix("[object ").and_then(|t| t.strip_suffix("]"));
        class.unwrap_or_default().into()
    }

    fn shallow_copy(&self) -> JsValue {
        let copy = object! {};
        drop(builtins::copy_properties(&copy, self));
        copy
    }

    fn items(&self) -> Result<Vec<JsValue>> {
        try_call_global("Array", "from", list![self]).map(unpack)
    }

    fn keys(&self) -> Result<Vec<JsValue>> {
        caught(builtins::keys(self)).map(unpack)
    }

    #[cfg(feature = "js")]
    fn entries(&self) -> Result<Vec<(String, JsValue)>> {
        let mut entries = Vec::new();
        for key in &self.keys()? {
            entries.push((key.text(), self.try_get(key)?));
        }
        Ok(entries)
    }
}

/// Only for arrays of our own.
fn unpack(list: JsValue) -> Vec<JsValue> {
    let list: js_sys::Array = list.unchecked_into();
    let mut items = Vec::new();
    for index in 0..list.length() {
        items.push(list.get(index));
    }
    items
}

fn define(target: &JsValue, key: &JsValue, value: &JsValue, is_enumerable: bool) {
    let descriptor = object! {
        "value" => value,
        "writable" => true,
        "enumerable" => is_enumerable,
        "configurable" => true,
    };
    drop(builtins::define(target, key, &descriptor));
}
