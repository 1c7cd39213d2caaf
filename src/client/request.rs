//! What a hook, middleware or a mock can do with a request.

use futures_util::{TryStreamExt, stream};
use wasm_bindgen::JsValue;

use super::into_body::IntoBytes;
use super::items::Items;
use super::local::Local;
use super::sending::Sending;
use crate::host::Outgoing;
use crate::host::body::{self, RequestBody};
use crate::{Request, Result, host};

impl Request {
    /// A copy of the body if it is text, bytes or a form-urlencoded form. `None` if there is no body,
    /// and for a multipart form, a file, a `Blob` or a stream, which [`take_body`](Self::take_body) reads.
    pub fn body_bytes(&self) -> Option<Vec<u8>> {
        body::to_bytes(&self.body)
    }

    /// Replaces the body. The `Content-Type` header stays as it is.
    pub fn set_body(&mut self, bytes: impl IntoBytes) {
        self.body = body::from_bytes(bytes.into_bytes());
    }

    /// The parts of a multipart body, in order. Any other body has none.
    ///
    /// ```
    /// # use doc_support::*; run(async |api| {
    /// use far_fetch::{Part, Request, Response};
    ///
    /// let mock = |request: Request| async move {
    ///     let part = request.parts().remove(0);
    ///     assert_eq!((&*part.name, part.file_name.as_deref()), ("table", Some("a.csv")));
    ///     Response::new(200, &[], part.bytes().await?)
    /// };
    /// let request = api.post("/reports").part("table", Part::bytes("a,b").file_name("a.csv"));
    /// assert_eq!(request.transport(mock).text().await?, "a,b");
    /// # Ok(()) });
    /// ```
    #[doc(alias = "multipart")]
    pub fn parts(&self) -> Vec<FormPart> {
        let part = |(name, file, content): (_, Option<_>, _)| {
            let (file_name, mime) = file.unzip();
            FormPart { name, file_name, mime, content: Local::new(content) }
        };
        host::form_parts(&self.body).into_iter().map(part).collect()
    }

    /// Takes the body out, as the bytes that would be sent. If the request has no `Content-Type`, it
    /// gets the one that goes with them, such as a multipart form's with its boundary.
    ///
    /// # Errors
    ///
    /// If the body cannot be encoded. A file or a stream that fails ends the chunks with its error.
    pub fn take_body(&mut self) -> Result<Items<Vec<u8>>> {
        let outgoing = Outgoing::of(&self.body)?;
        let implied = outgoing.as_ref().and_then(|outgoing| outgoing.content_type.as_ref());
        if let Some(implied) = implied.filter(|_| self.headers.get("Content-Type").is_none()) {
            self.headers.set("Content-Type", implied)?;
        }
        self.body = body::none();
        Ok(chunks_of(outgoing))
    }

    /// Sets any other key of `fetch`'s init object. A server ignores it.
    pub fn set_init(&mut self, key: &str, value: &JsValue) {
        self.init.set(key, value);
    }

    /// The same request as the platform's own type.
    ///
    /// # Errors
    ///
    /// If the platform refuses the URL or a setting, and always on a server.
    pub fn to_raw(&self) -> Result<web_sys::Request> {
        host::to_raw_request(self)
    }
}

fn chunks_of(outgoing: Option<Outgoing>) -> Items<Vec<u8>> {
    Items::chunks(
        outgoing.map_or_else(|| Box::pin(stream::empty()) as _, Outgoing::into_chunks),
        None,
    )
}

/// One part of a multipart request, from [`Request::parts`].
#[derive(Clone)]
pub struct FormPart {
    /// The name of its field.
    pub name: String,
    /// `None` for a plain field.
    pub file_name: Option<String>,
    /// The media type; `None` for a plain field.
    pub mime: Option<String>,
    content: Local<RequestBody>,
}

impl FormPart {
    /// Its content. That of a stream can be read once, so sending the request afterwards fails.
    pub fn bytes(&self) -> Sending<Vec<u8>> {
        let chunks = self.content.get().and_then(Outgoing::of).map(chunks_of);
        Sending::new(async { chunks?.try_concat().await })
    }

    /// Its content, read as UTF-8.
    pub fn text(&self) -> Sending<String> {
        let bytes = self.bytes();
        Sending::new(async { Ok(String::from_utf8_lossy(&bytes.await?).into()) })
    }
}
