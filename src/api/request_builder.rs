//! Describes one request.

use serde::Serialize;
use serde::de::DeserializeOwned;
use wasm_bindgen::JsValue;

use super::builder::{Builder, Options};
use super::caller::{RequestDetails, RustCaller};
use super::{Event, FarFetch, IntoFiles, Items, Part, Sending, interop};
use crate::encoding::{Attachment, Json, Label};
use crate::features::WatchFiles;
use crate::host::File;
use crate::pipeline::Call;
use crate::platform::body::{self, Body};
use crate::{Response, Result, Shareable};

/// One request. Await it for the [`Response`], or end it with a method such as
/// [`json`](Self::json) or [`events`](Self::events). A mistake in it surfaces then, with nothing sent.
///
/// The methods that end it read a body of any type, under the request's timeouts and retries.
#[derive(Clone)]
#[must_use = "a request does nothing until it is awaited"]
pub struct RequestBuilder {
    client: FarFetch,
    details: RequestDetails,
    options: Options,
}

impl RequestBuilder {
    /// `method` is in upper case.
    pub(super) fn new(client: &FarFetch, method: &str, url: &str) -> Self {
        let details =
            RequestDetails { method: method.into(), url: url.into(), ..RequestDetails::default() };
        Self { client: client.clone(), details, options: Options::new() }
    }

