//! Writes a query or a form.

use js_sys::{Array, JsString};
use wasm_bindgen::prelude::*;
use web_sys::{Blob, FormData, UrlSearchParams};

use super::body;
use super::body::RequestBody;
use super::error::OrThrown;
use super::file::File;
use super::text::Text;
use super::value::array_from;
use crate::{Error, Result};

#[wasm_bindgen]
extern "C" {
    /// Either kind. web-sys's `append` takes only text that is in WebAssembly memory.
    type Fields;
    #[wasm_bindgen(catch, method)]
    fn append(this: &Fields, name: &str, text: &JsString) -> Result<(), JsValue>;
}

pub(crate) enum Form {
    /// What is written already, if a comma that `URLSearchParams` would escape is in it; and the rest.
    Urlencoded(Option<JsString>, UrlSearchParams),
    Multipart(FormData),
}

impl Form {
    pub(crate) fn urlencoded() -> Result<Self> {
        Ok(Self::Urlencoded(None, UrlSearchParams::new().or_usage()?))
    }

    pub(crate) fn multipart() -> Result<Self> {
        FormData::new().map(Self::Multipart).or_usage()
    }

    pub(crate) fn is_multipart(&self) -> bool {
        matches!(self, Self::Multipart(_))
    }

    pub(crate) fn add_text(&mut self, name: &str, text: &Text) -> Result<()> {
        let fields: &Fields = match self {
            Self::Urlencoded(_, params) => params.unchecked_ref(),
            Self::Multipart(form) => form.unchecked_ref(),
        };
        fields.append(name, &text.0).or_usage()
    }

    /// One field of `texts` with commas between them. Urlencoding escapes only their own commas.
    pub(crate) fn add_joined(&mut self, name: &str, texts: &[Text]) -> Result<()> {
        if self.is_multipart() {
            let texts: Array = texts.iter().map(|text| &text.0).collect();
            return self.add_text(name, &Text(texts.join(",")));
        }
        let mut list = Self::urlencoded()?;
        for (index, text) in texts.iter().enumerate() {
            list.add_text(if index == 0 { name } else { "" }, text)?;
        }
        let written = join_queries(self.text(), list.text().replace_all("&=", ","));
        *self = Self::Urlencoded(Some(written), UrlSearchParams::new().or_usage()?);
        Ok(())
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
    fn text(&self) -> JsString {
        match self {
            Self::Urlencoded(None, params) => params.to_string(),
            Self::Urlencoded(Some(written), params) => {
                join_queries(written.clone(), params.to_string())
            }
            Self::Multipart(_) => "".into(),
        }
    }

    pub(crate) fn into_query(self) -> String {
        self.text().into()
    }

    pub(crate) fn into_body(self) -> RequestBody {
        match self {
            Self::Urlencoded(None, params) => params.into(),
            Self::Urlencoded(..) => self.text().into(),
            Self::Multipart(form) => form.into(),
        }
    }
}

fn join_queries(first: JsString, second: JsString) -> JsString {
    let separator = if first.is_truthy() && second.is_truthy() { "&" } else { "" };
    first.concat(&separator.into()).concat(&second)
}

/// The name and content of each part of a multipart body.
fn entries(form: &RequestBody) -> impl Iterator<Item = (String, JsValue)> {
    let entries = array_from(form).ok().filter(|_| body::is_multipart(form)).unwrap_or_default();
    entries.into_iter().map(|entry| {
        let entry: Array = entry.unchecked_into();
        (entry.get(0).as_string().unwrap_or_default(), entry.get(1))
    })
}

/// The name of each part of a multipart body, its file's name and type, and its content.
pub(crate) fn form_parts(
    form: &RequestBody,
) -> Vec<(String, Option<(String, String)>, RequestBody)> {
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
