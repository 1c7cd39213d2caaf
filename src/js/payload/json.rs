//! Writes a JSON body, unless that would lose part of it.

use js_sys::{Array, Object};
use wasm_bindgen::prelude::*;

use super::data::{as_written, is_opaque};
use crate::encoding::Data;
use crate::host::Text;
use crate::host::web::body::is_bytes;
use crate::host::web::error::wrong_return;
use crate::host::web::value::Class;
use crate::js::hook::Hook;
use crate::js::inspect::{keys, length_of, to_text};
use crate::js::shell::shell;
use crate::{Error, Result};

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(catch, js_namespace = Object, js_name = values)]
    fn own_values(value: &Object) -> Result<Array, JsValue>;
}

/// The search for what was lost stops here, which also ends it in a cycle that `stringify` handles.
const MAX_DEPTH: u32 = 256;

/// By the caller's `stringify`, if there is one.
pub(crate) fn write(data: &JsValue, stringify: Option<&Hook>) -> Result<Text> {
    if shell().is_all_plain(data) != Ok(true) {
        let mut search = Search { only_files: stringify.is_some(), seen: js_sys::WeakSet::new() };
        if let Some((path, fault)) = search.find_fault(data, 0) {
            return Err(Error::usage(format!("`data{path}` {fault}")));
        }
    }
    match stringify {
        Some(hook) => {
            hook.call_now(&[data])?.as_text().ok_or_else(|| wrong_return("stringify", "a string"))
        }
        None => data.json()?.ok_or_else(|| {
            Error::invalid(
                "data",
                "something that JSON can hold: not cyclic, and no BigInt or function",
            )
        }),
    }
}

struct Search {
    /// A caller's `stringify` may know how to write the rest.
    only_files: bool,
    seen: js_sys::WeakSet,
}

impl Search {
    /// The path to the first value that JSON would not write as it was meant, and what is wrong.
    fn find_fault(&mut self, value: &JsValue, depth: u32) -> Option<(String, &'static str)> {
        let value = &value.is_object().then(|| as_written(value))?;
        let object: &Object = value.unchecked_ref();
        if !value.is_object() || depth > MAX_DEPTH || self.seen.has(object) {
            return None;
        }
        self.seen.add(object);
        let (class, here) = (Class::of(value), |fault| Some((String::new(), fault)));
        let is_lost = is_opaque(value, class);
        match class {
            Class::Blob | Class::FileList => return here("holds a file, which belongs in `files`"),
            _ if is_lost && !self.only_files => {
                return here("would be sent as {}: JSON cannot hold a Map, a Set or the like");
            }
            _ if is_lost || is_bytes(value, class) => return None,
            _ => {}
        }
        let children = own_values(object).ok()?;
        let is_list = class == Class::Array;
        // Each hole is written as `null`, and very slowly.
        if is_list && !self.only_files {
            let length = length_of(value).ok()??;
            if length.saturating_sub(children.length() as usize) > 1_000_000 {
                return here("is too large: the limit is 1,000,000 holes");
            }
        }
        children.iter().enumerate().find_map(|(index, child)| {
            let (path, fault) = self.find_fault(&child, depth + 1)?;
            let key = to_text(&keys(value).ok()?.get(index as u32), "data").ok()?;
            Some((if is_list { format!("[{key}]{path}") } else { format!(".{key}{path}") }, fault))
        })
    }
}
