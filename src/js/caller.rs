//! A JavaScript call's options and hooks, as the pipeline asks for them.

use wasm_bindgen::JsValue;

use super::describe::{self, url_text};
use super::error::to_js;
use super::hook::Hook;
use super::merge::Merged;
use super::parse::{decorate, parser};
use super::request_input::{self, is_request};
use super::settings::{Settings, Type, checked, is_off, is_plain, time_limit};
use super::shared::client_notes;
use super::stages;
use crate::call::{Caller, Notice};
use crate::cancel::Cancel;
use crate::platform::{UNDEFINED, Value, Wait, list, name, object};
use crate::route::{Reading, Route};
use crate::{Error, Request, Response, Result};

/// What a call was given.
#[derive(Clone)]
pub(super) struct Inputs {
    pub(super) client: JsValue,
    target: JsValue,
    options: JsValue,
}

impl Inputs {
    fn uses_defaults(&self) -> bool {
        !is_off(&self.options, "defaultOptionsUsed")
    }

    /// One of the client's own hooks.
    fn hook(&self, key: &'static str) -> Hook {
        Hook::new(self.client.get(key), &self.client)
    }

    pub(super) fn dynamic_options(&self) -> impl Future<Output = Result<JsValue>> {
        let started = match self
            .uses_defaults()
            .then(|| checked(&self.client, "dynamicOptions", Type::Function))
        {
            Some(Ok(function)) => Hook::new(function, &self.client).call(list![]),
            Some(refused) => Wait::ready(refused),
            None => Wait::nothing(),
        };
        started.map(|options| match options? {
            options if options.is_undefined() || is_plain(&options) => Ok(options),
            _ => Err(Error::wrong_return("dynamicOptions", "a plain object or undefined")),
        })
    }

    /// The client's defaults, then `dynamic`, then a `Request`'s own settings, then the call's.
    pub(super) fn merge(&self, dynamic: &JsValue) -> Result<Merged> {
        let mut merged = Merged::new();
        if self.uses_defaults() {
            merged.add(&self.client.get("defaultOptions"), "defaultOptions")?;
            merged.add(dynamic, "")?;
        }
        if client_notes(&self.client).is_on("isAnonymous") {
            merged.own.set("auth", UNDEFINED);
        }
        if is_request(&self.target) {
            merged.add(&request_input::options(&self.target), "")?;
        }
        merged.add(&self.options, "options")?;
        Ok(merged)
    }
}

pub(super) struct JsCaller {
    /// The object that the call's methods share. It outlives the call, and keeps its `settings`,
    /// its `response` and the `kind` of its failure for them.
    pub(super) state: JsValue,
    inputs: Inputs,
    reading: Reading,
    settings: Settings,
}

impl JsCaller {
    pub(super) fn new(state: &JsValue, reading: Reading) -> Self {
        let inputs = Inputs {
            client: state.get("client"),
            target: state.get("url"),
            options: state.get("options"),
        };
        // Until the options are merged, the call's own say how to report a failure.
        let values = Some(state.get("settings"))
            .filter(Value::exists)
            .unwrap_or_else(|| inputs.options.clone());
        Self {
            state: state.clone(),
            settings: Settings { values, client: inputs.client.clone() },
            inputs,
            reading,
        }
    }

    /// Merges, and starts to follow the signal and the total timeout.
    fn merge(
        &mut self,
        dynamic: &JsValue,
        cancel: &mut Cancel,
        is_first_connection: bool,
    ) -> Result<Merged> {
        let merged = self.inputs.merge(dynamic)?;
        self.settings.values = merged.own.clone();
        self.state.set("settings", &merged.own);
        cancel.watch(merged.init.get("signal"))?;
        if merged.has_controls
            && let Some(limit) = time_limit(&checked(&merged.own, "totalTimeout", Type::Number)?)
            && is_first_connection
        {
            cancel.expire_after(limit);
        }
        Ok(merged)
    }

    #[inline(never)]
    fn plan(&self, route: &mut Route, merged: &Merged, dynamic: &JsValue) -> Result<Request> {
        let Self { inputs, settings, .. } = self;
        let base_url = inputs.client.get("baseURL");
        if base_url.is_truthy() {
            route.base_url = url_text(&base_url, "baseURL")?;
        }
        for key in &["beforeSend", "afterSend", "errorHandler", "errorMsgTemplate"] {
            checked(&inputs.client, key, Type::Function)?;
        }
        route.reading = self.reading;
        if stages::are_wanted(&inputs.client, merged) {
            stages::install(route, inputs, merged, dynamic)?;
        }
        let (state, options) = (self.state.clone(), merged.own.clone());
        let is_stream = route.reading == Reading::Stream;
        route.also_read = Some(Box::new(move |response| {
            state.is_on("wantsBody")
                || parser(&options, response).is_function()
                    && (!is_stream || response.status() >= 400)
        }));
        if let Some(params) = merged.params.last() {
            settings.values.set("URLParams", params);
        }
        let target = &inputs.target;
        let url = if is_request(target) { target.text_at("url") } else { url_text(target, "url")? };
        describe::request(&route.base_url, url, merged, settings, &inputs.options)
    }

