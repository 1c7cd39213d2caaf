//! JavaScript values as data to encode. They stay on the JavaScript side.

use wasm_bindgen::JsValue;

use super::settings::is_array;
use crate::encoding::scan::is_listed;
use crate::encoding::{Data, Shape};
use crate::platform::{Value, call_global, list, name, try_call_global};
use crate::{Error, Result};

pub(super) fn is_file(class: &str) -> bool {
    is_listed(class, "Blob File")
}

pub(super) fn is_form(class: &str) -> bool {
    is_listed(class, "FormData URLSearchParams")
}

/// Whether `fetch` can send `value` as a body just as it is.
pub(super) fn is_body(value: &JsValue, class: &str) -> bool {
    value.can("pipe")
        || class != "Object"
            && (is_file(class)
                || is_form(class)
                || is_listed(class, "ArrayBuffer ReadableStream AsyncGenerator")
                || call_global("ArrayBuffer", "isView", list![value]).is_truthy())
}

/// Classes that JSON would turn into `{}`, losing all that they hold.
fn is_opaque(class: &str) -> bool {
    is_listed(class, "Map Set FileList Promise ArrayBuffer ReadableStream")
}

fn unwritable() -> Error {
    Error::usage(&["The value cannot be written"])
}

impl Data for JsValue {
    fn shape(&self) -> Result<Shape<Self>> {
        let class = self.class();
        Ok(match &*class {
            _ if self.is_undefined() => Shape::Absent,
            _ if self.is_null() => Shape::Scalar(name("null").clone()),
            _ if self.is_function() || self.is_symbol() || is_opaque(&class) => {
                return Err(unwritable());
            }
            _ if !self.is_object() => Shape::Scalar(self.clone()),
            "Date" => Shape::Scalar(self.try_call("toISOString", list![])?),
            _ if is_file(&class) => Shape::File(self.clone()),
            _ if is_form(&class) => {
                let mut fields = Vec::new();
                for pair in &self.items()? {
                    fields.push((pair.text_at("0"), pair.get("1")));
                }
                Shape::Map(fields)
            }
            _ if self.can("toJSON") => {
                let json = self.json()?;
                // What an object says of itself is plain data, with no `toJSON` left to follow.
                match try_call_global("JSON", "parse", list![&json])? {
                    plain if plain.is_object() => return plain.shape(),
                    _ => Shape::Scalar(json),
                }
            }
            _ if is_array(self) => Shape::List(self.items()?),
            _ => Shape::Map(self.entries()?),
        })
    }

    fn json(&self) -> Result<JsValue> {
        let json = try_call_global("JSON", "stringify", list![self])?;
        let is_lost = json == *name("{}") && is_opaque(&self.class());
        if is_lost || !json.is_string() { Err(unwritable()) } else { Ok(json) }
    }
}
