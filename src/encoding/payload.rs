//! Decides where a call's data goes: the query, a JSON body, a form or a multipart upload.

use super::field_writer::write_form;
use super::fields::{Data, QueryFormat, fields_of};
use super::query::Query;
use crate::host::body::RequestBody;
use crate::host::{Form, Text, body};
use crate::message::{MediaType, url};
use crate::sync::{Shared, hook};
use crate::{Error, Request, Result, host};

const CONTENT_TYPE: &str = "Content-Type";
const URLENCODED: &str = "application/x-www-form-urlencoded";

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
pub(crate) struct Attachment(hook!(Fn(&mut Form, FilesFormat) -> Result<()>));

impl Attachment {
    pub(crate) fn text(name: String, text: String) -> Self {
        Self(Shared::new(move |form, _| form.add_text(&name, &text.as_str().into())))
    }

    /// The name of one that `is_listed` among others follows the [`FilesFormat`].
    pub(crate) fn file(name: String, file: host::File, is_listed: bool) -> Self {
        Self(Shared::new(move |form, format| match format {
            FilesFormat::Brackets if is_listed => form.add_file(&format!("{name}[]"), &file),
            _ => form.add_file(&name, &file),
        }))
    }
}

/// The type that a body was given as. It goes with that body, so a later one does not inherit it.
#[derive(Clone, Copy)]
pub(crate) enum Label {
    Json,
    Form,
}

/// What is still to be encoded into a request.
pub(crate) struct Payload<D> {
    pub(crate) query: Query<D>,
    /// As much of `data` as the call gave itself.
    pub(crate) own_data: Option<D>,
    /// Whether the client has given any parameters, or any of `data`.
    pub(crate) has_defaults: bool,
    /// The query, a form or JSON, by the method and the other options.
    pub(crate) data: Option<D>,
    /// Whether `data` is the body even of a method on which it would be the query.
    pub(crate) is_data_body: bool,
    /// Sent as it is, unless data or attachments take its place.
    pub(crate) body: RequestBody,
    /// Even an empty list makes the body multipart.
    pub(crate) attachments: Option<Vec<Attachment>>,
    pub(crate) label: Option<Label>,
    /// Whether the call gave the `Content-Type` header itself, and did not inherit it.
    pub(crate) has_own_type: bool,
    /// Without one, a form is written in the query's format.
    pub(crate) form_format: Option<QueryFormat>,
    pub(crate) files_format: FilesFormat,
    pub(crate) write_json: hook!(Fn(&D) -> Result<Text>),
}

