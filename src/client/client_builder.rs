//! Sets up a client.

use std::mem::take;

use super::FarFetch;
use super::config::{Builder, Config, Options};
use super::local::Local;
use crate::features::origins::MovedRequests;
use crate::pipeline::default_notice;
use crate::sync::Shared;
use crate::{Error, MaybeSend, Request, Response, Result, Shareable};

impl FarFetch {
    /// Starts a client with settings.
    ///
    /// ```
    /// use far_fetch::{FarFetch, QueryFormat, Retry};
    ///
    /// let api = FarFetch::builder()
    ///     .base_url("/api")
    ///     .query_format(QueryFormat::Repeat)
    ///     .retry(Retry::default())
    ///     .build()?;
    /// # Ok::<_, far_fetch::Error>(())
    /// ```
    pub fn builder() -> ClientBuilder {
        ClientBuilder::default()
    }

    /// Starts a child client from this one's settings. This one is unaffected.
    ///
    /// ```
    /// # use doc_support::*; run(async |api| {
    /// let german = api.extend().query(&[("lang", "de")]).build()?;
    /// assert_eq!(german.get("/echo").text().await?, "GET /echo?lang=de");
    /// assert_eq!(api.get("/echo").text().await?, "GET /echo");
    /// # Ok(()) });
    /// ```
    pub fn extend(&self) -> ClientBuilder {
        let Ok(client) = self.0.get() else { return Self::builder() };
        let mut client = Config {
            #[cfg(feature = "cookies")]
            jar: client.jar.for_child(),
            ..Config::clone(client)
        };
        let options = Options::from_layer(take(&mut client.defaults));
        ClientBuilder { options, client: Local::new(client) }
    }
}

/// Sets up a [`FarFetch`]. The options that it shares with
/// [`RequestBuilder`](crate::RequestBuilder) become defaults.
#[derive(Clone, Default)]
#[must_use]
pub struct ClientBuilder {
    options: Options,
    client: Local<Config>,
}

impl ClientBuilder {
    /// Joined, with one slash, to every URL that is not absolute.
    ///
    /// ```
    /// # use doc_support::*; run(async |api| {
    /// let api = api.extend().base_url("/echo/v2/").build()?;
    /// assert_eq!(api.get("/people").text().await?, "GET /echo/v2/people");
    /// # Ok(()) });
    /// ```
    pub fn base_url(self, url: impl Into<String>) -> Self {
        self.setting(|client| client.base_url = url.into())
    }

    /// On a server, the origin that a relative URL is sent to, as a browser sends it to the page's.
    /// It is ignored on wasm.
    ///
    /// The client's credentials go to the base URL as it is resolved here. So take the origin from your
    /// own configuration, and not from a `Host` header, which the visitor controls.
    ///
    /// ```
    /// // A browser asks its page's origin for /api/..., and a server asks port 8080.
    /// let api = far_fetch::FarFetch::builder()
    ///     .base_url("/api")
    ///     .server_origin("http://127.0.0.1:8080")
    ///     .build()?;
    /// # Ok::<_, far_fetch::Error>(())
    /// ```
    pub fn server_origin(self, origin: impl Into<String>) -> Self {
        self.setting(|client| client.sender.set_origin(origin.into()))
    }

    /// Sets up reqwest, for a proxy, certificates or the like. The client and its children then have
    /// connections of their own. It exists only on a native target, where the crate re-exports `reqwest`.
    ///
    /// `configure` gets a builder with FarFetch's defaults. Afterwards, reqwest's following of redirects
    /// and its decoders are turned off, since FarFetch does both. Set keys with
    /// [`header`](Self::header) or [`auth`](Self::auth): reqwest adds its own default headers and
    /// cookies where FarFetch cannot see them, and for every origin.
    ///
    /// ```
    /// use far_fetch::{FarFetch, reqwest};
    ///
    /// let proxy = reqwest::Proxy::all("http://127.0.0.1:3128")?;
    /// let api = FarFetch::builder().configure_reqwest(|builder| builder.proxy(proxy)).build()?;
    /// # Ok::<_, Box<dyn std::error::Error>>(())
    /// ```
    #[cfg(native_host)]
    #[doc(alias = "reqwest_client", alias = "proxy")]
    pub fn configure_reqwest(
        self,
        configure: impl FnOnce(reqwest::ClientBuilder) -> reqwest::ClientBuilder,
    ) -> Self {
        match crate::host::Configured::by(configure) {
            Ok(configured) => self.setting(|client| client.sender.client = Some(configured)),
            Err(mistake) => self.fail(mistake),
        }
    }

