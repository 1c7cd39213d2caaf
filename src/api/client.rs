//! A client, and the layers in which it and its requests keep their options.

use super::local::Local;
use crate::encoding::{Json, Payload};
use crate::features::ClientState;
use crate::host::Sender;
use crate::pipeline::{Settings, Signal, TotalTimeout};
use crate::sync::{Shared, hook};
use crate::{BoxFuture, Error, Request, Response, Result};

pub(super) type CallSettings = Settings<Payload<Json>>;
pub(super) type Step = hook!(Fn(&mut CallSettings, &Shared<Client>) -> Result<()>);
pub(super) type MapError = hook!(Fn(Error) -> Error);

/// Each option is a step that runs when the request is sent. Running the steps in order is the whole
/// of precedence, and a feature whose option an app never calls is not linked.
#[derive(Clone, Default)]
pub(super) struct Layer {
    pub(super) steps: Vec<Step>,
    /// Steps that hold even for a request that asks for no defaults.
    pub(super) guards: Vec<Step>,
    // These three hold before any step has run.
    pub(super) signal: Option<Signal>,
    /// `Some(None)` turns it off.
    pub(super) total_timeout: Option<Option<TotalTimeout>>,
    pub(super) map_error: Option<MapError>,
}

#[derive(Clone, Default)]
pub(super) struct Client {
    pub(super) defaults: Layer,
    pub(super) base_url: String,
    pub(super) sender: Sender,
    pub(super) dynamic_options: Option<hook!(Fn() -> BoxFuture<'static, Result<Layer>>)>,
    pub(super) before_send: Option<hook!(Fn(&mut Request) -> Result<()>)>,
    pub(super) after_send: Option<hook!(Fn(&Response) -> Result<()>)>,
    pub(super) on_error: Option<hook!(Fn(&Error, &str))>,
    pub(super) template: Option<hook!(Fn(&str, &str) -> String)>,
    /// The client that a refresh gets inherits no auth.
    pub(super) is_anonymous: bool,
    #[cfg(feature = "cookies")]
    pub(super) jar: super::cookie_jar::JarChoice,
    pub(super) state: Shared<ClientState>,
}

impl Client {
    /// A new client, which shares no queue and no requests with the one that this was cloned from.
    pub(super) fn build(self) -> FarFetch {
        let client = Self {
            #[cfg(feature = "cookies")]
            jar: self.jar.made(),
            state: Shared::default(),
            ..self
        };
        FarFetch(Local::new(Shared::new(client)))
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
}

/// Clones are equal, so that a client can be a Yew property or context.
impl PartialEq for FarFetch {
    fn eq(&self, other: &Self) -> bool {
        self.0.get().ok().map(Shared::as_ptr) == other.0.get().ok().map(Shared::as_ptr)
    }
}

impl Eq for FarFetch {}
