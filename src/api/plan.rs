//! Turns a Rust request's options into what the pipeline needs.

use std::rc::Rc;

use wasm_bindgen::JsValue;

use super::client::Client;
use super::options::Steps;
use crate::call::{Caller, Notice};
use crate::cancel::Cancel;
use crate::encoding::{Draft, JsonText, path_params, url};
use crate::platform::{Value, Wait, object};
use crate::route::{Reading, Route, Stage};
use crate::{Error, Headers, QueryFormat, Request, Response, Result};

type PathParams = Vec<(String, String)>;
type Deadline = (f64, fn(&mut Cancel, f64));

/// The merged options. Function pointers stand where a direct call would link an unused feature.
#[derive(Default)]
pub(super) struct Plan {
    pub(super) client: Rc<Client>,
    pub(super) headers: Headers,
    pub(super) init: JsValue,
    pub(super) params: Vec<Rc<String>>,
    pub(super) data: Option<Rc<String>>,
    pub(super) body: JsValue,
    pub(super) files: Option<Vec<(String, JsValue)>>,
    pub(super) format: QueryFormat,
    path_params: PathParams,
    fill_path: Option<fn(&str, &PathParams) -> Result<String>>,
    pub(super) watch: Option<fn(&mut Cancel, JsValue) -> Result<()>>,
    pub(super) deadline: Option<Deadline>,
    pub(super) map_error: Option<Rc<dyn Fn(Error) -> Error>>,
}

impl Plan {
    pub(super) fn add_path_param(&mut self, param: (String, String)) {
        self.path_params.push(param);
        self.fill_path = Some(|url, params| {
            path_params::fill(url, &|wanted| {
                let param = params.iter().rfind(|(name, _)| name == wanted);
                Ok(param.map(|(_, value)| value.clone()).unwrap_or_default())
            })
        });
    }

    fn apply(&mut self, steps: &Steps, route: &mut Route) -> Result<()> {
        steps.iter().try_for_each(|step| step(self, route))
    }

    fn encode(&mut self, method: &str, url: &str) -> Result<Request> {
        let mut url = url::join(&self.client.hooks.base_url, url)?;
        if let Some(fill) = self.fill_path {
            url = fill(&url, &self.path_params)?;
        }
        let headers = std::mem::take(&mut self.headers);
        let mut request = Request::new(method, url, headers, self.body.clone(), self.init.clone())?;
        let params: Vec<_> = self.params.iter().map(|json| JsonText(json)).collect();
        let data = self.data.as_ref().map(|json| JsonText(json));
        let (files, format) = (self.files.as_deref(), self.format);
        Draft { params: &params, data: data.as_ref(), files, format, write_query: None }
            .encode(&mut request)?;
        Ok(request)
    }
}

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
        Self { particulars, steps, plan: Plan { client, ..Plan::default() } }
    }
}

impl Caller for RustCaller {
    async fn prepare(&mut self, route: &mut Route, cancel: &mut Cancel) -> Result<Request> {
        let Self { particulars, steps, plan } = self;
        let steps = steps.as_ref().map_err(Error::clone)?;
        let client = plan.client.clone();
        *plan = Plan { client: client.clone(), init: object! {}, ..Plan::default() };
        if !particulars.skips_defaults {
            plan.apply(&client.defaults, route)?;
            if let Some(dynamic) = &client.hooks.dynamic_options {
                plan.apply(&dynamic().await?.into_steps()?, route)?;
            }
        }
        if client.hooks.is_anonymous {
            route.remove(Stage::Auth);
        }
        plan.apply(steps, route)?;

        route.base_url.clone_from(&client.hooks.base_url);
        route.reading = particulars.reading;
        // The body of a failure is read so that `Error::body` need not be async.
        let reads_any_body = particulars.reads_any_body;
        route.also_read =
            Some(Box::new(move |response| reads_any_body || response.status() >= 300));
        if let Some(watch) = plan.watch {
            watch(cancel, plan.init.get("signal"))?;
        }
        if let Some((limit, expire_after)) = plan.deadline {
            expire_after(cancel, limit);
        }
        plan.encode(&particulars.method, &particulars.url)
    }

    async fn before_send(&self, request: &mut Request, _: &mut Cancel) -> Result<()> {
        match &self.plan.client.hooks.before_send {
            Some(hook) if !self.particulars.skips_before_send => hook(request),
            _ => Ok(()),
        }
    }

    async fn receive(&self, _: &mut Response) -> Result<()> {
        Ok(())
    }

    fn after_send(&self, response: &Response) -> Wait {
        match &self.plan.client.hooks.after_send {
            Some(hook) if !self.particulars.skips_after_send => {
                Wait::ready(hook(response).map(|()| JsValue::UNDEFINED))
            }
            _ => Wait::nothing(),
        }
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
