//! The client and its builder.

use std::any::Any;

use super::caller::Particulars;
use super::options::{Options, Steps};
use super::request_builder::RequestBuilder;
use crate::host::{Local, Sender};
use crate::model::check_method;
use crate::sync::{Lock, Shared, hook};
use crate::{BoxFuture, Error, MaybeSend, Request, Response, Result, Shareable};

#[cfg(threads)]
type AnyState = Shared<dyn Any + Send + Sync>;
#[cfg(not(threads))]
type AnyState = Shared<dyn Any>;

/// What stays when a request drops the client's defaults.
#[derive(Clone, Default)]
pub(super) struct Settings {
    pub(super) base_url: String,
    pub(super) server_origin: Option<String>,
    pub(super) sender: Sender,
    pub(super) dynamic_options: Option<hook!(Fn() -> BoxFuture<'static, Result<Steps>>)>,
    pub(super) before_send: Option<hook!(Fn(&mut Request) -> Result<()>)>,
    pub(super) after_send: Option<hook!(Fn(&Response) -> Result<()>)>,
    pub(super) on_error: Option<hook!(Fn(&Error, &str))>,
    pub(super) template: Option<hook!(Fn(&str, &str) -> String)>,
    /// The client that a refresh gets inherits no auth.
    pub(super) is_anonymous: bool,
}

#[derive(Default)]
pub(super) struct Client {
    pub(super) defaults: Steps,
    pub(super) settings: Settings,
    /// State that the calls share, such as the queue. Each feature makes its own on first use.
    states: Lock<Vec<AnyState>>,
}

impl Client {
    pub(super) fn state<T: Default + Shareable + 'static>(&self) -> Shared<T> {
        self.states.with(|states| {
            states.iter().find_map(|state| state.clone().downcast().ok()).unwrap_or_else(|| {
                let state = Shared::<T>::default();
                states.push(state.clone());
                state
            })
        })
    }

    pub(super) fn anonymous(&self) -> FarFetch {
        FarFetch::with(
            self.defaults.clone(),
            Settings { is_anonymous: true, ..self.settings.clone() },
        )
    }
}

/// An HTTP client. Clones are cheap, and share its queue and its requests in flight.
///
/// ```
/// # use doc_support::*; run(async |api| {
/// let people: Vec<Person> = api.get("/people").json().await?;
/// api.post("/people").data(&people[0]).await?;
/// api.delete("/people/1").await?;
/// # Ok(()) });
/// ```
#[derive(Clone, Default)]
pub struct FarFetch(pub(super) Local<Shared<Client>>);

impl FarFetch {
    /// A client with no base URL and every feature off.
    pub fn new() -> Self {
        Self::default()
    }

    /// Starts a client with settings.
    ///
    /// ```
    /// use far_fetch::{FarFetch, QueryFormat, Retry};
    /// use std::time::Duration;
    ///
    /// let api = FarFetch::builder()
    ///     .base_url("/api")
    ///     .query_format(QueryFormat::Repeat)
    ///     .timeout(Duration::from_secs(10))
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
        ClientBuilder {
            options: Options::from_steps(client.defaults.clone()),
            settings: Local::new(client.settings.clone()),
        }
    }

    /// Starts a request with any method. `url` joins the base URL unless it is absolute.
    ///
    /// ```
    /// # use doc_support::*; run(async |api| {
    /// assert_eq!(api.request("REPORT", "/echo").text().await?, "REPORT /echo");
    /// # Ok(()) });
    /// ```
    pub fn request(&self, method: &str, url: impl AsRef<str>) -> RequestBuilder {
        let request = self.start(&method.to_ascii_uppercase(), url.as_ref());
        match check_method(method) {
            Ok(()) => request,
            Err(mistake) => request.fail(mistake),
        }
    }

    fn with(defaults: Steps, settings: Settings) -> Self {
        Self(Local::new(Shared::new(Client { defaults, settings, states: Lock::default() })))
    }

    fn start(&self, method: &str, url: &str) -> RequestBuilder {
        let particulars =
            Particulars { method: method.into(), url: url.into(), ..Particulars::default() };
        RequestBuilder::new(self.clone(), particulars)
    }
}

