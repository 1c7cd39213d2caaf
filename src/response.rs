//! A response, with its body buffered or still on the wire.

use std::fmt;
use std::ops::{Deref, DerefMut};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use serde::de::DeserializeOwned;
use wasm_bindgen::{JsCast, JsValue};

use crate::encoding::{Content, MediaType, text};
use crate::platform::{
    Value, construct, copy_bytes, ignore, list, name, object, push, unsupported, wait,
};
use crate::transport::{DEFAULT_MAX_RESPONSE_SIZE, read_body, rebuild};
use crate::{Error, ErrorKind, Items, Result, Sending};

/// A response. A JSON or plain-text body, and that of a failure, is already read. Any other is
/// still on the wire, and dropping the response then closes the connection.
pub struct Response(
    // Boxed, because every stage moves it.
    Box<State>,
);

// Public only so that `Deref` may name it. It is not exported.
#[doc(hidden)]
pub struct State {
    /// A platform `Response` or a stand-in for one.
    pub(crate) raw: JsValue,
    status: u16,
    content_type: String,
    pub(crate) content: Content,
    /// The body as a `Uint8Array`, once read.
    pub(crate) bytes: Option<JsValue>,
    /// Whether `raw` has lost its body to `bytes`.
    pub(crate) spent: bool,
    /// The `AbortController` of a body that is on the wire, or `undefined`.
    pub(crate) controller: JsValue,
    pub(crate) max_size: f64,
    /// Whether dropping this cancels an unread body. Atomic only to keep `Error` `Sync`.
    owned: AtomicBool,
}

impl Response {
    /// A response made by hand, for a mock [`Transport`](crate::Transport) or a cache.
    ///
    /// # Errors
    ///
    /// If the status is not 200 to 599, or a header is invalid.
    pub fn new(status: u16, headers: &[(&str, &str)], body: impl AsRef<[u8]>) -> Result<Self> {
        if !cfg!(target_arch = "wasm32") {
            return Err(unsupported());
        }
        let pairs = list![];
        for (name, value) in headers {
            push(&pairs, &list![*name, *value]);
        }
        let body = match body.as_ref() {
            [] => JsValue::NULL,
            bytes => js_sys::Uint8Array::from(bytes).into(),
        };
        let init = object! { "status" => f64::from(status), "headers" => pairs };
        Ok(Self::with_status(construct("Response", list![body, init])?, status))
    }

    /// `None` if `raw` does not even have a status.
    pub(crate) fn adopt(raw: JsValue) -> Option<Self> {
        let fallback = || raw.is_on("ok").then_some(200.0);
        let status = raw.get("status").as_f64().or_else(fallback)?;
        Some(Self::with_status(raw, status as u16))
    }

    pub(crate) fn from_fetch(raw: JsValue) -> Result<Self> {
        Self::adopt(raw).ok_or_else(|| Error::wrong_return("fetch", "a Response"))
    }

    fn with_status(raw: JsValue, status: u16) -> Self {
        let content_type = header(&raw, name("content-type")).text();
        Self(Box::new(State {
            status,
            content: MediaType::new(&content_type).content(),
            content_type,
            raw,
            bytes: None,
            spent: false,
            controller: JsValue::UNDEFINED,
            max_size: DEFAULT_MAX_RESPONSE_SIZE,
            owned: AtomicBool::new(true),
        }))
    }

    /// The HTTP status; 0 for an opaque response.
    pub fn status(&self) -> u16 {
        self.status
    }

    /// Whether the status is 200 to 299.
    pub fn ok(&self) -> bool {
        (200..300).contains(&self.status)
    }

    /// The value of the header `name`.
    pub fn header(&self, name: &str) -> Option<String> {
        header(&self.raw, &name.into()).as_string()
    }

    /// All the headers that the browser shows, with their names in lower case.
    pub fn headers(&self) -> Vec<(String, String)> {
        let pairs = self.raw.get("headers").items().unwrap_or_default();
        pairs.iter().map(|pair| (pair.text_at("0"), pair.text_at("1"))).collect()
    }

    /// The final URL, after redirects.
    pub fn url(&self) -> String {
        self.raw.text_at("url")
    }

    /// Whether a redirect was followed.
    pub fn redirected(&self) -> bool {
        self.raw.is_on("redirected")
    }