/// A [`Payload`] of either face.
pub(crate) trait Encode {
    /// `url` is as the call gave it, and `query_option` what the face calls the query's parameters.
    fn encode(&self, request: &mut Request, url: &str, query_option: &'static str) -> Result<()>;
    fn has_defaults(&self) -> bool;
    /// Leaves only the parameters and the data that the call gave itself.
    fn drop_defaults(&mut self);
    /// The query that those alone make.
    fn own_query(&self, method: &str, query_option: &'static str) -> Result<String>;
}

impl<D: Data> Encode for Payload<D> {
    fn encode(&self, request: &mut Request, url: &str, query_option: &'static str) -> Result<()> {
        request.body = self.body.clone();
        match self.label {
            Some(Label::Json) => self.label_as_json(request)?,
            Some(Label::Form) => request.headers.set(CONTENT_TYPE, URLENCODED)?,
            None => {}
        }
        let is_query = self.sends_data_as_query(&request.method);
        let query = self.query_for(&request.method, url, query_option)?;
        request.url = url::add_query(std::mem::take(&mut request.url), &query);
        match (&self.data, &self.attachments) {
            (_, Some(attachments)) => request.body = self.multipart(attachments)?,
            (Some(data), _) if !is_query => self.add_body(data, request)?,
            _ if self.mislabels(request) => request.headers.remove(CONTENT_TYPE),
            _ => {}
        }
        if request.has_body() && request.is_get_or_head() {
            let method = &request.method;
            return Err(Error::usage(format!(
                "A {method} request cannot have a `body`, a form or `files`"
            )));
        }
        if body::is_multipart(&request.body) {
            // Only the host knows the boundary.
            request.headers.remove(CONTENT_TYPE);
        }
        Ok(())
    }

    fn has_defaults(&self) -> bool {
        self.has_defaults
    }

    fn drop_defaults(&mut self) {
        self.query.drop_defaults();
        self.data = self.data.take().and(self.own_data.clone());
    }

    fn own_query(&self, method: &str, query_option: &'static str) -> Result<String> {
        let is_query = self.data.is_some() && self.sends_data_as_query(method);
        self.query.own_text(self.own_data.as_ref().filter(|_| is_query), query_option)
    }
}

impl<D: Data> Payload<D> {
    pub(crate) fn new(write_json: hook!(Fn(&D) -> Result<Text>)) -> Self {
        Self {
            query: Query::new(),
            own_data: None,
            has_defaults: false,
            data: None,
            is_data_body: false,
            body: body::none(),
            attachments: None,
            label: None,
            has_own_type: false,
            form_format: None,
            files_format: FilesFormat::default(),
            write_json,
        }
    }

    pub(crate) fn sends_data_as_query(&self, method: &str) -> bool {
        !self.is_data_body
            && self.attachments.is_none()
            && matches!(method, "GET" | "HEAD" | "DELETE")
    }

    /// Only the call's own parameters repeat a key that its `url` has.
    fn query_for(&self, method: &str, url: &str, option: &'static str) -> Result<String> {
        let data = self.data.as_ref().filter(|_| self.sends_data_as_query(method));
        let query = self.query.text(data, option)?;
        if !self.has_defaults || url::pairs(url).next().is_none() {
            return Ok(query);
        }
        Ok(url::yield_to(url, &query, &self.own_query(method, option)?))
    }

    /// Whether a default `Content-Type` that was meant for data hides the body's own type.
    fn mislabels(&self, request: &Request) -> bool {
        let default = request.headers.get(CONTENT_TYPE).filter(|_| !self.has_own_type);
        default.map(MediaType::new).is_some_and(|default| {
            (default.mentions("json") || default.mentions("form-"))
                && body::own_type(&request.body)
                    .is_some_and(|own| MediaType::new(&own).essence != default.essence)
        })
    }

    fn add_body(&self, data: &D, request: &mut Request) -> Result<()> {
        if let Some(declared) = request.headers.get(CONTENT_TYPE).map(MediaType::new) {
            if let Some(text) = data.as_text().filter(|_| !declared.is_json()) {
                request.body = body::from_text(text);
                return Ok(());
            }
            match &*declared.essence {
                URLENCODED => {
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
        request.body = body::from_text((self.write_json)(data)?);
        self.label_as_json(request)
    }

    /// Keeps a type that the call gave, or that names JSON. A client-wide one such as `text/plain`
    /// was not meant for an object.
    fn label_as_json(&self, request: &mut Request) -> Result<()> {
        match request.headers.get(CONTENT_TYPE) {
            Some(declared) if self.has_own_type || MediaType::new(declared).mentions("json") => {
                Ok(())
            }
            _ => request.headers.set(CONTENT_TYPE, "application/json"),
        }
    }

    fn with_data(&self, mut form: Form) -> Result<Form> {
        if let Some(data) = &self.data {
            let format = self.form_format.unwrap_or(self.query.format);
            write_form(&mut form, &fields_of(data, "data")?, format)?;
        }
        Ok(form)
    }

    fn multipart(&self, attachments: &[Attachment]) -> Result<RequestBody> {
        // Fields come first: streaming parsers need them before the files that they describe.
        let mut form = self.with_data(Form::multipart()?)?;
        for Attachment(add_to) in attachments {
            add_to(&mut form, self.files_format)?;
        }
        Ok(form.into_body())
    }
}
