//! A request that is ready to send.

use std::fmt;
use std::ops::{Deref, DerefMut};
use std::rc::Rc;

use wasm_bindgen::{JsCast, JsValue};

use crate::encoding::url;
use crate::error::concat;
use crate::headers::is_token;
use crate::platform::{Value, construct, list, name};
use crate::{Error, Headers, Result};

/// Has the last word on a request, after all middleware.
pub(crate) type FinalCheck = Rc<dyn Fn(&mut Request)>;

/// An encoded request, as hooks, middleware and transports see it. A clone shares the body.
/// `Debug` shows no query, header values or body.
#[derive(Clone)]
pub struct Request(
    // Boxed, because every stage moves it.
    Box<RequestParts>,
);

/// The fields of a [`Request`], which dereferences to this.
#[derive(Clone)]
pub struct RequestParts {
    /// In upper case.
    pub method: String,
    /// With the base URL and the query.
    pub url: String,
    /// The headers.
    pub headers: Headers,
    /// Anything that `fetch` takes as a body, or `undefined`.
    pub body: JsValue,
    /// The other `RequestInit` keys. Clones share it, so it is replaced and never changed.
    pub(crate) init: JsValue,
    pub(crate) final_checks: Vec<FinalCheck>,
}

impl Request {
    /// `method` is in upper case, and has passed [`check_method`].
    pub(crate) fn new(
        method: String,
        url: String,
        headers: Headers,
        body: JsValue,
        init: JsValue,
    ) -> Self {
        Self(Box::new(RequestParts { method, url, headers, body, init, final_checks: Vec::new() }))
    }

    /// Sets any other key of `fetch`'s init object.
    pub fn set_init(&mut self, key: &str, value: &JsValue) {
        self.init = self.init.shallow_copy();
        self.init.set_own(&key.into(), value);
    }

    /// The same request as the platform's own type.
    ///
    /// # Errors
    ///
    /// If the platform refuses the URL or a setting.
    pub fn to_raw(&self) -> Result<web_sys::Request> {
        construct("Request", list![&self.url, self.to_init()]).map(JsCast::unchecked_into)
    }

    /// A fresh init object for `fetch`.
    pub(crate) fn to_init(&self) -> JsValue {
        let init = self.init.shallow_copy();
        init.set("method", &self.method);
        self.headers.write_to(&init);
        if !self.body.is_undefined() {
            init.set("body", &self.body);
        }
        if self.has_one_shot_body() && !init.has("duplex") {
            init.set("duplex", name("half"));
        }
        init
    }

    /// Whether the body is a stream (web, Node or async iterable), which can be sent only once.
    pub(crate) fn has_one_shot_body(&self) -> bool {
        self.body.is_object()
            && (self.body.can("getReader") || self.body.get_symbol("asyncIterator").exists())
    }

    pub(crate) fn is_get_or_head(&self) -> bool {
        matches!(&*self.method, "GET" | "HEAD")
    }

    /// The method and path: all that an error may say of a request.
    pub(crate) fn label(&self) -> String {
        concat(&[&self.method, " ", url::path(&self.url)])
    }
}

pub(crate) fn check_method(method: &str) -> Result<()> {
    if is_token(method) { Ok(()) } else { Err(Error::invalid("method", "an HTTP method")) }
}

impl Deref for Request {
    type Target = RequestParts;

    fn deref(&self) -> &RequestParts {
        &self.0
    }
}

impl DerefMut for Request {
    fn deref_mut(&mut self) -> &mut RequestParts {
        &mut self.0
    }
}

impl fmt::Debug for Request {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter
            .debug_struct("Request")
            .field("method", &self.method)
            .field("url", &url::redact(&self.url))
            .field("headers", &self.headers)
            .finish_non_exhaustive()
    }
}