    /// The query for GET, HEAD and DELETE. For other methods a JSON body or, beside files, the
    /// fields of the form.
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
            Ok(json) => {
                self.body_from(Some(Label::Json), move || body::from_text(json.as_str().into()))
            }
            Err(mistake) => self.fail(mistake),
        }
    }

    /// As [`data`](Self::data), with a form-urlencoded body in place of JSON.
    ///
    /// ```
    /// # use doc_support::*; run(async |api| {
    /// let sent = api.post("/echo").form(&[("name", "Ada King")]).text().await?;
    /// assert_eq!(sent, "POST /echo name=Ada+King");
    /// # Ok(()) });
    /// ```
    pub fn form(self, fields: &(impl Serialize + ?Sized)) -> Self {
        self.set(|settings| settings.payload.label = Some(Label::Form)).data(fields)
    }

    /// A body as `fetch` takes it (a `Blob`, `FormData`, buffer or stream), in place of any data.
    pub fn body(self, body: impl AsRef<JsValue>) -> Self {
        match interop::body_from(body.as_ref()) {
            Ok(body) => self.body_from(None, move || body.clone()).feature(Some(WatchFiles)),
            Err(mistake) => self.fail(mistake),
        }
    }

    /// A body of text, in place of any data.
    ///
    /// ```
    /// # use doc_support::*; run(async |api| {
    /// let request = api.put("/echo").header("Content-Type", "text/csv").body_text("a,b");
    /// assert_eq!(request.text().await?, "PUT /echo a,b");
    /// # Ok(()) });
    /// ```
    pub fn body_text(self, text: impl Into<String>) -> Self {
        let text = text.into();
        self.body_from(None, move || body::from_text(text.as_str().into()))
    }

    /// A body of bytes, in place of any data.
    ///
    /// ```
    /// # use doc_support::*; run(async |api| {
    /// assert_eq!(api.put("/echo").body_bytes(*b"abc").text().await?, "PUT /echo abc");
    /// # Ok(()) });
    /// ```
    pub fn body_bytes(self, bytes: impl Into<Vec<u8>>) -> Self {
        let bytes = bytes.into();
        self.body_from(None, move || body::from_bytes(bytes.clone()))
    }

    /// A body replaces earlier data. Later data may still be the query of a DELETE.
    fn body_from(
        self,
        label: Option<Label>,
        body: impl Fn() -> Body + Shareable + 'static,
    ) -> Self {
        self.set(move |settings| {
            let payload = &mut settings.payload;
            (payload.body, payload.data, payload.label) = (body(), None, label);
        })
    }

    /// Uploads a file in the field `name`. The file never enters WebAssembly memory. For a file of
    /// gloo-file, pass `file.as_ref()`.
    ///
    /// ```
    /// # async fn example(api: far_fetch::FarFetch, photo: web_sys::File) -> far_fetch::Result<()> {
    /// api.post("/people").data(&[("name", "Ada")]).file("photo", &photo).await?;
    /// # Ok(()) }
    /// ```
    pub fn file(self, name: impl Into<String>, file: &web_sys::Blob) -> Self {
        self.part(name, Part::blob(file))
    }

    /// Uploads a list of files, each in the field `name[]`, or `name` under
    /// [`FilesFormat::Repeat`](crate::FilesFormat::Repeat).
    ///
    /// ```
    /// # async fn example(api: far_fetch::FarFetch, picked: Option<web_sys::FileList>) -> far_fetch::Result<()> {
    /// // `picked` is what `HtmlInputElement::files` returns.
    /// api.post("/albums").files("photos", picked).await?;
    /// # Ok(()) }
    /// ```
    pub fn files(self, name: impl AsRef<str>, files: impl IntoFiles) -> Self {
        let name = name.as_ref().to_owned();
        match files.into_files().iter().map(File::from_blob).collect::<Result<Vec<_>>>() {
            Ok(files) => self.set(move |settings| {
                let listed = |file: &File| Attachment::file(name.clone(), file.clone(), true);
                settings
                    .payload
                    .attachments
                    .get_or_insert_default()
                    .extend(files.iter().map(listed));
                settings.set(WatchFiles);
            }),
            Err(mistake) => self.fail(mistake),
        }
    }

    /// Adds a part to a multipart body, under `name` just as it is. Any [`data`](Self::data) become
    /// the fields before it.
    ///
    /// ```
    /// # use doc_support::*; run(async |api| {
    /// use far_fetch::Part;
    ///
    /// let table = Part::bytes("a,b").file_name("table.csv").mime("text/csv");
    /// api.post("/echo").part("title", Part::text("Results")).part("table", table).await?;
    /// # Ok(()) });
    /// ```
    #[doc(alias = "multipart")]
    pub fn part(self, name: impl Into<String>, part: Part) -> Self {
        let name = name.into();
        self.step(move |settings| {
            settings.payload.attachments.get_or_insert_default().push(part.attach(&name)?);
            settings.set(WatchFiles);
            Ok(())
        })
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

    /// Drops the client's defaults and dynamic options. Its base URL and hooks stay.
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

    /// The body as JSON; see [`Response::json`].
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
    pub fn json<T: DeserializeOwned + 'static>(self) -> Sending<T> {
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

    /// The body as a `Blob`, without passing through WebAssembly memory.
    pub fn blob(self) -> Sending<web_sys::Blob> {
        let sending = self.read(Ok);
        Sending::new(async {
            let response = sending.await?;
            interop::to_blob(&response).await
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

    pub(super) fn read<T: 'static>(self, convert: fn(Response) -> Result<T>) -> Sending<T> {
        self.set(|settings| settings.reader.read_all()).send_then(convert)
    }

    fn send_then<T: 'static>(self, convert: fn(Response) -> Result<T>) -> Sending<T> {
        let mut call = Call::new(self.into_caller());
        Sending::new(async move {
            let error = match call.send().await.and_then(convert) {
                Ok(value) => return Ok(value),
                Err(error) => error,
            };
            Err(call.fail(error).await)
        })
    }

    fn into_caller(self) -> RustCaller {
        let client = self.client.0.get().cloned().unwrap_or_default();
        RustCaller::new(client, self.details, self.options.into_layer())
    }
}

impl Builder for RequestBuilder {
    fn options(&mut self) -> &mut Options {
        &mut self.options
    }
}

impl IntoFuture for RequestBuilder {
    type Output = Result<Response>;
    type IntoFuture = Sending<Response>;

    fn into_future(self) -> Self::IntoFuture {
        self.send()
    }
}
