//! Writes a JSON body, unless that would lose part of it.

use js_sys::{Array, Object};
use wasm_bindgen::prelude::*;

use super::data::{as_written, is_opaque};
use super::hook::Hook;
use crate::encoding::Data;
use crate::host::web::error::wrong_return;
use crate::host::web::inspect::{keys, to_text};
use crate::platform::Text;
use crate::platform::web::value::Class;
use crate::{Error, Result};

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(catch, js_namespace = Object, js_name = values)]
    fn own_values(value: &Object) -> Result<Array, JsValue>;
}

/// The search for what was lost stops here, which also ends it in a cycle that `stringify` handles.
const MAX_DEPTH: u32 = 32;

/// What a lost value leaves in the JSON, so that most bodies need no search. File pickers such as
/// react-dropzone and Ant Design's give a `File` a `path` or a `uid`, and only that is written.
const TRACES: [&str; 3] = ["{}", r#"{"path":"#, r#"{"uid":"#];

/// By the caller's `stringify`, if there is one.
pub(super) fn write(data: &JsValue, stringify: Option<&Hook>) -> Result<Text> {
    let json = match stringify {
        Some(hook) => hook
            .call_now(&[data])?
            .as_text()
            .ok_or_else(|| wrong_return("stringify", "a string"))?,
        None => data.json()?.ok_or_else(|| {
            Error::invalid(
                "data",
                "something that JSON can hold: not cyclic, and no BigInt or function",
            )
        })?,
    };
    if TRACES.iter().any(|trace| json.0.includes(trace, 0)) {
        let mut search = Search { only_files: stringify.is_some(), seen: js_sys::WeakSet::new() };
        if let Some((path, class)) = search.find_lost(data, 0) {
            return Err(Error::usage(match class {
                Class::Blob | Class::FileList => {
                    format!("`data{path}` holds a file, which belongs in `files`")
                }
                _ => format!(
                    "`data{path}` would be sent as {{}}: JSON cannot hold a Map, a Set or the like"
                ),
            }));
        }
    }
    Ok(json)
}

struct Search {
    /// A caller's `stringify` may know how to write the rest.
    only_files: bool,
    seen: js_sys::WeakSet,
}

impl Search {
    /// The path to the first value whose content JSON leaves out.
    fn find_lost(&mut self, value: &JsValue, depth: u32) -> Option<(String, Class)> {
        let value = &value.is_object().then(|| as_written(value))?;
        let object: &Object = value.unchecked_ref();
        if !value.is_object() || depth > MAX_DEPTH || self.seen.has(object) {
            return None;
        }
        self.seen.add(object);
        let class = Class::of(value);
        if is_opaque(value, class) {
            let is_lost = !self.only_files || matches!(class, Class::Blob | Class::FileList);
            return is_lost.then(|| (String::new(), class));
        }
        let children = own_values(object).ok()?;
        children.iter().enumerate().find_map(|(index, child)| {
            let (path, lost) = self.find_lost(&child, depth + 1)?;
            let key = to_text(keys(value).ok()?.get(index)?).ok()?;
            Some((
                if class == Class::Array {
                    format!("[{key}]{path}")
                } else {
                    format!(".{key}{path}")
                },
                lost,
            ))
        })
    }
}
