//! Decides where a call's data goes: the query, a JSON body, a form or a multipart upload.

use super::fields::{
    Data, Field, QueryFormat, fields_of, merge_fields, query_string, write_fields,
};
use crate::host::{self, Form};
use crate::model::{MediaType, url};
use crate::{Error, Headers, Request, Result};

const CONTENT_TYPE: &str = "Content-Type";

/// The field name of each file in a list.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum FilesFormat {
    /// `name[]`, as PHP and Rails look for.
    #[default]
    Brackets,
    /// `name`, as multer, FastAPI, Spring and axum look for.
    Repeat,
}

/// A part of a multipart body that is not one of the data's fields.
pub(crate) enum Attachment {
    File {
        name: String,
        file: host::File,
    },
    /// One of a list, whose name follows the [`FilesFormat`].
    Listed {
        name: String,
        file: host::File,
    },
    Text {
        name: String,
        text: String,
    },
}

type QueryWriter<'a, D> = &'a dyn Fn(&[Field<D>]) -> Result<String>;

/// What is still to be encoded into a request.
pub(crate) struct Draft<'a, D> {
    /// Layers of query parameters; a later one replaces the keys that it has.
    pub(crate) params: &'a [D],
    /// What the face calls them.
    pub(crate) params_option: &'static str,
    pub(crate) data: Option<&'a D>,
    /// Even an empty list makes the body multipart.
    pub(crate) attachments: Option<&'a [Attachment]>,
    pub(crate) query_format: QueryFormat,
    pub(crate) files_format: FilesFormat,
    /// Writes the query in place of `query_format`.
    pub(crate) write_query: Option<QueryWriter<'a, D>>,
    pub(crate) write_json: &'a dyn Fn(&D) -> Result<host::Text>,
    /// Whether the call gave the `Content-Type` itself, and did not inherit it.
    pub(crate) has_own_type: bool,
}

pub(crate) fn sends_data_as_query(method: &str) -> bool {
    matches!(method, "GET" | "HEAD" | "DELETE")
}

/// Keeps a type that the call gave, or that names JSON. A client-wide one such as `text/plain` was
/// not meant for an object.
pub(crate) fn label_as_json(headers: &mut Headers, has_own_type: bool) -> Result<()> {
    match headers.get(CONTENT_TYPE) {
        Some(declared) if has_own_type || MediaType::new(declared).mentions("json") => Ok(()),
        _ => headers.set(CONTENT_TYPE, "application/json"),
    }
}

impl<D: Data> Draft<'_, D> {
    pub(crate) fn encode(&self, request: &mut Request) -> Result<()> {
        let is_query = self.attachments.is_none() && sends_data_as_query(&request.method);
        self.add_query(self.data.filter(|_| is_query), request)?;
        match (self.data, self.attachments) {
            (_, Some(attachments)) => request.body = self.multipart(attachments)?,
            (Some(data), _) if !is_query => self.add_body(data, request)?,
            _ => {}
        }
        if request.has_body() && request.is_get_or_head() {
            let method = &request.method;
            return Err(Error::usage(format!(
                "A {method} request cannot have a `body` or `files`"
            )));
        }
        if host::body::is_multipart(&request.body) {
            // Only the host knows the boundary.
            request.headers.remove(CONTENT_TYPE);
        }
        Ok(())
    }

    fn add_query(&self, data: Option<&D>, request: &mut Request) -> Result<()> {
        let mut fields = Vec::new();
        for layer in self.params {
            merge_fields(&mut fields, fields_of(layer, self.params_option)?);
        }
        if let Some(data) = data {
            merge_fields(&mut fields, fields_of(data, "data")?);
        }
        if !fields.is_empty() {
            let query = match self.write_query {
                Some(write) => write(&fields)?,
                None => query_string(&fields, self.query_format)?,
            };
            request.url = url::add_query(std::mem::take(&mut request.url), &query);
        }
        Ok(())
    }

    fn add_body(&self, data: &D, request: &mut Request) -> Result<()> {
        if let Some(declared) = request.headers.get(CONTENT_TYPE).map(MediaType::new) {
            if let Some(text) = data.as_text().filter(|_| !declared.is_json()) {
                request.body = host::body::from_text(text);
                return Ok(());
            }
            match &*declared.essence {
                "application/x-www-form-urlencoded" => {
                    request.body = self.with_data(Form::urlencoded()?)?.into_body();
                    return Ok(());
                }
                "multipart/form-data" if self.has_own_type => {
                    request.body = self.multipart(&[])?;
                    return Ok(());
                }
                _ => {}
            }
        }
        request.body = host::body::from_text((self.write_json)(data)?);
        label_as_json(&mut request.headers, self.has_own_type)
    }

    fn with_data(&self, mut form: Form) -> Result<Form> {
        if let Some(data) = self.data {
            write_fields(&mut form, &fields_of(data, "data")?, self.query_format)?;
        }
        Ok(form)
    }

    fn multipart(&self, attachments: &[Attachment]) -> Result<host::Body> {
        // Fields come first: streaming parsers need them before the files that they describe.
        let mut form = self.with_data(Form::multipart()?)?;
        for attachment in attachments {
            match attachment {
                Attachment::Listed { name, file } if self.files_format == FilesFormat::Brackets => {
                    form.add_file(&format!("{name}[]"), file)?;
                }
                Attachment::Listed { name, file } | Attachment::File { name, file } => {
                    form.add_file(name, file)?;
                }
                Attachment::Text { name, text } => form.add_text(name, &text.as_str().into())?,
            }
        }
        Ok(form.into_body())
    }
}
