//! JavaScript values as data to encode. They stay on the JavaScript side.

use js_sys::{Array, JSON, JsString};
use wasm_bindgen::prelude::*;

use crate::Result;
use crate::encoding::{Data, Shape};
use crate::host::web::body::{is_bytes, is_node_stream, is_sendable};
use crate::host::web::error::{describe, thrown};
use crate::host::web::value::{Class, exists, is_method, to_js_text};
use crate::host::{File, Text};
use crate::js::inspect::{entries, items, keys, length_of, to_text_within};
use crate::message::InputLimit;

#[wasm_bindgen]
extern "C" {
    type Serializable;
    #[wasm_bindgen(catch, method, getter = toJSON)]
    fn to_json_method(this: &Serializable) -> Result<JsValue, JsValue>;
    #[wasm_bindgen(catch, method, js_name = toJSON)]
    fn to_json(this: &Serializable) -> Result<JsValue, JsValue>;
    #[wasm_bindgen(catch, method, js_name = toISOString)]
    fn to_iso_string(this: &Serializable) -> Result<JsString, JsValue>;
}

/// Whether `fetch` can send `value` as a body just as it is.
pub(crate) fn is_payload(value: &JsValue) -> bool {
    value.is_object() && is_sendable(value, Class::of(value))
}

/// What `JSON.stringify` writes in place of `value`, an object.
pub(crate) fn as_written(value: &JsValue) -> JsValue {
    match has_to_json(value) {
        true => value.unchecked_ref::<Serializable>().to_json().unwrap_or_default(),
        false => value.clone(),
    }
}

fn has_to_json(value: &JsValue) -> bool {
    is_method(value.unchecked_ref::<Serializable>().to_json_method())
}

/// Whether JSON would lose all that `value`, an object of `class` with no `toJSON`, holds.
pub(crate) fn is_opaque(value: &JsValue, class: Class) -> bool {
    match class {
        Class::Primitive | Class::Object | Class::Array | Class::Boxed | Class::Date => false,
        // Listing the keys of a large typed array would take seconds.
        Class::Other if is_bytes(value, class) => {
            length_of(value).is_ok_and(|length| length.unwrap_or_default() == 0)
        }
        Class::Other => keys(value).is_ok_and(|keys| keys.length() == 0),
        _ => true,
    }
}

/// The platform's own complaint gives `None`. Anything else was thrown by the user's getter or
/// `toJSON`, and passes through.
pub(crate) fn unless_refused<T>(outcome: Result<T, JsValue>) -> Result<Option<T>> {
    outcome.map(Some).or_else(|error| match describe(&error) {
        Some((name, _)) if matches!(&*name, "TypeError" | "RangeError" | "InternalError") => {
            Ok(None)
        }
        _ => Err(thrown(crate::ErrorKind::Usage, error)),
    })
}

fn shape_of_object(value: &JsValue, name: &str, follows_to_json: bool) -> Result<Shape<JsValue>> {
    let object: &Serializable = value.unchecked_ref();
    Ok(match Class::of(value) {
        Class::Date => unless_refused(object.to_iso_string())?
            .map(Text)
            .map_or(Shape::Unwritable, Shape::Scalar),
        Class::Blob => Shape::File(File::from_blob(value.unchecked_ref())?),
        class if is_bytes(value, class) => Shape::File(File::from_buffer(value)?),
        Class::FormData | Class::UrlSearchParams => {
            let (mut fields, mut keys) = (Vec::new(), InputLimit::TEXT);
            for pair in items(value, name)?.into_iter().map(Array::unchecked_from_js) {
                fields.push((to_text_within(&mut keys, &pair.get(0), name)?, pair.get(1)));
            }
            Shape::Map(fields)
        }
        // What an object says of itself is treated as a `Date`'s text is. An invalid date says `null`.
        _ if follows_to_json && has_to_json(value) => match unless_refused(object.to_json())? {
            Some(said) if said.is_object() => shape_of_object(&said, name, false)?,
            Some(said) if !said.is_null() => said.shape(name)?,
            _ => Shape::Unwritable,
        },
        Class::Array => Shape::List(items(value, name)?),
        Class::Boxed => Shape::Scalar(Text(to_js_text(value)?)),
        class if is_opaque(value, class) || is_node_stream(value) => Shape::Unwritable,
        _ => Shape::Map(entries(value, name)?),
    })
}

impl Data for JsValue {
    fn shape(&self, name: &str) -> Result<Shape<Self>> {
        Ok(match self {
            _ if self.is_undefined() => Shape::Absent,
            _ if self.is_null() => Shape::Null,
            _ if self.is_function() || self.is_symbol() => Shape::Unwritable,
            _ if self.is_object() => shape_of_object(self, name, true)?,
            _ => Shape::Scalar(Text(to_js_text(self)?)),
        })
    }

    fn json(&self) -> Result<Option<Text>> {
        Ok(unless_refused(JSON::stringify(self))?.filter(|json| json.is_string()).map(Text))
    }

    fn as_text(&self) -> Option<Text> {
        self.is_string().then(|| Text(self.clone().unchecked_into()))
    }

    fn is_null(&self) -> bool {
        !exists(self)
    }
}
