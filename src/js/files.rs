//! The option `files` as named fields.

use wasm_bindgen::JsValue;

use super::data::is_file;
use super::settings::is_array;
use crate::error::concat;
use crate::platform::Value;
use crate::{Error, Result};

type Fields = Vec<(String, JsValue)>;

#[inline(never)]
pub(super) fn fields(files: &JsValue) -> Result<Fields> {
    let mut fields = Vec::new();
    if files.class() == "Object" {
        for (key, value) in &files.entries()? {
            add(&mut fields, value, key, key, &concat(&["files.", key]))?;
        }
    } else {
        add(&mut fields, files, "file", "files", "files")?;
    }
    Ok(fields)
}

/// Adds one file under `name`, or a list under `list_name[]`.
fn add(
    fields: &mut Fields,
    value: &JsValue,
    name: &str,
    list_name: &str,
    option: &str,
) -> Result<()> {
    let (name, files) = match is_array(value) || value.class() == "FileList" {
        true => (concat(&[list_name, "[]"]), value.items()?),
        false => (name.into(), vec![value.clone()]),
    };
    for file in files {
        if is_file(&file.class()) {
            fields.push((name.clone(), file));
        } else if file.exists() {
            return Err(Error::invalid(option, "a File, a Blob or a list of them"));
        }
    }
    Ok(())
}
