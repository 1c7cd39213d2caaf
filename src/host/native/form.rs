//! Writes a query or a form, as the HTML standard has a browser do.

use url::form_urlencoded;

use super::body;
use super::body::{BodyKind, FormField, RequestBody, Segment};
use super::file::File;
use super::multipart::with_crlf;
use super::text::Text;
use crate::{Error, Result};

pub(crate) enum Form {
    Urlencoded(String),
    Multipart(Vec<FormField>),
}

impl Form {
    pub(crate) fn urlencoded() -> Result<Self> {
        Ok(Self::Urlencoded(String::new()))
    }

    pub(crate) fn multipart() -> Result<Self> {
        Ok(Self::Multipart(Vec::new()))
    }

    pub(crate) fn is_multipart(&self) -> bool {
        matches!(self, Self::Multipart(_))
    }

    pub(crate) fn add_text(&mut self, name: &str, text: &Text) -> Result<()> {
        match self {
            Self::Urlencoded(query) => {
                form_urlencoded::Serializer::for_suffix(query, 0).append_pair(name, text);
            }
            Self::Multipart(fields) => {
                fields.push(FormField {
                    name: name.into(),
                    content: Segment::Memory(with_crlf(text).into()),
                    file: None,
                });
            }
        }
        Ok(())
    }

    /// One field of `texts` with commas between them. Urlencoding escapes only their own commas.
    pub(crate) fn add_joined(&mut self, name: &str, texts: &[Text]) -> Result<()> {
        let (Self::Urlencoded(query), [first, rest @ ..]) = (&mut *self, texts) else {
            return self.add_text(name, &texts.join(","));
        };
        form_urlencoded::Serializer::for_suffix(&mut *query, 0).append_pair(name, first);
        for text in rest {
            query.push(',');
            query.extend(form_urlencoded::byte_serialize(text.as_bytes()));
        }
        Ok(())
    }

    pub(crate) fn add_file(&mut self, name: &str, file: &File) -> Result<()> {
        let Self::Multipart(fields) = self else {
            return Err(Error::usage("Only a multipart form can hold a file"));
        };
        let or =
            |given: String, default: &str| if given.is_empty() { default.into() } else { given };
        let content = file.source.clone();
        let file = Some((or(file.name(), "blob"), or(file.mime(), "application/octet-stream")));
        fields.push(FormField { name: name.into(), content, file });
        Ok(())
    }

    /// Empty for a multipart form.
    pub(crate) fn into_query(self) -> String {
        match self {
            Self::Urlencoded(query) => query,
            Self::Multipart(_) => String::new(),
        }
    }

    pub(crate) fn into_body(self) -> RequestBody {
        RequestBody(match self {
            Self::Urlencoded(query) => BodyKind::Plain(
                Segment::Memory(query.into()),
                Some("application/x-www-form-urlencoded;charset=UTF-8"),
            ),
            Self::Multipart(fields) => BodyKind::Multipart(fields),
        })
    }
}

/// The name of each part of a multipart body, its file's name and type, and its content.
pub(crate) fn form_parts(
    form: &RequestBody,
) -> Vec<(String, Option<(String, String)>, RequestBody)> {
    let BodyKind::Multipart(fields) = &form.0 else { return Vec::new() };
    let part = |FormField { name, content, file }| (name, file, body::from_source(content));
    fields.iter().cloned().map(part).collect()
}