    /// Works out options for each call. They override the defaults, and the request overrides them.
    ///
    /// ```
    /// # use doc_support::*; run(async |api| {
    /// # let current_language = || "de";
    /// use far_fetch::Options;
    ///
    /// let options = move || async move { Ok(Options::new().query(&[("lang", current_language())])) };
    /// let api = api.extend().dynamic_options(options).build()?;
    /// assert_eq!(api.get("/echo").text().await?, "GET /echo?lang=de");
    /// # Ok(()) });
    /// ```
    pub fn dynamic_options<F>(self, options: impl Fn() -> F + Shareable + 'static) -> Self
    where
        F: Future<Output = Result<Options>> + MaybeSend + 'static,
    {
        self.setting(|client| {
            client.dynamic_options = Some(Shared::new(move || {
                let options = options();
                Box::pin(async move { options.await?.into_layer() })
            }));
        })
    }

    /// Runs once before each call, and may change its request.
    ///
    /// Like `after_send` and `on_error` it is not async, so use [`middleware`](Self::middleware) for
    /// work that must be awaited.
    ///
    /// ```
    /// # use doc_support::*; run(async |api| {
    /// let api = api.extend().before_send(|request| request.headers.set("X-App", "notes")).build()?;
    /// api.get("/people").await?;
    /// # Ok(()) });
    /// ```
    pub fn before_send(
        self,
        hook: impl Fn(&mut Request) -> Result<()> + Shareable + 'static,
    ) -> Self {
        self.setting(|client| client.before_send = Some(Shared::new(hook))).guard(MovedRequests)
    }

    /// Runs after each successful call.
    pub fn after_send(self, hook: impl Fn(&Response) -> Result<()> + Shareable + 'static) -> Self {
        self.setting(|client| client.after_send = Some(Shared::new(hook)))
    }

    /// Gets the error and the message for the user when a request with an
    /// [`error_noun`](crate::RequestBuilder::error_noun) or an
    /// [`error_message`](crate::RequestBuilder::error_message) fails, unless it was aborted.
    ///
    /// ```
    /// # use doc_support::*; run(async |api| {
    /// let (toasts, shown) = std::sync::mpsc::channel();
    /// let api = api.extend().on_error(move |_, message| _ = toasts.send(message.to_owned())).build()?;
    /// _ = api.post("/missing").error_noun("person").await;
    /// assert_eq!(shown.try_recv().unwrap(), "Error adding person");
    /// # Ok(()) });
    /// ```
    pub fn on_error(self, hook: impl Fn(&Error, &str) + Shareable + 'static) -> Self {
        self.setting(|client| {
            client.on_error = Some(Shared::new(hook));
            client.template.get_or_insert_with(|| Shared::new(default_notice));
        })
    }

    /// Makes the message for the user from the method and the noun.
    pub fn error_template(
        self,
        template: impl Fn(&str, &str) -> String + Shareable + 'static,
    ) -> Self {
        self.setting(|client| client.template = Some(Shared::new(template)))
    }

    /// The client.
    ///
    /// # Errors
    ///
    /// The first mistake among the defaults, such as an invalid header.
    pub fn build(mut self) -> Result<FarFetch> {
        let client = self.client.get_mut().map(take).unwrap_or_default();
        Ok(Config { defaults: self.options.into_layer()?, ..client }.build())
    }

    pub(super) fn setting(mut self, set: impl FnOnce(&mut Config)) -> Self {
        if let Ok(client) = self.client.get_mut() {
            set(client);
        }
        self
    }
}

impl Builder for ClientBuilder {
    fn options(&mut self) -> &mut Options {
        &mut self.options
    }
}
