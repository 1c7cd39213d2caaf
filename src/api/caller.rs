//! A Rust request's options and hooks, as the pipeline asks for them.

use std::time::Duration;

use super::client::Client;
use super::options::{Step, Steps};
use super::plan::{Plan, Wanted};
use crate::host::interop::{self, Following};
use crate::middleware::FailedAttempt;
use crate::model::Cancel;
use crate::pipeline::{Caller, Place, Prepared, default_notice};
use crate::stream::{StreamCaller, StreamSettings};
use crate::sync::Shared;
use crate::{Error, Request, Response, Result};

/// What only a request can say, and what must be known before any step runs.
#[derive(Clone, Default)]
pub(super) struct Particulars {
    pub(super) url: String,
    pub(super) method: String,
    pub(super) error_message: String,
    pub(super) error_noun: String,
    pub(super) skips_defaults: bool,
    pub(super) skips_before_send: bool,
    pub(super) skips_after_send: bool,
    pub(super) wanted: Wanted,
}

pub(super) struct RustCaller {
    particulars: Particulars,
    steps: Result<Steps>,
    plan: Plan,
    following: Option<Box<dyn Following>>,
}

impl RustCaller {
    pub(super) fn new(
        client: Shared<Client>,
        particulars: Particulars,
        steps: Result<Steps>,
    ) -> Self {
        Self { particulars, steps, plan: Plan::new(client), following: None }
    }
}

pub(super) fn apply(steps: &[Step], plan: &mut Plan) -> Result<()> {
    steps.iter().try_for_each(|step| step(plan))
}

impl Caller for RustCaller {
    async fn prepare(&mut self, cancel: &Cancel) -> Result<Prepared> {
        let Self { particulars, steps, plan, following } = self;
        let steps = steps.as_ref().map_err(Error::clone)?;
        let client = plan.client.clone();
        *plan = Plan::new(client.clone());
        if !particulars.skips_defaults {
            apply(&client.defaults, plan)?;
            if let Some(options) = &client.settings.dynamic_options {
                apply(&options().await?, plan)?;
            }
        }
        if client.settings.is_anonymous {
            plan.finish_with(Place::Auth, None);
        }
        plan.has_own_type = false;
        apply(steps, plan)?;
        *following =
            plan.signal.as_ref().map(|follow| follow(&mut plan.init, cancel)).transpose()?;
        if let Some(start) = &plan.deadline {
            start(cancel);
        }
        plan.finish(&particulars.method, &particulars.url, particulars.wanted)
    }

    async fn before_send(&mut self, request: &mut Request, _: &Cancel) -> Result<()> {
        match &self.plan.client.settings.before_send {
            Some(hook) if !self.particulars.skips_before_send => hook(request),
            _ => Ok(()),
        }
    }

    async fn receive(&mut self, response: &mut Response) -> Result<()> {
        match &self.following {
            Some(signal) => signal.extend_to(response),
            None => Ok(()),
        }
    }

    async fn after_send(&mut self, response: &Response) -> Result<()> {
        match &self.plan.client.settings.after_send {
            Some(hook) if !self.particulars.skips_after_send => hook(response),
            _ => Ok(()),
        }
    }

    fn present(&mut self, error: Error) -> Error {
        interop::explain(error)
    }

    async fn notify(&mut self, error: &Error) -> Result<()> {
        let Particulars { method, error_message, error_noun, .. } = &self.particulars;
        let settings = &self.plan.client.settings;
        let Some(on_error) = &settings.on_error else { return Ok(()) };
        if !error_message.is_empty() {
            on_error(error, error_message);
        } else if !error_noun.is_empty() {
            let template = settings.template.as_deref().unwrap_or(&default_notice);
            on_error(error, &template(method, error_noun));
        }
        Ok(())
    }

    async fn map_error(&mut self, error: Error) -> Error {
        match &self.plan.map_error {
            Some(map) => map(error),
            None => error,
        }
    }
}

impl StreamCaller for RustCaller {
    fn stream_settings(&self) -> Result<StreamSettings> {
        Ok(self.plan.stream)
    }

    async fn on_reconnect_error(&mut self, failed: FailedAttempt, delay: Duration) -> Result<()> {
        if let Some(hook) = &self.plan.on_reconnect_error {
            hook(failed.number, &interop::explain(failed.error), delay);
        }
        Ok(())
    }
}
