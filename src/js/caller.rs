//! A JavaScript call's options and hooks, as the pipeline asks for them.

use wasm_bindgen::JsValue;

use super::describe::{self, url_text};
use super::error::to_js;
use super::hook::Hook;
use super::merge::Merged;
use super::parse::{decorate, parser};
use super::request_input::{self, is_request};
use super::settings::{Settings, is_plain};
use super::shared::client_notes;
use super::stages;
use crate::call::{Caller, Notice};
use crate::cancel::Cancel;
use crate::encoding::scan::parts;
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
    fn properties(&self) -> Settings {
        Settings::new(self.client.clone(), &self.client)
    }

    fn uses_defaults(&self) -> bool {
        !Settings::new(self.options.clone(), UNDEFINED).is_off("defaultOptionsUsed")
    }

    pub(super) async fn dynamic_options(&self) -> Result<JsValue> {
        if !self.uses_defaults() {
            return Ok(JsValue::UNDEFINED);
        }
        let options = self.properties().hook("dynamicOptions")?.call(list![]).await?;
        match options.is_undefined() || is_plain(&options) {
            true => Ok(options),
            false => Err(Error::wrong_return("dynamicOptions", "a plain object or undefined")),
        }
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
            settings: Settings::new(values, &inputs.client),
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
        let limit = self.settings.time_limit("totalTimeout")?;
        if let Some(limit) = limit.filter(|_| is_first_connection) {
            cancel.expire_after(limit);
        }
        Ok(merged)
    }

    fn plan(
        &self,
        route: &mut Route,
        merged: &Merged,
        dynamic: &JsValue,
        url: &JsValue,
    ) -> Result<Request> {
        let Self { inputs, settings, .. } = self;
        let base_url = inputs.client.get("baseURL");
        if base_url.is_truthy() {
            route.base_url = url_text(&base_url, "baseURL")?;
        }
        let client = inputs.properties();
        for key in parts("beforeSend afterSend errorHandler errorMsgTemplate", b' ') {
            client.check_hook(key)?;
        }
        route.reading = self.reading;
        stages::install(route, inputs, merged, settings, dynamic)?;
        let (state, parsers) = (self.state.clone(), settings.clone());
        let is_stream = route.reading == Reading::Stream;
        route.also_read = Some(Box::new(move |response| {
            state.is_on("wantsBody")
                || parser(&parsers, response).is_set() && (!is_stream || response.status() >= 400)
        }));
        settings.values.set("URLParams", merged.params.last().unwrap_or(UNDEFINED));
        describe::request(
            &route.base_url,
            &url_text(url, "url")?,
            merged,
            settings,
            &inputs.options,
        )
    }

    fn before_send_context(&self, init: &JsValue) -> JsValue {
        let Self { inputs, settings, .. } = self;
        let context = object! {"url" => &inputs.target, "fetchAPIOptions" => init};
        let copy = |key, default| {
            let mut value = inputs.options.get(key);
            if value.is_undefined() {
                value = settings.values.get(key);
            }
            context.set(key, if value.is_undefined() { default } else { value });
        };
        copy("files", JsValue::UNDEFINED);
        for key in ["data", "URLParams"] {
            copy(key, object! {});
        }
        for key in ["errorMsg", "errorMsgNoun"] {
            copy(key, "".into());
        }
        for key in parts("globalBeforeSend globalAfterSend defaultOptionsUsed", b' ') {
            copy(key, JsValue::TRUE);
        }
        context
    }

    /// One of the client's hooks, all of which `plan` has checked.
    fn hook(&self, key: &'static str) -> Hook {
        self.settings.bind(self.inputs.client.get(key))
    }
}

impl Caller for JsCaller {
    type Answer = Wait;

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
        let mut url = self.inputs.target.clone();
        if is_request(&url) {
            if !self.inputs.options.has("body") {
                let body = request_input::body(&url).await?;
                if body.exists() {
                    merged.own.set("body", &body);
                    merged.own.set("data", self.inputs.options.get("data"));
                }
            }
            url = url.get("url");
        }
        self.plan(route, &merged, &dynamic, &url)
    }

    async fn before_send(&self, request: &mut Request, cancel: &mut Cancel) -> Result<()> {
        let hook = self.hook("beforeSend");
        if !hook.is_set() || self.settings.is_off("globalBeforeSend") {
            return Ok(());
        }
        let context = self.before_send_context(&request.to_init());
        hook.call(list![&context]).await?;
        let mut changed = Merged::new();
        changed.add(&context.get("fetchAPIOptions"), "fetchAPIOptions")?;
        *request = changed.to_request(std::mem::take(&mut request.url))?;
        cancel.watch(request.init.get("signal"))
    }

    async fn receive(&self, response: &mut Response) -> Result<()> {
        let parsed = decorate(response, &self.settings).await;
        self.state.set("response", &response.raw);
        self.state.set("maxSize", response.max_size);
        parsed
    }

    fn after_send(&self, response: &Response) -> Wait {
        match self.settings.is_off("globalAfterSend") {
            true => Wait::nothing(),
            false => self.hook("afterSend").call(list![&response.raw]),
        }
    }

    fn notice(&self) -> Option<Notice> {
        // Two body methods of one call may both fail.
        if !self.hook("errorHandler").is_set() || self.state.is_on("wasReported") {
            return None;
        }
        self.state.set("wasReported", true);
        let values = &self.settings.values;
        let method = values.get("method").as_string().unwrap_or("GET".into()).to_ascii_uppercase();
        Some(Notice { method, message: values.get("errorMsg"), noun: values.get("errorMsgNoun") })
    }

    fn template(&self, notice: &Notice) -> Wait {
        self.hook("errorMsgTemplate")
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
        self.hook("errorHandler").call(list![object! {
            "error" => to_js(error),
            "response" => if response.exists() { &response } else { name("") },
            "userMessage" => user_message,
            "kind" => name(error.kind().as_str()),
        }])
    }

    fn map_error(&self, error: &Error) -> Wait {
        self.settings.bind(self.settings.values.get("mapError")).call(list![to_js(error)])
    }
}
