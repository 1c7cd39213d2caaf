//! A Rust request's options and hooks, as the pipeline asks for them.

use std::future::poll_fn;
use std::rc::Rc;
use std::task::Poll;

use wasm_bindgen::JsValue;

use super::client::Client;
use super::options::Steps;
use super::plan::Plan;
use crate::call::{Call, Caller, Notice};
use crate::cancel::Cancel;
use crate::platform::{Value, Wait, object};
use crate::route::{Reading, Route};
use crate::{BoxFuture, Error, Request, Response, Result};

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
    pub(super) reading: Reading,
    pub(super) reads_any_body: bool,
}

pub(super) struct RustCaller {
    particulars: Particulars,
    steps: Result<Steps>,
    plan: Plan,
}

impl RustCaller {
    pub(super) fn new(client: Rc<Client>, particulars: Particulars, steps: Result<Steps>) -> Self {
        Self { particulars, steps, plan: Plan::new(client) }
    }

    pub(super) fn reporter(&self) -> Option<Reporter> {
        self.plan.reporter.or(self.plan.client.hooks.reporter)
    }

    /// The rest of `prepare`, once the client's options are in the plan.
    fn describe(&mut self, route: &mut Route, cancel: &mut Cancel) -> Result<Request> {
        let Self { particulars, steps, plan } = self;
        if let Some(adjust) = plan.client.hooks.after_defaults {
            adjust(route);
        }
        plan.apply(steps.as_deref().unwrap_or_default(), route)?;
        if let Some((base, _)) = &plan.client.hooks.base_url {
            route.base_url = base.clone();
        }
        route.reading = particulars.reading;
        if particulars.reads_any_body {
            route.also_read = Some(Box::new(|_| true));
        }
        if let Some(watch) = plan.watch {
            watch(cancel, plan.init.get("signal"))?;
        }
        if let Some((limit, expire_after)) = plan.deadline {
            expire_after(cancel, limit);
        }
        plan.encode(&particulars.method, &particulars.url)
    }
}

/// Only an app with a hook for failures links the code that calls one.
pub(super) type Reporter = for<'a> fn(&'a mut Call<RustCaller>, Error) -> BoxFuture<'a, Error>;
pub(super) const REPORTER: Reporter = |call, error| Box::pin(call.fail(error));

/// A future that the compiler can see through, so that awaiting it adds no code.
fn at_once<T>(mut work: impl FnMut() -> T) -> impl Future<Output = T> {
    poll_fn(move |_| Poll::Ready(work()))
}

impl Caller for RustCaller {
    async fn prepare(&mut self, route: &mut Route, cancel: &mut Cancel) -> Result<Request> {
        self.steps.as_ref().map_err(Error::clone)?;
        let client = self.plan.client.clone();
        self.plan = Plan::new(client.clone());
        self.plan.init = object! {};
        // The body of a failure is read so that `Error::body` need not be async.
        route.also_read = Some(Box::new(|response| !response.ok()));
        if !self.particulars.skips_defaults {
            self.plan.apply(&client.defaults, route)?;
            if let Some(add_options) = &client.hooks.dynamic_options {
                add_options(&mut self.plan, route).await?;
            }
        }
        self.describe(route, cancel)
    }

    fn before_send(
        &self,
        request: &mut Request,
        _: &mut Cancel,
    ) -> impl Future<Output = Result<()>> {
        at_once(|| match &self.plan.client.hooks.before_send {
            Some(hook) if !self.particulars.skips_before_send => hook(request),
            _ => Ok(()),
        })
    }

    fn receive(&self, _: &mut Response) -> impl Future<Output = Result<()>> {
        at_once(|| Ok(()))
    }

    fn after_send(&self, response: &Response) -> impl Future<Output = Result<JsValue>> {
        at_once(|| match &self.plan.client.hooks.after_send {
            Some(hook) if !self.particulars.skips_after_send => {
                hook(response).map(|()| JsValue::UNDEFINED)
            }
            _ => Ok(JsValue::UNDEFINED),
        })
    }

    fn notice(&self) -> Option<Notice> {
        let Particulars { method, error_message, error_noun, .. } = &self.particulars;
        self.plan.client.hooks.on_error.as_ref().map(|_| Notice {
            method: method.clone(),
            message: error_message.into(),
            noun: error_noun.into(),
        })
    }

    fn template(&self, notice: &Notice) -> Wait {
        let template = self.plan.client.hooks.template.as_ref();
        Wait::ready(Ok(template
            .map(|template| template(&notice.method, &self.particulars.error_noun))
            .into()))
    }

    fn present(&self, error: Error) -> Error {
        error
    }

    fn handle_error(&self, error: &Error, user_message: &JsValue) -> Wait {
        if let Some(hook) = &self.plan.client.hooks.on_error {
            hook(error, &user_message.text());
        }
        Wait::nothing()
    }

    fn map_error(&self, error: &Error) -> Wait {
        match &self.plan.map_error {
            Some(map) => Wait::ready(Err(map(error.clone()))),
            None => Wait::nothing(),
        }
    }
}
