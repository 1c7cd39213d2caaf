//! A Rust request's options and hooks, as the pipeline asks for them.

use super::config::{CallSettings, Config, Layer, MapError, Step};
use crate::encoding::{Json, Payload};
use crate::features::auth::AuthSettings;
#[cfg(feature = "tracing")]
use crate::features::trace::Trace;
use crate::host::body;
use crate::pipeline::{Caller, CancelSettings, Cancellation, OptionNames, Settings};
use crate::sync::Shared;
use crate::{Error, Request, Response, Result, host};

const NAMES: OptionNames = OptionNames {
    base_url: "base_url",
    query: "query",
    max_response_size: "max_response_size",
    max_event_size: "max_event_size",
    idle_timeout: "idle_timeout",
    or_list_it: ", or list the origin in `Auth::origins` or `allowed_origins`",
};

/// What only a request can say, and is no part of its settings or must be known before them.
#[derive(Clone, Default)]
pub(super) struct RequestDetails {
    pub(super) url: String,
    pub(super) method: String,
    pub(super) error_message: String,
    pub(super) error_noun: String,
    pub(super) skips_defaults: bool,
    pub(super) skips_before_send: bool,
    pub(super) skips_after_send: bool,
}

pub(super) struct RustCaller {
    client: Shared<Config>,
    details: RequestDetails,
    own: Result<Layer>,
    dynamic: Option<Layer>,
    map_error: Option<MapError>,
    #[cfg(feature = "tracing")]
    trace: Trace,
}

impl RustCaller {
    pub(super) fn new(client: Shared<Config>, details: RequestDetails, own: Result<Layer>) -> Self {
        Self {
            #[cfg(feature = "tracing")]
            trace: Trace::new(&details.method),
            client,
            details,
            own,
            dynamic: None,
            map_error: None,
        }
    }

    #[cfg(feature = "tracing")]
    pub(super) fn span(&self) -> Trace {
        self.trace.clone()
    }

    #[cfg(not(feature = "tracing"))]
    pub(super) fn span(&self) -> NoSpan {
        NoSpan
    }

    /// The client's defaults, its dynamic options and the request's own. A later one wins.
    fn layers(&self) -> Result<[Option<&Layer>; 3]> {
        let defaults = Some(&self.client.defaults).filter(|_| !self.details.skips_defaults);
        Ok([defaults, self.dynamic.as_ref(), Some(self.own.as_ref().map_err(Error::clone)?)])
    }

    fn apply(&self, layer: Option<&Layer>, settings: &mut CallSettings) -> Result<()> {
        let Some(Layer { steps, guards, .. }) = layer else { return Ok(()) };
        self.run(steps, settings)?;
        self.run(guards, settings)
    }

    fn run(&self, steps: &[Step], settings: &mut CallSettings) -> Result<()> {
        steps.iter().try_for_each(|step| step(settings, &self.client))
    }
}

#[cfg(not(feature = "tracing"))]
pub(super) struct NoSpan;

#[cfg(not(feature = "tracing"))]
impl NoSpan {
    pub(super) fn cover<F>(self, work: F) -> F {
        work
    }
}

impl Caller for RustCaller {
    type Payload = Payload<Json>;

    fn merge_options(&mut self) -> Result<CancelSettings> {
        let (mut signal, mut total_timeout, mut map_error) = (None, None, None);
        for layer in self.layers()?.iter().flatten() {
            signal = layer.signal.as_ref().or(signal);
            total_timeout = layer.total_timeout.unwrap_or(total_timeout);
            map_error = layer.map_error.as_ref().or(map_error);
        }
        let settings = CancelSettings { signal: signal.cloned(), total_timeout };
        self.map_error = map_error.cloned();
        Ok(settings)
    }

    async fn load_dynamic_options(&mut self) -> Result<bool> {
        if let Some(load) = &self.client.dynamic_options
            && !self.details.skips_defaults
        {
            self.dynamic = Some(load().await?);
        }
        Ok(self.dynamic.is_some())
    }

    async fn settings(&mut self) -> Result<Box<CallSettings>> {
        let (client, RequestDetails { method, url, .. }) = (&self.client, &self.details);
        let payload = Payload::new(Shared::new(|json: &Json| Ok(json.as_str().into())));
        let mut settings = Settings::new(&NAMES, method.clone(), url.clone(), payload);
        (settings.base_url, settings.sender) = (client.base_url.clone(), client.sender.clone());
        settings.set_shared(client.state.clone());
        #[cfg(cookie_jar)]
        if let Some(cookies) = client.jar.get() {
            settings.set(crate::features::cookies::Cookies(cookies.jar.clone()));
        }
        #[cfg(feature = "tracing")]
        settings.set(self.trace.clone());
        // So that `Error::body` need not be async.
        settings.reader.reads_failures = true;

        let [defaults, dynamic, own] = self.layers()?;
        match defaults {
            Some(_) => self.apply(defaults, &mut settings)?,
            None => self.run(&client.defaults.guards, &mut settings)?,
        }
        self.apply(dynamic, &mut settings)?;
        if client.is_anonymous {
            settings.turn_off::<AuthSettings>();
        }
        settings.begin_own_layer();
        self.apply(own, &mut settings)?;
        settings.payload.own_data = settings.payload.data.clone();
        self.dynamic = None;
        if body::is_present(&settings.payload.body) && settings.payload.attachments.is_some() {
            return Err(Error::usage(
                "A request has either a body or files. Put its fields in `data`",
            ));
        }
        Ok(settings)
    }

    async fn before_send(&mut self, request: &mut Request, _: &mut Cancellation) -> Result<()> {
        match &self.client.before_send {
            Some(hook) if !self.details.skips_before_send => hook(request),
            _ => Ok(()),
        }
    }

    async fn receive(&mut self, _response: &mut Response) -> Result<()> {
        #[cfg(feature = "tracing")]
        self.trace.note_status(_response.status());
        Ok(())
    }

    async fn after_send(&mut self, response: &Response) -> Result<()> {
        match &self.client.after_send {
            Some(hook) if !self.details.skips_after_send => hook(response),
            _ => Ok(()),
        }
    }

    async fn prepare_error(&mut self, error: Error) -> Error {
        #[cfg(feature = "tracing")]
        self.trace.note_failure(&error);
        host::explain(error)
    }

    async fn notify(&mut self, error: &Error) -> Result<()> {
        let RequestDetails { method, error_message, error_noun, .. } = &self.details;
        let Some(on_error) = &self.client.on_error else { return Ok(()) };
        if !error_message.is_empty() {
            on_error(error, error_message);
        } else if let Some(template) =
            self.client.template.as_ref().filter(|_| !error_noun.is_empty())
        {
            on_error(error, &template(method, error_noun));
        }
        Ok(())
    }

    async fn map_error(&mut self, error: Error) -> Error {
        match &self.map_error {
            Some(map) => map(error),
            None => error,
        }
    }
}
