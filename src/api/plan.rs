//! Turns a Rust request's options into what the pipeline needs.

use std::future::{Ready, ready};
use std::mem::take;
use std::rc::Rc;

use wasm_bindgen::JsValue;

use super::client::Client;
use super::options::Steps;
use crate::call::{Call, Caller, Notice};
use crate::cancel::Cancel;
use crate::encoding::{Draft, JsonText, encode_json, path_params};
use crate::platform::{Value, object};
use crate::route::{Reading, Route};
use crate::{BoxFuture, Error, Headers, QueryFormat, Request, Response, Result};

type PathParams = Vec<(String, String)>;
pub(super) type Encoder = fn(&Plan, &mut Request) -> Result<()>;
type Deadline = (f64, fn(&mut Cancel, f64));

/// The merged options. Function pointers stand where a direct call would link an unused feature.
pub(super) struct Plan {
    pub(super) client: Rc<Client>,
    pub(super) headers: Headers,
    pub(super) init: JsValue,
    pub(super) params: Vec<Rc<String>>,
    pub(super) data: Option<Rc<String>>,
    pub(super) body: JsValue,
    pub(super) files: Option<Vec<(String, JsValue)>>,
    pub(super) format: QueryFormat,
    full_encoder: Option<Encoder>,
    path_params: PathParams,
    fill_path: Option<fn(&str, &PathParams) -> Result<String>>,
    pub(super) watch: Option<fn(&mut Cancel, JsValue) -> Result<()>>,
    pub(super) deadline: Option<Deadline>,
    pub(super) is_success: Option<Rc<dyn Fn(u16) -> bool>>,
    pub(super) reporter: Option<Reporter>,
    pub(super) map_error: Option<Rc<dyn Fn(Error) -> Error>>,
}

impl Plan {
    #[inline(never)]
    fn new(client: Rc<Client>) -> Self {
        Self {
            client,
            headers: Headers::default(),
            init: JsValue::UNDEFINED,
            params: Vec::new(),
            data: None,
            body: JsValue::UNDEFINED,
            files: None,
            format: QueryFormat::Json,
            full_encoder: None,
            path_params: Vec::new(),
            fill_path: None,
            watch: None,
            deadline: None,
            is_success: None,
            reporter: None,
            map_error: None,
        }
    }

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

    /// Called by whatever can make the request more than a JSON body.
    pub(super) fn use_full_encoder(&mut self) {
        self.full_encoder = Some(Self::encode_fully);
    }

    pub(super) fn encode_fully(&self, request: &mut Request) -> Result<()> {
        let params: Vec<_> = self.params.iter().map(|json| JsonText(json)).collect();
        let data = self.data.as_ref().map(|json| JsonText(json));
        let (files, format) = (self.files.as_deref(), self.format);
        Draft { params: &params, data: data.as_ref(), files, format, write_query: None }
            .encode(request)
    }

    fn encode(&mut self, particulars: &Particulars) -> Result<Request> {
        let mut url = match &self.client.hooks.base_url {
            Some((base, join)) => join(base, &particulars.url)?,
            None => particulars.url.clone(),
        };
        if let Some(fill) = self.fill_path {
            url = fill(&url, &self.path_params)?;
        }
        let (headers, body, init) =
            (take(&mut self.headers), take(&mut self.body), take(&mut self.init));
        let mut request = Request::new(&particulars.method, url, headers, body, init)?;
        match (self.full_encoder.or(particulars.full_encoder), &self.data) {
            (Some(encode), _) => encode(self, &mut request)?,
            (None, Some(json)) => encode_json(&JsonText(json), &mut request)?,
            (None, None) => {}
        }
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
    /// Set unless the method is known to send its data as the body.
    pub(super) full_encoder: Option<Encoder>,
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
}

/// Only an app with a hook for failures links the code that calls one.
pub(super) type Reporter = for<'a> fn(&'a mut Call<RustCaller>, Error) -> BoxFuture<'a, Error>;
pub(super) const REPORTER: Reporter = |call, error| Box::pin(call.fail(error));

impl Caller for RustCaller {
    type Answer = Ready<Result<JsValue>>;

    async fn prepare(&mut self, route: &mut Route, cancel: &mut Cancel) -> Result<Request> {
        let Self { particulars, steps, plan } = self;
        let steps = steps.as_ref().map_err(Error::clone)?;
        let client = plan.client.clone();
        *plan = Plan::new(client.clone());
        plan.init = object! {};
        if !particulars.skips_defaults {
            plan.apply(&client.defaults, route)?;
            if let Some(dynamic) = &client.hooks.dynamic_options {
                plan.apply(&dynamic().await?.into_steps()?, route)?;
            }
        }
        if let Some(adjust) = client.hooks.after_defaults {
            adjust(route);
        }
        plan.apply(steps, route)?;

        if let Some((base, _)) = &client.hooks.base_url {
            route.base_url.clone_from(base);
        }
        route.reading = particulars.reading;
        // The body of a failure is read so that `Error::body` need not be async.
        let (reads_any_body, is_success) = (particulars.reads_any_body, plan.is_success.take());
        route.also_read = Some(Box::new(move |response| {
            reads_any_body
                || !is_success
                    .as_ref()
                    .map_or(response.ok(), |is_success| is_success(response.status()))
        }));
        if let Some(watch) = plan.watch {
            watch(cancel, plan.init.get("signal"))?;
        }
        if let Some((limit, expire_after)) = plan.deadline {
            expire_after(cancel, limit);
        }
        plan.encode(particulars)
    }

    fn before_send(
        &self,
        request: &mut Request,
        _: &mut Cancel,
    ) -> impl Future<Output = Result<()>> {
        ready(match &self.plan.client.hooks.before_send {
            Some(hook) if !self.particulars.skips_before_send => hook(request),
            _ => Ok(()),
        })
    }

    fn receive(&self, _: &mut Response) -> impl Future<Output = Result<()>> {
        ready(Ok(()))
    }

    fn after_send(&self, response: &Response) -> Self::Answer {
        match &self.plan.client.hooks.after_send {
            Some(hook) if !self.particulars.skips_after_send => {
                ready(hook(response).map(|()| JsValue::UNDEFINED))
            }
            _ => ready(Ok(JsValue::UNDEFINED)),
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

    fn template(&self, notice: &Notice) -> Self::Answer {
        let template = self.plan.client.hooks.template.as_ref();
        ready(Ok(template
            .map(|template| template(&notice.method, &self.particulars.error_noun))
            .into()))
    }

    fn present(&self, error: Error) -> Error {
        error
    }

    fn handle_error(&self, error: &Error, user_message: &JsValue) -> Self::Answer {
        if let Some(hook) = &self.plan.client.hooks.on_error {
            hook(error, &user_message.text());
        }
        ready(Ok(JsValue::UNDEFINED))
    }

    fn map_error(&self, error: &Error) -> Self::Answer {
        match &self.plan.map_error {
            Some(map) => ready(Err(map(error.clone()))),
            None => ready(Ok(JsValue::UNDEFINED)),
        }
    }
}