    /// The body as JSON, whatever its content type. An empty body is read as `null`.
    ///
    /// # Errors
    ///
    /// [`ErrorKind::Decode`] if it is not a `T`; else as [`bytes`](Self::bytes).
    pub fn json<T: DeserializeOwned + 'static>(self) -> Sending<T> {
        Sending::new(async { self.buffered().await?.into_json() })
    }

    /// The body as text, by its byte order mark or `charset`.
    ///
    /// # Errors
    ///
    /// As [`bytes`](Self::bytes).
    pub fn text(self) -> Sending<String> {
        Sending::new(async { Ok(self.buffered().await?.buffered_text()?.text()) })
    }

    /// The body.
    ///
    /// # Errors
    ///
    /// [`ErrorKind::Network`] if it breaks off, [`ErrorKind::Limit`] if it is too large.
    pub fn bytes(self) -> Sending<Vec<u8>> {
        Sending::new(async { self.buffered().await?.buffered_bytes() })
    }

    /// The body as a `Blob`, without passing through WebAssembly memory.
    ///
    /// # Errors
    ///
    /// As [`bytes`](Self::bytes).
    pub fn blob(self) -> Sending<web_sys::Blob> {
        Sending::new(async { Ok(self.buffered().await?.convert("blob").await?.unchecked_into()) })
    }

    /// A multipart or form-urlencoded body.
    ///
    /// # Errors
    ///
    /// [`ErrorKind::Decode`] if it is neither; else as [`bytes`](Self::bytes).
    pub fn form_data(self) -> Sending<web_sys::FormData> {
        Sending::new(async {
            Ok(self.buffered().await?.convert("formData").await?.unchecked_into())
        })
    }

    /// The body in chunks, as they arrive.
    pub fn bytes_stream(self) -> Items<Vec<u8>> {
        Items::chunks(self)
    }

    /// The platform's own response, unread. Dropping that one does not abort the request.
    pub fn into_raw(mut self) -> web_sys::Response {
        self.restore();
        self.release().unchecked_into()
    }

    pub(crate) fn media_type(&self) -> MediaType<'_> {
        MediaType::new(&self.content_type)
    }

    async fn buffered(mut self) -> Result<Self> {
        if self.bytes.is_none() {
            read_body(&mut self).await?;
        }
        Ok(self)
    }

    /// Reads a buffered body by one of the platform's methods.
    pub(crate) fn convert(&self, method: &'static str) -> impl Future<Output = Result<JsValue>> {
        wait(rebuild(self).try_call(method, list![]), ErrorKind::Decode).map(move |converted| {
            converted.map_err(|error| {
                Error::compose(ErrorKind::Decode, &["The body cannot be read as ", method])
                    .because(&error)
                    .with_response(self.view())
            })
        })
    }

    pub(crate) fn buffered_bytes(&self) -> Result<Vec<u8>> {
        self.bytes.as_ref().map_or(Ok(Vec::new()), copy_bytes)
    }

    /// The body as a JavaScript string.
    pub(crate) fn buffered_text(&self) -> Result<JsValue> {
        match &self.bytes {
            Some(bytes) => text::decode(bytes, self.media_type().charset()),
            None => Ok(name("").clone()),
        }
    }

    pub(crate) fn parse_buffered<T: DeserializeOwned>(&self) -> Result<T> {
        let bytes = self.buffered_bytes()?;
        let is_plain = text::is_plain_utf8(&bytes, self.media_type().charset());
        let decoded;
        let json = match str::from_utf8(&bytes) {
            Ok(json) if is_plain => json,
            _ => {
                decoded = self.buffered_text()?.text();
                &decoded
            }
        };
        let json = if json.trim_ascii_start().is_empty() { "null" } else { json };
        serde_json::from_str(json).map_err(|error| Error::unexpected_json("The body", &error))
    }

    pub(crate) fn into_json<T: DeserializeOwned>(self) -> Result<T> {
        self.parse_buffered().map_err(|error| error.with_response(self))
    }

    /// Makes `raw` readable again after its body was buffered.
    pub(crate) fn restore(&mut self) {
        if self.bytes.is_some() && (self.spent || self.raw.is_on("bodyUsed")) {
            self.raw = rebuild(self);
            self.spent = false;
        }
    }

    /// Hands `raw` over, and with it the duty to read or cancel the body.
    pub(crate) fn release(&self) -> JsValue {
        self.owned.store(false, Relaxed);
        self.raw.clone()
    }

    /// Another handle on the same response, which cancels nothing when dropped.
    pub(crate) fn view(&self) -> Self {
        Self(Box::new(State {
            raw: self.raw.clone(),
            content_type: self.content_type.clone(),
            bytes: self.bytes.clone(),
            controller: JsValue::UNDEFINED,
            owned: AtomicBool::new(false),
            ..*self.0
        }))
    }

    /// An independent copy. Neither can abort the other's body afterwards.
    pub(crate) fn duplicate(&mut self) -> Result<Self> {
        self.controller = JsValue::UNDEFINED;
        let mut copy = self.view();
        if self.bytes.is_some() {
            copy.spent = true;
        } else {
            copy.raw = self.raw.try_call("clone", list![])?;
            copy.owned = AtomicBool::new(true);
        }
        Ok(copy)
    }
}

pub(crate) fn header(raw: &JsValue, name: &JsValue) -> JsValue {
    raw.get("headers").call("get", list![name])
}

impl From<web_sys::Response> for Response {
    fn from(raw: web_sys::Response) -> Self {
        let status = raw.number_at("status") as u16;
        Self::with_status(raw.into(), status)
    }
}

impl From<Response> for web_sys::Response {
    fn from(response: Response) -> Self {
        response.into_raw()
    }
}

#[doc(hidden)]
impl Deref for Response {
    type Target = State;

    fn deref(&self) -> &State {
        &self.0
    }
}

#[doc(hidden)]
impl DerefMut for Response {
    fn deref_mut(&mut self) -> &mut State {
        &mut self.0
    }
}

impl Drop for Response {
    fn drop(&mut self) {
        if self.bytes.is_none() && self.owned.load(Relaxed) {
            // A response that middleware made or shared has no controller.
            ignore(&self.raw.get("body").call("cancel", list![]));
            self.controller.call("abort", list![]);
        }
    }
}

impl fmt::Debug for Response {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter
            .debug_struct("Response")
            .field("status", &self.status)
            .field("content_type", &self.content_type)
            .finish_non_exhaustive()
    }
}
