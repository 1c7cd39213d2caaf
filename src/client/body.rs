//! The methods that give a request its data or its body.

use std::path::PathBuf;

use bytes::Bytes;
use futures_core::Stream;
use serde::Serialize;

use super::config::{Builder, CallSettings};
use super::into_body::{Body, IntoBytes};
use super::request_builder::RequestBuilder;
use crate::encoding::{Json, Label};
use crate::features::body_failures::WatchStream;
use crate::host::body::RequestBody;
use crate::host::{File, SPAWNER};
use crate::message::{BoxError, OneShot};
use crate::{MaybeSend, Result, host};

/// A body replaces earlier data. Later data may still be the query of a DELETE.
fn set_body(settings: &mut CallSettings, body: RequestBody, label: Option<Label>) {
    let payload = &mut settings.payload;
    (payload.body, payload.data, payload.label) = (body, None, label);
    payload.is_data_body = false;
}

impl<K: 'static> RequestBuilder<K> {
    /// The query for GET, HEAD and DELETE. For other methods a JSON body or, beside files, the
    /// fields of the form.
    ///
    /// JSON is written by serde_json, so 64-bit integers are exact.
    ///
    /// ```
    /// # use doc_support::*; run(async |api| {
    /// let ada = Person { name: "Ada".into() };
    /// assert_eq!(api.get("/echo").data(&ada).text().await?, "GET /echo?name=Ada");
    /// assert_eq!(api.post("/echo").data(&ada).text().await?, r#"POST /echo {"name":"Ada"}"#);
    /// # Ok(()) });
    /// ```
    pub fn data(self, data: &(impl Serialize + ?Sized)) -> Self {
        match Json::new("data", data) {
            Ok(json) => self.set(move |settings| settings.payload.data = Some(json.clone())),
            Err(mistake) => self.fail(mistake),
        }
    }

    /// A JSON body on any method, DELETE too, in place of any data. [`json`](Self::json) is for
    /// the response.
    ///
    /// ```
    /// # use doc_support::*; run(async |api| {
    /// assert_eq!(api.delete("/echo").body_json(&[1, 2]).text().await?, "DELETE /echo [1,2]");
    /// # Ok(()) });
    /// ```
    #[doc(alias = "json")]
    pub fn body_json(self, value: &(impl Serialize + ?Sized)) -> Self {
        match Json::new("body_json", value) {
            Ok(json) => self.labelled_body(json.as_str().into(), Some(Label::Json)),
            Err(mistake) => self.fail(mistake),
        }
    }

    /// A form-urlencoded body, on a DELETE too, in place of any data. Beside files, it is the fields
    /// of their multipart form. It takes what [`query`](Self::query) does, by the same rules.
    ///
    /// ```
    /// # use doc_support::*; run(async |api| {
    /// let sent = api.post("/echo").form(&[("name", "Ada King")]).text().await?;
    /// assert_eq!(sent, "POST /echo name=Ada+King");
    /// # Ok(()) });
    /// ```
    pub fn form(self, fields: &(impl Serialize + ?Sized)) -> Self {
        self.data(fields).set(|settings| {
            (settings.payload.label, settings.payload.is_data_body) = (Some(Label::Form), true);
        })
    }

    /// The body as it is, in place of any data: text, bytes, or what else `fetch` takes, such as a
    /// `Blob` or a `FormData`. On a server, a `Vec` or `Bytes` is not copied.
    ///
    /// Unless you set a `Content-Type`, text gets `text/plain` and bytes get none. A body beside files
    /// is an error of the kind `Usage`.
    ///
    /// ```
    /// # use doc_support::*; run(async |api| {
    /// assert_eq!(api.put("/echo").body("a,b").text().await?, "PUT /echo a,b");
    /// assert_eq!(api.put("/echo").body(vec![b'a']).text().await?, "PUT /echo a");
    /// # Ok(()) });
    /// ```
    pub fn body(self, body: impl Into<Body>) -> Self {
        self.labelled_body(body.into(), None)
    }

    /// As [`body`](Self::body), for anything that converts to text.
    pub fn body_text(self, text: impl Into<String>) -> Self {
        self.body(text.into())
    }

    /// As [`body`](Self::body), with no `Content-Type` of its own even if it is given text.
    pub fn body_bytes(self, bytes: impl IntoBytes) -> Self {
        self.body(bytes.into_bytes())
    }

    /// A file on disk as the body, in place of any data. It is read as it is sent, and anew for a
    /// retry, a refresh or a redirect. The call fails if the file changes or vanishes meanwhile, and
    /// in a browser, which has no paths.
    ///
    /// Its length is sent. A change is seen by the file's size and time, and is an error of the kind
    /// `Usage`. The body is then broken off before its end, so the server cannot take it for whole.
    /// [`body_stream`](Self::body_stream) says what happens if the server answers early.
    ///
    /// ```
    /// # async fn example(api: far_fetch::FarFetch) -> far_fetch::Result<()> {
    /// api.put("/videos/1").header("Content-Type", "video/mp4").body_path("holiday.mp4").await?;
    /// # Ok(()) }
    /// ```
    pub fn body_path(self, path: impl Into<PathBuf>) -> Self {
        let path = path.into();
        self.step(move |settings| {
            File::from_path(path.clone()).map(|file| set_body(settings, file.into_body(), None))
        })
    }

    /// A stream as the body, in place of any data. It is sent once, so there is no retry and no replay
    /// after a refresh: the call fails with its status, or for a redirect such as a 307 as `Network`.
    ///
    /// An error of the stream fails the call as `Usage`, and is its `source`. The body is then broken
    /// off before its end, so the server cannot take it for whole. The stream need not be `Send`
    /// unless the feature `send` is on; its request must then stay on one thread.
    ///
    /// Natively, if the server answers with a success before it has the whole body, the call waits
    /// until the rest has gone out or the server has stopped reading. Under
    /// [`streaming`](Self::streaming) it resolves at once, and both bodies stream side by side. The
    /// upload then goes on only while you read the response, which does not end before it.
    ///
    /// Of the browsers, only Chromium can send a stream, and only over HTTP/2 or HTTP/3.
    ///
    /// ```
    /// # async fn example(api: far_fetch::FarFetch) -> far_fetch::Result<()> {
    /// let download = api.get("/videos/1").streaming().await?;
    /// api.put("/videos/2").body_stream(download.bytes_stream()).await?;
    /// # Ok(()) }
    /// ```
    #[doc(alias = "wrap_stream")]
    pub fn body_stream<B: Into<Bytes>, E: Into<BoxError>>(
        self,
        stream: impl Stream<Item = Result<B, E>> + MaybeSend + 'static,
    ) -> Self {
        self.one_shot(OneShot::new(stream, None))
    }

    /// As [`body_stream`](Self::body_stream), for a stream of exactly `length` bytes. Any other
    /// number fails the call. A server sends the length as `Content-Length`, and a header of that name
    /// states the length of a stream too.
    pub fn body_stream_with_length<B: Into<Bytes>, E: Into<BoxError>>(
        self,
        stream: impl Stream<Item = Result<B, E>> + MaybeSend + 'static,
        length: u64,
    ) -> Self {
        self.one_shot(OneShot::new(stream, Some(length)))
    }

    pub(crate) fn one_shot(self, stream: OneShot) -> Self {
        self.step(move |settings| {
            let (body, watch) = host::stream_body(stream.claim()?, SPAWNER)?;
            set_body(settings, body, None);
            settings.set(WatchStream(watch));
            Ok(())
        })
    }

    fn labelled_body(self, Body(make): Body, label: Option<Label>) -> Self {
        self.step(move |settings| make.get()?(settings).map(|body| set_body(settings, body, label)))
    }
}
