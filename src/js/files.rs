//! The option `files` as the parts of a form.

use wasm_bindgen::{JsCast, JsValue};

use crate::encoding::Attachment;
use crate::host::File;
use crate::host::web::inspect::{entries, items};
use crate::model::Allowance;
use crate::platform::web::value::{Class, exists};
use crate::{Error, Result};

pub(super) fn attachments(files: &JsValue) -> Result<Vec<Attachment>> {
    let mut attachments = Vec::new();
    if Class::of(files) == Class::Object {
        for (key, value) in &entries(files, "files")? {
            add(&mut attachments, value, [key, key], &format!("files.{key}"))?;
        }
    } else {
        add(&mut attachments, files, ["file", "files"], "files")?;
    }
    Ok(attachments)
}

/// Adds one file under the first name, or a list under the second.
fn add(
    attachments: &mut Vec<Attachment>,
    value: &JsValue,
    names: [&str; 2],
    option: &str,
) -> Result<()> {
    let is_list = matches!(Class::of(value), Class::Array | Class::FileList);
    let files = if is_list { items(value, option)? } else { vec![value.clone()] };
    for file in files.iter().filter(|file| exists(file)) {
        if Class::of(file) != Class::Blob {
            return Err(Error::invalid(option, "a File, a Blob or a list of them"));
        }
        let file = File::from_blob(file.unchecked_ref())?;
        Allowance::FIELDS.check(attachments.len() + 1, option)?;
        Allowance::TEXT.check(names[0].len().saturating_mul(files.len()), option)?;
        attachments.push(Attachment::file(names[usize::from(is_list)].into(), file, is_list));
    }
    Ok(())
}