/// Clones are equal, so that a client can be a Yew property or context.
impl PartialEq for FarFetch {
    fn eq(&self, other: &Self) -> bool {
        self.0.get().ok().map(Shared::as_ptr) == other.0.get().ok().map(Shared::as_ptr)
    }
}

impl Eq for FarFetch {}

macro_rules! verbs {
    ($($name:ident $method:literal),+) => {
        impl FarFetch {$(
            #[doc = concat!("Starts a `", $method, "` request.")]
            pub fn $name(&self, url: impl AsRef<str>) -> RequestBuilder {
                self.start($method, url.as_ref())
            }
        )+}
    };
}

verbs!(get "GET", head "HEAD", delete "DELETE", post "POST", put "PUT", patch "PATCH", options "OPTIONS");

/// Sets up a [`FarFetch`]. The options that it shares with [`RequestBuilder`] become defaults.
#[derive(Clone, Default)]
#[must_use]
pub struct ClientBuilder {
    pub(super) options: Options,
    settings: Local<Settings>,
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
        self.setting(|settings| settings.base_url = url.into())
    }

    /// On a server, the origin that a relative URL is sent to, as a browser sends it to the page's.
    /// It is ignored on wasm.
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
        self.setting(|settings| settings.server_origin = Some(origin.into()))
    }

    /// Sends by your own reqwest client, with its proxy and certificates.
    ///
    /// Build it with `Policy::none()`, so that FarFetch follows the redirects. reqwest's own
    /// following sends credentials to another origin if that origin redirects once more.
    ///
    /// ```
    /// use reqwest::redirect::Policy;
    ///
    /// let own = reqwest::Client::builder().redirect(Policy::none()).user_agent("notes").build()?;
    /// let api = far_fetch::FarFetch::builder().reqwest_client(own).build()?;
    /// # Ok::<_, Box<dyn std::error::Error>>(())
    /// ```
    #[cfg(native_host)]
    pub fn reqwest_client(self, client: reqwest::Client) -> Self {
        self.setting(|settings| settings.sender.client = Some(client.into()))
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
        self.setting(|settings| {
            settings.dynamic_options = Some(Shared::new(move || {
                let options = options();
                Box::pin(async move { options.await?.into_steps() })
            }));
        })
    }

    /// Runs once before each call, and may change its request.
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
        self.setting(|settings| settings.before_send = Some(Shared::new(hook)))
    }

    /// Runs after each successful call.
    pub fn after_send(self, hook: impl Fn(&Response) -> Result<()> + Shareable + 'static) -> Self {
        self.setting(|settings| settings.after_send = Some(Shared::new(hook)))
    }

    /// Gets the error and the message for the user when a request with an
    /// [`error_noun`](RequestBuilder::error_noun) or an
    /// [`error_message`](RequestBuilder::error_message) fails, unless it was aborted.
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
        self.setting(|settings| settings.on_error = Some(Shared::new(hook)))
    }

    /// Makes the message for the user from the method and the noun.
    pub fn error_template(
        self,
        template: impl Fn(&str, &str) -> String + Shareable + 'static,
    ) -> Self {
        self.setting(|settings| settings.template = Some(Shared::new(template)))
    }

    /// The client.
    ///
    /// # Errors
    ///
    /// The first mistake among the defaults, such as an invalid header.
    pub fn build(self) -> Result<FarFetch> {
        Ok(FarFetch::with(
            self.options.into_steps()?,
            self.settings.get().cloned().unwrap_or_default(),
        ))
    }

    fn setting(mut self, set: impl FnOnce(&mut Settings)) -> Self {
        if let Ok(settings) = self.settings.get_mut() {
            set(settings);
        }
        self
    }
}
