//! Decides where a call's data goes: the query, a JSON body, a form or a multipart upload.

use wasm_bindgen::JsValue;

use super::fields::{
    Data, Fields, QueryFormat, fields_of, merge_fields, query_string, write_fields,
};
use super::{MediaType, url};
use crate::error::spelt;
use crate::platform::{Value, list};
use crate::{Error, Request, Result};

const CONTENT_TYPE: &str = "Content-Type";

pub(crate) type QueryWriter<'a, D> = &'a dyn Fn(&Fields<D>) -> Result<String>;

/// What is still to be encoded into a request.
pub(crate) struct Draft<'a, D> {
    /// Layers of query parameters; a later one replaces the keys that it has.
    pub(crate) params: &'a [D],
    pub(crate) data: Option<&'a D>,
    /// Field names and `Blob`s. Even an empty list makes the body multipart.
    pub(crate) files: Option<&'a [(String, JsValue)]>,
    pub(crate) format: QueryFormat,
    /// Writes the query in place of `format`.
    pub(crate) write_query: Option<QueryWriter<'a, D>>,
}

pub(crate) fn sends_data_as_query(method: &str) -> bool {
    matches!(method, "GET" | "HEAD" | "DELETE")
}

pub(crate) fn set_json(json: JsValue, request: &mut Request) {
    request.headers.set_valid(CONTENT_TYPE, "application/json");
    request.body = json;
}

fn json_body(data: &impl Data) -> Result<JsValue> {
    let expected = "something that JSON can hold: not cyclic, and no BigInt, Map, Set or function";
    data.json().map_err(|error| error.explained_as(Error::invalid("data", expected)))
}

impl<D: Data> Draft<'_, D> {
    pub(crate) fn encode(&self, request: &mut Request) -> Result<()> {
        let is_query = self.files.is_none() && sends_data_as_query(&request.method);
        let query_data = self.data.filter(|_| is_query);
        if query_data.is_some() || !self.params.is_empty() {
            self.add_query(query_data, request)?;
        }
        match (self.data, self.files) {
            (_, Some(files)) => request.body = self.multipart(files)?,
            (Some(data), _) if !is_query => match request.headers.get(CONTENT_TYPE) {
                Some(_) => self.encode_as_asked(data, request)?,
                None => set_json(json_body(data)?, request),
            },
            _ => {}
        }
        if request.body.exists() && request.is_get_or_head() {
            return Err(Error::usage(&[
                "A ",
                &request.method,
                " request cannot have a `body` or `files`",
            ]));
        }
        if request.body.class() == "FormData" {
            // Only the platform knows the boundary.
            request.headers.remove(CONTENT_TYPE);
        }
        Ok(())
    }

    #[inline(never)]
    fn add_query(&self, data: Option<&D>, request: &mut Request) -> Result<()> {
        let mut query = Vec::new();
        for layer in self.params {
            merge_fields(&mut query, fields_of(layer, spelt("URLParams", "query"))?)?;
        }
        if let Some(data) = data {
            merge_fields(&mut query, fields_of(data, "data")?)?;
        }
        if !query.is_empty() {
            let query = match self.write_query {
                Some(write) => write(&query)?,
                None => query_string(&query, self.format)?,
            };
            request.url = url::add_query(std::mem::take(&mut request.url), &query);
        }
        Ok(())
    }

    /// By the caller's own `Content-Type`.
    #[inline(never)]
    fn encode_as_asked(&self, data: &D, request: &mut Request) -> Result<()> {
        let media_type = MediaType::new(request.headers.get(CONTENT_TYPE).unwrap_or_default());
        if media_type.is("application/x-www-form-urlencoded") {
            request.body = write_fields("URLSearchParams", &fields_of(data, "data")?, self.format)?;
        } else if media_type.is_json() {
            request.body = json_body(data)?;
        } else {
            set_json(json_body(data)?, request);
        }
        Ok(())
    }

    #[inline(never)]
    fn multipart(&self, files: &[(String, JsValue)]) -> Result<JsValue> {
        let fields = match self.data {
            Some(data) => fields_of(data, "data")?,
            None => Vec::new(),
        };
        // Fields come first: streaming parsers need them before the files that they describe.
        let form = write_fields("FormData", &fields, self.format)?;
        for (key, file) in files {
            form.try_call("append", list![key, file])?;
        }
        Ok(form)
    }
}
