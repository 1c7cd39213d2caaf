//! Describes one request.

use std::marker::PhantomData;

use serde::de::DeserializeOwned;

use super::caller::{RequestDetails, RustCaller};
use super::config::{Builder, Options};
use super::items::{Event, Items};
use super::sending::Sending;
use super::{CancelUpload, FarFetch};
use crate::{Response, Result, host};

/// One request. Await it for the [`Response`], or end it with a method such as
/// [`json`](Self::json) or [`events`](Self::events). A mistake in it surfaces then, with nothing sent.
///
/// The methods that end it read a body of any type, under the request's timeouts and retries.
///
/// `K` marks a kind of request that has further methods, as [`CancelUpload`] does.
#[derive(Clone)]
#[must_use = "a request does nothing until it is awaited"]
pub struct RequestBuilder<K = ()> {
    client: FarFetch,
    details: RequestDetails,
    options: Options,
    kind: PhantomData<K>,
}

impl<K: 'static> RequestBuilder<K> {
    /// `method` is in upper case.
    pub(super) fn new(client: &FarFetch, method: &str, url: &str) -> Self {
        let details =
            RequestDetails { method: method.into(), url: url.into(), ..RequestDetails::default() };
        Self { client: client.clone(), details, options: Options::new(), kind: PhantomData }
    }

    /// On failure, calls the client's `on_error` with a message such as "Error adding `noun`".
    pub fn error_noun(mut self, noun: impl Into<String>) -> Self {
        self.details.error_noun = noun.into();
        self
    }

    /// On failure, calls the client's `on_error` with `message`.
    pub fn error_message(mut self, message: impl Into<String>) -> Self {
        self.details.error_message = message.into();
        self
    }

    /// Drops the client's defaults and dynamic options. Its base URL, hooks, transport and
    /// `allowed_origins` stay.
    pub fn without_defaults(mut self) -> Self {
        self.details.skips_defaults = true;
        self
    }

    /// Skips the client's `before_send`.
    pub fn without_before_send(mut self) -> Self {
        self.details.skips_before_send = true;
        self
    }

    /// Skips the client's `after_send`.
    pub fn without_after_send(mut self) -> Self {
        self.details.skips_after_send = true;
        self
    }

    /// Leaves the body of a success unread, whatever its type, for [`Response::bytes_stream`].
    ///
    /// ```
    /// # use doc_support::*; run(async |api| {
    /// let mut chunks = api.get("/hello.txt").streaming().await?.bytes_stream();
    /// let mut length = 0;
    /// while let Some(chunk) = chunks.next().await {
    ///     length += chunk?.len();
    /// }
    /// assert_eq!(length, 5);
    /// # Ok(()) });
    /// ```
    pub fn streaming(self) -> Self {
        self.set(|settings| settings.reader.stream())
    }

    /// Sends the request. The same as awaiting it.
    ///
    /// ```
    /// # use doc_support::*; run(async |api| {
    /// let response = api.get("/people").send().await?;
    /// assert_eq!(response.status(), 200);
    /// # Ok(()) });
    /// ```
    pub fn send(self) -> Sending<Response> {
        self.send_then(Ok)
    }

    /// Reads the response as JSON; to send JSON, as reqwest's `json(&body)` does, call
    /// [`body_json`](Self::body_json).
    ///
    /// [`Response::json`] says how the body is read.
    ///
    /// ```
    /// # use doc_support::*; run(async |api| {
    /// let ada: Person = api.get("/people/1").json().await?;
    /// assert_eq!(ada.name, "Ada");
    ///
    /// // To send JSON, use `data` or `body_json`.
    /// let added: Person = api.post("/people").body_json(&ada).json().await?;
    /// assert_eq!(added, ada);
    /// # Ok(()) });
    /// ```
    pub fn json<T: DeserializeOwned>(self) -> Sending<T> {
        self.read(Response::into_json)
    }

    /// The body as text.
    ///
    /// ```
    /// # use doc_support::*; run(async |api| {
    /// assert_eq!(api.get("/hello.txt").text().await?, "Hello");
    /// # Ok(()) });
    /// ```
    pub fn text(self) -> Sending<String> {
        self.read(|response| response.buffered_text())
    }

    /// The body.
    ///
    /// ```
    /// # use doc_support::*; run(async |api| {
    /// assert_eq!(api.get("/hello.txt").bytes().await?, b"Hello");
    /// # Ok(()) });
    /// ```
    pub fn bytes(self) -> Sending<Vec<u8>> {
        self.read(|response| response.buffered_bytes())
    }

    /// The body as a `Blob`, without passing through WebAssembly memory. It fails on a server.
    pub fn blob(self) -> Sending<web_sys::Blob> {
        let sending = self.read(Ok);
        Sending::new(async {
            let response = sending.await?;
            host::to_blob(&response).await
        })
    }

    /// Server-sent events. A failure of the first connection ends the stream; a GET that drops
    /// later connects again, with `Last-Event-ID` and fresh credentials.
    ///
    /// ```
    /// # use doc_support::*; run(async |api| {
    /// let mut events = api.get("/events").reconnect(false).events();
    /// while let Some(event) = events.next().await {
    ///     let event = event?;
    ///     assert_eq!(event.event, "added");
    ///     assert_eq!(event.json::<Person>()?.name, "Ada");
    /// }
    /// # Ok(()) });
    /// ```
    pub fn events(self) -> Items<Event> {
        Items::events(self.streaming().into_caller())
    }

    /// One `T` for each line of JSON. A bad line ends the stream with an error that has its number.
    ///
    /// ```
    /// # use doc_support::*; run(async |api| {
    /// let mut people = api.get("/people.ndjson").ndjson::<Person>();
    /// while let Some(person) = people.next().await {
    ///     assert_eq!(person?.name, "Ada");
    /// }
    /// # Ok(()) });
    /// ```
    pub fn ndjson<T: DeserializeOwned + 'static>(self) -> Items<T> {
        Items::ndjson(self.streaming().into_caller())
    }

    pub(crate) fn read<T>(self, convert: fn(Response) -> Result<T>) -> Sending<T> {
        self.set(|settings| settings.reader.read_all()).send_then(convert)
    }

    pub(crate) fn send_then<T>(self, convert: fn(Response) -> Result<T>) -> Sending<T> {
        Sending::of_call(self.into_caller(), convert)
    }

    fn into_caller(self) -> RustCaller {
        let client = self.client.0.get().cloned().unwrap_or_default();
        RustCaller::new(client, self.details, self.options.into_layer())
    }
}

impl From<RequestBuilder<CancelUpload>> for RequestBuilder {
    fn from(RequestBuilder { client, details, options, .. }: RequestBuilder<CancelUpload>) -> Self {
        Self { client, details, options, kind: PhantomData }
    }
}

impl<K> Builder for RequestBuilder<K> {
    fn options(&mut self) -> &mut Options {
        &mut self.options
    }
}

impl<K: 'static> IntoFuture for RequestBuilder<K> {
    type Output = Result<Response>;
    type IntoFuture = Sending<Response>;

    fn into_future(self) -> Self::IntoFuture {
        self.send()
    }
}