    #[inline(never)]
    fn before_send_context(&self, request: &Request) -> JsValue {
        let Self { inputs, settings, .. } = self;
        let context = object! {"url" => &inputs.target, "fetchAPIOptions" => request.to_init()};
        let copy = |key, default| {
            let mut value = inputs.options.get(key);
            if value.is_undefined() {
                value = settings.values.get(key);
            }
            context.set(key, if value.is_undefined() { default } else { value });
        };
        copy("files", JsValue::UNDEFINED);
        copy("data", object! {});
        copy("URLParams", object! {});
        copy("errorMsg", name("").clone());
        copy("errorMsgNoun", name("").clone());
        copy("globalBeforeSend", JsValue::TRUE);
        copy("globalAfterSend", JsValue::TRUE);
        copy("defaultOptionsUsed", JsValue::TRUE);
        context
    }
}

/// Makes `request` what `beforeSend` left in its `context`.
#[inline(never)]
fn take_changes(context: &JsValue, request: &mut Request, cancel: &mut Cancel) -> Result<()> {
    let mut changed = Merged::new();
    changed.add(&context.get("fetchAPIOptions"), "fetchAPIOptions")?;
    *request = changed.to_request(std::mem::take(&mut request.url))?;
    cancel.watch(request.init.get("signal"))
}

impl Caller for JsCaller {
    async fn prepare(&mut self, route: &mut Route, cancel: &mut Cancel) -> Result<Request> {
        self.state.set("response", UNDEFINED);
        let is_first_connection = !self.state.has("settings");
        // Merged once before `dynamicOptions` too, so that an abort need not wait for it.
        let mut merged = self.merge(UNDEFINED, cancel, is_first_connection)?;
        let dynamic = self.inputs.dynamic_options().await?;
        if dynamic.exists() {
            if is_first_connection && dynamic.has("totalTimeout") {
                cancel.lift_deadline();
            }
            merged = self.merge(&dynamic, cancel, is_first_connection)?;
        }
        let Inputs { target, options, .. } = &self.inputs;
        if is_request(target) && !options.has("body") {
            let body = request_input::body(target).await?;
            if body.exists() {
                merged.own.set("body", body);
                merged.own.set("data", options.get("data"));
            }
        }
        self.plan(route, &merged, &dynamic)
    }

    fn before_send(
        &self,
        request: &mut Request,
        cancel: &mut Cancel,
    ) -> impl Future<Output = Result<()>> {
        let hook = self.inputs.hook("beforeSend");
        let (mut context, mut started) = (JsValue::UNDEFINED, Wait::nothing());
        if hook.is_set() && !is_off(&self.settings.values, "globalBeforeSend") {
            context = self.before_send_context(request);
            started = hook.call(list![&context]);
        }
        started.map(move |outcome| {
            outcome?;
            if context.exists() { take_changes(&context, request, cancel) } else { Ok(()) }
        })
    }

    async fn receive(&self, response: &mut Response) -> Result<()> {
        let parsed = decorate(response, &self.settings).await;
        self.state.set("response", &response.raw);
        self.state.set("maxSize", response.max_size);
        parsed
    }

    fn after_send(&self, response: &Response) -> impl Future<Output = Result<JsValue>> {
        let hook = self.inputs.hook("afterSend");
        match hook.is_set() && !is_off(&self.settings.values, "globalAfterSend") {
            true => hook.call(list![&response.raw]),
            false => Wait::nothing(),
        }
    }

    fn notice(&self) -> Option<Notice> {
        // Two body methods of one call may both fail.
        if !self.inputs.hook("errorHandler").is_set() || self.state.is_on("wasReported") {
            return None;
        }
        self.state.set("wasReported", true);
        let values = &self.settings.values;
        let method = values.get("method").as_string().unwrap_or("GET".into()).to_ascii_uppercase();
        Some(Notice { method, message: values.get("errorMsg"), noun: values.get("errorMsgNoun") })
    }

    fn template(&self, notice: &Notice) -> Wait {
        self.inputs
            .hook("errorMsgTemplate")
            .call(list![object! { "method" => &notice.method, "errorMsgNoun" => &notice.noun }])
    }

    fn present(&self, error: Error) -> Error {
        if let Some(response) = error.response() {
            self.state.set("response", &response.raw);
        }
        Error::thrown(error.kind(), to_js(&error))
    }

    fn handle_error(&self, error: &Error, user_message: &JsValue) -> Wait {
        let response = self.state.get("response");
        self.inputs.hook("errorHandler").call(list![object! {
            "error" => to_js(error),
            "response" => if response.exists() { &response } else { name("") },
            "userMessage" => user_message,
            "kind" => name(error.kind().as_str()),
        }])
    }

    fn map_error(&self, error: &Error) -> Wait {
        self.settings.call("mapError", list![to_js(error)])
    }
}
