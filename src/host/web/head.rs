//! The platform's response, which may be a polyfill's or a mock with only a few of its properties.

use js_sys::Array;
use wasm_bindgen::prelude::*;

use super::value::{array_from, defined, hide};
use crate::sync::Portable;

#[wasm_bindgen]
extern "C" {
    #[derive(Clone, PartialEq)]
    pub(crate) type RawResponse;
    #[wasm_bindgen(catch, method, getter)]
    pub(crate) fn status(this: &RawResponse) -> Result<JsValue, JsValue>;
    #[wasm_bindgen(catch, method, getter = statusText)]
    pub(crate) fn status_text(this: &RawResponse) -> Result<JsValue, JsValue>;
    #[wasm_bindgen(catch, method, getter)]
    pub(crate) fn ok(this: &RawResponse) -> Result<JsValue, JsValue>;
    #[wasm_bindgen(catch, method, getter)]
    pub(crate) fn url(this: &RawResponse) -> Result<JsValue, JsValue>;
    #[wasm_bindgen(catch, method, getter)]
    pub(crate) fn redirected(this: &RawResponse) -> Result<JsValue, JsValue>;
    #[wasm_bindgen(catch, method, getter = type)]
    pub(crate) fn kind(this: &RawResponse) -> Result<JsValue, JsValue>;
    #[wasm_bindgen(catch, method, getter)]
    pub(crate) fn headers(this: &RawResponse) -> Result<RawHeaders, JsValue>;
    #[wasm_bindgen(catch, method, getter)]
    pub(crate) fn body(this: &RawResponse) -> Result<JsValue, JsValue>;
    #[wasm_bindgen(catch, method, getter = bodyUsed)]
    pub(crate) fn body_used(this: &RawResponse) -> Result<JsValue, JsValue>;
    #[wasm_bindgen(catch, method, getter = arrayBuffer)]
    pub(crate) fn array_buffer_method(this: &RawResponse) -> Result<JsValue, JsValue>;

    pub(crate) type RawHeaders;
    #[wasm_bindgen(catch, method)]
    fn get(this: &RawHeaders, name: &str) -> Result<JsValue, JsValue>;
}

#[derive(Clone)]
pub(crate) struct ResponseHead {
    raw: Portable<RawResponse>,
    /// Whether `raw` has lost its body to a buffer.
    pub(crate) is_read: bool,
}

fn text(read: Result<JsValue, JsValue>) -> String {
    read.ok().and_then(|value| value.as_string()).unwrap_or_default()
}

impl ResponseHead {
    pub(crate) fn new(raw: RawResponse) -> Self {
        Self { raw: Portable::new(raw), is_read: false }
    }

    pub(crate) fn raw(&self) -> &RawResponse {
        &self.raw
    }

    pub(crate) fn header(&self, name: &str) -> Option<String> {
        defined(self.raw.headers())?.get(name).ok()?.as_string()
    }

    /// A function that throws why the header cannot be read, if it cannot. In a server render,
    /// SvelteKit hides those that it will not pass on to the page.
    #[cfg(feature = "js-core")]
    pub(crate) fn refusal_of(&self, name: &str) -> Option<js_sys::Function> {
        let headers = defined(self.raw.headers())?;
        headers.get(name).err()?;
        let get = super::value::method(&headers, "get")?;
        Some(get.bind1(&headers, &name.into()).unchecked_into())
    }

    pub(crate) fn location(&self) -> Option<String> {
        self.header("location")
    }

    pub(crate) fn headers(&self) -> Vec<(String, String)> {
        let pairs = defined(self.raw.headers()).and_then(|headers| array_from(&headers).ok());
        let pairs =
            pairs.iter().flat_map(Array::iter).filter_map(|pair| pair.dyn_into::<Array>().ok());
        pairs.map(|pair| (text(Ok(pair.get(0))), text(Ok(pair.get(1))))).collect()
    }

    pub(crate) fn status_text(&self) -> String {
        text(self.raw.status_text())
    }

    pub(crate) fn url(&self) -> String {
        text(self.raw.url())
    }

    pub(crate) fn set_url(&mut self, url: &str) {
        hide(&self.raw, "url", &url.into());
    }

    pub(crate) fn redirected(&self) -> bool {
        self.raw.redirected().is_ok_and(|redirected| redirected.is_truthy())
    }

    /// Whether CORS shows only the headers that the server exposes.
    pub(crate) fn hides_headers(&self) -> bool {
        text(self.raw.kind()) == "cors"
    }

    /// Whether the host has undone a `Content-Encoding` and dropped that header. `fetch` keeps it.
    pub(crate) fn was_decoded(&self) -> bool {
        false
    }

    /// Whether any `Content-Encoding` that it names has been undone, as `fetch` does.
    #[cfg(feature = "tower")]
    pub(crate) fn has_stale_encoding(&self) -> bool {
        matches!(&*text(self.raw.kind()), "basic" | "cors")
    }

    /// Takes what `earlier` knows beside its status and headers. This one is of our own making.
    #[cfg(feature = "tower")]
    pub(crate) fn inherit(&mut self, earlier: &Self) {
        let (own, raw) = (self.raw.unchecked_ref::<web_sys::Response>(), &earlier.raw);
        let phrase = raw.status_text().ok().filter(|_| raw.status() == self.raw.status());
        let known = [("url", raw.url()), ("redirected", raw.redirected()), ("type", raw.kind())];
        let known = known.map(|(key, value)| (key, value.ok()));
        for (key, value) in known.into_iter().chain([("statusText", phrase)]) {
            value.inspect(|value| hide(own, key, value));
        }
        // A download must not be resumed by the offsets of other bytes.
        if let Some(encoding) =
            earlier.header("content-encoding").filter(|_| earlier.has_stale_encoding())
        {
            _ = own.headers().set("content-encoding", &encoding);
        }
    }

    /// Whether someone has begun to read the platform's body.
    pub(crate) fn is_used(&self) -> bool {
        self.raw.body_used().is_ok_and(|is_used| is_used.is_truthy())
    }

    pub(crate) fn mark_read(&mut self) {
        self.is_read = true;
    }
}
