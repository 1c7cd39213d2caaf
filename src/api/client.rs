//! The client and its builder.

use std::any::Any;
use std::cell::RefCell;
use std::rc::Rc;

use super::caller::{Particulars, REPORTER, Reporter};
use super::options::{Options, Steps};
use super::plan::Plan;
use super::request_builder::RequestBuilder;
use crate::encoding::url;
use crate::platform::Local;
use crate::request::check_method;
use crate::route::{Route, Stage};
use crate::{BoxFuture, Error, Request, Response, Result};

type Dynamic = Rc<dyn for<'a> Fn(&'a mut Plan, &'a mut Route) -> BoxFuture<'a, Result<()>>>;
type BeforeSend = Rc<dyn Fn(&mut Request) -> Result<()>>;
type AfterSend = Rc<dyn Fn(&Response) -> Result<()>>;
type OnError = Rc<dyn Fn(&Error, &str)>;
type Join = fn(&str, &str) -> Result<String>;
type Template = Rc<dyn Fn(&str, &str) -> String>;

/// What stays when a request drops the client's defaults.
#[derive(Clone, Default)]
pub(super) struct Hooks {
    /// With the function that joins it, which only an app that sets one links.
    pub(super) base_url: Option<(String, Join)>,
    pub(super) dynamic_options: Option<Dynamic>,
    pub(super) before_send: Option<BeforeSend>,
    pub(super) after_send: Option<AfterSend>,
    pub(super) on_error: Option<OnError>,
    pub(super) reporter: Option<Reporter>,
    pub(super) template: Option<Template>,
    /// Takes auth out again on the client that a refresh gets.
    pub(super) after_defaults: Option<fn(&mut Route)>,
}

#[derive(Default)]
pub(super) struct Client {
    pub(super) defaults: Steps,
    pub(super) hooks: Hooks,
    /// State that the calls share, by type, so that an unused feature links nothing.
    shared: RefCell<Vec<Rc<dyn Any>>>,
}

impl Client {
    pub(super) fn shared<T: Default + 'static>(&self) -> Rc<T> {
        let mut shared = self.shared.borrow_mut();
        shared.iter().find_map(|state| state.clone().downcast().ok()).unwrap_or_else(|| {
            let state = Rc::<T>::default();
            shared.push(state.clone());
            state
        })
    }

    pub(super) fn anonymous(&self) -> FarFetch {
        let hooks =
            Hooks { after_defaults: Some(|route| route.remove(Stage::Auth)), ..self.hooks.clone() };
        FarFetch(Local::new(Rc::new(Self {
            defaults: self.defaults.clone(),
            hooks,
            ..Self::default()
        })))
    }
}

/// An HTTP client. Clones are cheap, and share its queue and its requests in flight.
#[derive(Clone, Default)]
pub struct FarFetch(pub(super) Local<Rc<Client>>);

impl FarFetch {
    /// A client with no base URL and every feature off.
    pub fn new() -> Self {
        Self::default()
    }

    /// Starts a client with settings.
    pub fn builder() -> ClientBuilder {
        ClientBuilder::default()
    }

    /// Starts a child client from this one's settings. This one is unaffected.
    pub fn extend(&self) -> ClientBuilder {
        let Ok(client) = self.0.get() else { return Self::builder() };
        ClientBuilder {
            options: Options::from_steps(client.defaults.clone()),
            hooks: Local::new(client.hooks.clone()),
        }
    }

    /// Starts a request with any method. `url` joins the base URL unless it is absolute.
    pub fn request(&self, method: &str, url: impl AsRef<str>) -> RequestBuilder {
        let method = method.to_ascii_uppercase();
        self.start_with_query(&method, url.as_ref()).step(move |_, _| check_method(&method))
    }

    /// For a method that may send its data as the query.
    fn start_with_query(&self, method: &str, url: &str) -> RequestBuilder {
        self.start(method, url).set(|plan, _| {
            plan.encoding();
        })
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
        self.0.get().ok().map(Rc::as_ptr) == other.0.get().ok().map(Rc::as_ptr)
    }
}

impl Eq for FarFetch {}

macro_rules! verbs {
    ($start:ident => $($name:ident $method:literal),+) => {
        impl FarFetch {$(
            #[doc = concat!("Starts a `", $method, "` request.")]
            pub fn $name(&self, url: impl AsRef<str>) -> RequestBuilder {
                self.$start($method, url.as_ref())
            }
        )+}
    };
}

verbs!(start_with_query => get "GET", head "HEAD", delete "DELETE");
verbs!(start => post "POST", put "PUT", patch "PATCH", options "OPTIONS");

/// Sets up a [`FarFetch`]. The options that it shares with [`RequestBuilder`] become defaults.
#[derive(Clone, Default)]
#[must_use]
pub struct ClientBuilder {
    pub(super) options: Options,
    hooks: Local<Hooks>,
}

impl ClientBuilder {
    /// Joined, with one slash, to every URL that is not absolute.
    pub fn base_url(self, url: impl Into<String>) -> Self {
        self.hook(|hooks| hooks.base_url = Some((url.into(), url::join)))
    }

    /// Works out options for each call. They override the defaults, and the request overrides them.
    pub fn dynamic_options<F>(self, options: impl Fn() -> F + 'static) -> Self
    where
        F: Future<Output = Result<Options>> + 'static,
    {
        let add_options: Dynamic = Rc::new(move |plan, route| {
            let options = options();
            Box::pin(async move { plan.apply(&options.await?.into_steps()?, route) })
        });
        self.hook(|hooks| hooks.dynamic_options = Some(add_options))
    }

    /// Runs once before each call, and may change its request.
    pub fn before_send(self, hook: impl Fn(&mut Request) -> Result<()> + 'static) -> Self {
        self.hook(|hooks| hooks.before_send = Some(Rc::new(hook)))
    }

    /// Runs after each successful call.
    pub fn after_send(self, hook: impl Fn(&Response) -> Result<()> + 'static) -> Self {
        self.hook(|hooks| hooks.after_send = Some(Rc::new(hook)))
    }

    /// Gets the error and the message for the user when a request with an
    /// [`error_noun`](RequestBuilder::error_noun) or an
    /// [`error_message`](RequestBuilder::error_message) fails, unless it was aborted.
    pub fn on_error(self, hook: impl Fn(&Error, &str) + 'static) -> Self {
        self.hook(|hooks| {
            hooks.on_error = Some(Rc::new(hook));
            hooks.reporter = Some(REPORTER);
        })
    }

    /// Makes the message for the user from the method and the noun.
    pub fn error_template(self, template: impl Fn(&str, &str) -> String + 'static) -> Self {
        self.hook(|hooks| hooks.template = Some(Rc::new(template)))
    }

    /// The client.
    ///
    /// # Errors
    ///
    /// The first mistake among the defaults, such as an invalid header.
    pub fn build(self) -> Result<FarFetch> {
        let defaults = self.options.into_steps()?;
        let hooks = self.hooks.get().cloned().unwrap_or_default();
        Ok(FarFetch(Local::new(Rc::new(Client { defaults, hooks, ..Client::default() }))))
    }

    fn hook(mut self, set: impl FnOnce(&mut Hooks)) -> Self {
        if let Ok(hooks) = self.hooks.get_mut() {
            set(hooks);
        }
        self
    }
}
