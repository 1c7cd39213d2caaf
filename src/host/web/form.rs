//! Writes a query or a form.

use js_sys::{Array, JsString};
use wasm_bindgen::prelude::*;
use web_sys::{Blob, FormData, UrlSearchParams};

use super::error::OrThrown;
use super::file::File;
use crate::platform::Text;
use crate::platform::body::{self, Body};
use crate::platform::web::value::array_from;
use crate::{Error, Result};

#[wasm_bindgen]
extern "C" {
    /// Either kind. web-sys's `append` takes only text that is in WebAssembly memory.
    type Fields;
    #[wasm_bindgen(catch, method)]
    fn append(this: &Fields, name: &str, text: &JsString) -> Result<(), JsValue>;
}

pub(crate) enum Form {
    Urlencoded(UrlSearchParams),
    Multipart(FormData),
}

impl Form {
    pub(crate) fn urlencoded() -> Result<Self> {
        UrlSearchParams::new().map(Self::Urlencoded).or_usage()
    }

    pub(crate) fn multipart() -> Result<Self> {
        FormData::new().map(Self::Multipart).or_usage()
    }

    pub(crate) fn is_multipart(&self) -> bool {
        matches!(self, Self::Multipart(_))
    }

    pub(crate) fn add_text(&mut self, name: &str, text: &Text) -> Result<()> {
        let fields: &Fields = match self {
            Self::Urlencoded(params) => params.unchecked_ref(),
            Self::Multipart(form) => form.unchecked_ref(),
        };
        fields.append(name, &text.0).or_usage()
    }

    pub(crate) fn add_file(&mut self, name: &str, file: &File) -> Result<()> {
        let Self::Multipart(form) = self else {
            return Err(Error::usage("Only a multipart form can hold a file"));
        };
        match &file.name {
            Some(file_name) => form.append_with_blob_and_filename(name, &file.blob, file_name),
            None => form.append_with_blob(name, &file.blob),
        }
        .or_usage()
    }

    /// Empty for a multipart form.
    pub(crate) fn into_query(self) -> String {
        match self {
            Self::Urlencoded(params) => params.to_string().into(),
            Self::Multipart(_) => String::new(),
        }
    }

    pub(crate) fn into_body(self) -> Body {
        match self {
            Self::Urlencoded(params) => params.into(),
            Self::Multipart(form) => form.into(),
        }
    }
}

/// The name and content of each part of a multipart body.
fn entries(form: &Body) -> impl Iterator<Item = (String, JsValue)> {
    let entries = array_from(form).ok().filter(|_| body::is_multipart(form)).unwrap_or_default();
    entries.into_iter().map(|entry| {
        let entry: Array = entry.unchecked_into();
        (entry.get(0).as_string().unwrap_or_default(), entry.get(1))
    })
}

/// The name of each part of a multipart body, its file's name and type, and its content.
pub(crate) fn form_parts(form: &Body) -> Vec<(String, Option<(String, String)>, Body)> {
    let part = |(name, content): (String, JsValue)| {
        let file = content.dyn_ref::<web_sys::File>().map(|file| match file.type_() {
            mime if mime.is_empty() => (file.name(), "application/octet-stream".into()),
            mime => (file.name(), mime),
        });
        (name, file, content)
    };
    entries(form).map(part).collect()
}

/// A copy of `form`, with what `replace` gives for each of its files.
pub(super) fn with_files(form: &FormData, replace: &dyn Fn(&Blob) -> Blob) -> FormData {
    let Ok(copy) = FormData::new() else { return form.clone() };
    for (name, value) in entries(form) {
        // Text is appended by the same method.
        let value =
            if value.is_object() { replace(value.unchecked_ref()) } else { value.unchecked_into() };
        _ = copy.append_with_blob(&name, &value);
    }
    copy
}
