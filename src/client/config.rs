//! The layers in which a client and its requests keep their options, and what all builders do to one.

use super::FarFetch;
use super::local::Local;
use crate::encoding::{Json, Payload};
use crate::features::client_state::ClientState;
use crate::host::Sender;
use crate::pipeline::{Feature, Settings, Signal, TotalTimeout};
use crate::sync::{Shared, hook};
use crate::{BoxFuture, Error, Request, Response, Result, Shareable};

pub(super) type CallSettings = Settings<Payload<Json>>;
pub(super) type Step = hook!(Fn(&mut CallSettings, &Shared<Config>) -> Result<()>);
pub(super) type MapError = hook!(Fn(Error) -> Error);

/// Each option is a step that runs when the request is sent. Running the steps in order is the whole
/// of precedence, and a feature whose option an app never calls is not linked.
#[derive(Clone, Default)]
pub(crate) struct Layer {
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
pub(super) struct Config {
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
    pub(super) jar: super::cookies::JarChoice,
    pub(super) state: Shared<ClientState>,
}

impl Config {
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

/// Options on their own, for [`ClientBuilder::dynamic_options`](crate::ClientBuilder::dynamic_options).
#[derive(Clone, Default)]
#[must_use]
pub struct Options {
    layer: Local<Layer>,
    mistake: Option<Error>,
}

impl Options {
    /// No options.
    pub fn new() -> Self {
        Self::default()
    }

    pub(super) fn from_layer(layer: Layer) -> Self {
        Self { layer: Local::new(layer), mistake: None }
    }

    pub(super) fn into_layer(mut self) -> Result<Layer> {
        match self.mistake {
            Some(mistake) => Err(mistake),
            None => Ok(self.layer.get_mut().map(std::mem::take).unwrap_or_default()),
        }
    }
}

pub(crate) trait Builder: Sized {
    fn options(&mut self) -> &mut Options;

    fn edit(mut self, change: impl FnOnce(&mut Layer)) -> Self {
        _ = self.options().layer.get_mut().map(change);
        self
    }

    fn step(self, step: impl Fn(&mut CallSettings) -> Result<()> + Shareable + 'static) -> Self {
        self.edit(|layer| layer.steps.push(Shared::new(move |settings, _| step(settings))))
    }

    /// A step that cannot fail.
    fn set(self, set: impl Fn(&mut CallSettings) + Shareable + 'static) -> Self {
        self.step(move |settings| {
            set(settings);
            Ok(())
        })
    }

    /// Sets a feature, or with `None` turns it off.
    fn feature<F: Feature>(self, feature: Option<F>) -> Self {
        let feature = feature.map(|feature| Shared::new(feature) as Shared<dyn Feature>);
        self.set(move |settings| match &feature {
            Some(feature) => settings.set_shared(feature.clone()),
            None => settings.turn_off::<F>(),
        })
    }

    /// Sets a feature that [`without_defaults`](crate::RequestBuilder::without_defaults) leaves on.
    fn guard(self, feature: impl Feature) -> Self {
        let feature = Shared::new(feature);
        self.edit(|layer| {
            layer.guards.push(Shared::new(move |settings, _| {
                settings.set_shared(feature.clone());
                Ok(())
            }));
        })
    }

    fn fail(mut self, mistake: Error) -> Self {
        self.options().mistake.get_or_insert(mistake);
        self
    }
}

impl Builder for Options {
    fn options(&mut self) -> &mut Options {
        self
    }
}
