//! A JavaScript call's options and hooks, as the pipeline asks for them.

use wasm_bindgen::JsValue;

use super::describe::{self, url_text};
use super::error::{settle, to_js};
use super::hook::{Hook, wrong_return};
use super::merge::Merged;
use super::parse::{decorate, parser};
use super::request_input::{self, is_request};
use super::settings::{Settings, is_plain};
use super::shared::client_notes;
use super::stages;
use crate::call::{Caller, Notice};
use crate::cancel::Cancel;
use crate::platform::{UNDEFINED, Value, name, object, to_text};
use crate::route::{Reading, Route};
use crate::{Error, ErrorKind, Request, Response, Result};

/// What a call was given.
#[derive(Clone)]
pub(super) struct Inputs {
    pub(super) client: JsValue,
    target: JsValue,
    options: JsValue,
}

impl Inputs {
    fn hook(&self, key: &'static str) -> Result<Hook> {
        Settings::new(self.client.clone(), &self.client).hook(key)
    }

    fn uses_defaults(&self) -> bool {
        !Settings::new(self.options.clone(), UNDEFINED).is_off("defaultOptionsUsed")
    }

    pub(super) async fn dynamic_options(&self) -> Result<JsValue> {
        if !self.uses_defaults() {
            return Ok(JsValue::UNDEFINED);
        }
        let options = self.hook("dynamicOptions")?.call(&[]).await?;
        match options.is_undefined() || is_plain(&options) {
            true => Ok(options),
            false => Err(wrong_return("dynamicOptions", "a plain object or undefined")),
        }
    }

    /// The client's defaults, then `dynamic`, then a `Request`'s own settings, then the call's.
    pub(super) fn merge(&self, dynamic: &JsValue) -> Result<Merged> {
        let mut merged = Merged::new();
        if self.uses_defaults() {
            merged.add(&self.client.get("defaultOptions"), "defaultOptions")?;
            merged.add(dynamic, "")?;
        }
        if client_notes(&self.client).get("isAnonymous").is_truthy() {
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
    fn merge(&mut self, dynamic: &JsValue, cancel: &mut Cancel) -> Result<Merged> {
        let merged = self.inputs.merge(dynamic)?;
        self.settings.values = merged.own.clone();
        self.state.set("settings", &merged.own);
        cancel.watch(merged.init.get("signal"))?;
        if let Some(limit) = self.settings.time_limit("totalTimeout")? {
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
        for key in ["afterSend", "errorHandler", "errorMsgTemplate"] {
            inputs.hook(key)?;
        }
        route.reading = self.reading;
        stages::install(route, inputs, merged, settings, dynamic)?;
        let (state, parsers) = (self.state.clone(), settings.clone());
        let is_stream = route.reading == Reading::Stream;
        route.also_read = Some(Box::new(move |response| {
            state.get("wantsBody").is_truthy()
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
        let context = object(&[("url", &inputs.target), ("fetchAPIOptions", init)]);
        let (nothing, empty) = (name("").clone(), || object(&[]));
        let defaults = [
            ("data", empty()),
            ("URLParams", empty()),
            ("files", JsValue::UNDEFINED),
            ("errorMsg", nothing.clone()),
            ("errorMsgNoun", nothing),
            ("globalBeforeSend", JsValue::TRUE),
            ("globalAfterSend", JsValue::TRUE),
            ("defaultOptionsUsed", JsValue::TRUE),
        ];
        for (key, default) in &defaults {
            let values = [inputs.options.get(key), settings.values.get(key)];
            context.set(key, values.iter().find(|value| !value.is_undefined()).unwrap_or(default));
        }
        context
    }

    /// The error as it will be thrown, made once for the handler and the caller.
    fn settled(&self, error: &Error) -> Error {
        let known = self.state.get("error");
        if known.exists() {
            return Error::thrown(error.kind(), known);
        }
        if let Some(response) = error.response() {
            self.state.set("response", &response.raw);
        }
        let error = settle(error);
        self.state.set("error", &to_js(&error));
        error
    }
}

impl Caller for JsCaller {
    async fn prepare(&mut self, route: &mut Route, cancel: &mut Cancel) -> Result<Request> {
        self.state.set("response", UNDEFINED);
        // Merged once before `dynamicOptions` too, so that an abort need not wait for it.
        let mut merged = self.merge(UNDEFINED, cancel)?;
        let dynamic = self.inputs.dynamic_options().await?;
        if dynamic.exists() {
            merged = self.merge(&dynamic, cancel)?;
        }
        let mut url = self.inputs.target.clone();
        if is_request(&url) {
            if !self.inputs.options.get("body").exists() {
                let body = request_input::body(&url).await?;
                if body.exists() {
                    merged.own.set("body", &body);
                    merged.own.set("data", &self.inputs.options.get("data"));
                }
            }
            url = url.get("url");
        }
        self.plan(route, &merged, &dynamic, &url)
    }

    async fn before_send(&self, request: &mut Request, cancel: &mut Cancel) -> Result<()> {
        let hook = self.inputs.hook("beforeSend")?;
        if !hook.is_set() || self.settings.is_off("globalBeforeSend") {
            return Ok(());
        }
        let context = self.before_send_context(&request.to_init());
        hook.call(&[&context]).await?;
        let mut changed = Merged::new();
        changed.add(&context.get("fetchAPIOptions"), "fetchAPIOptions")?;
        *request = changed.to_request(std::mem::take(&mut request.url))?;
        cancel.watch(request.init.get("signal"))
    }

    async fn receive(&self, response: &mut Response) -> Result<()> {
        let parsed = decorate(response, &self.settings).await;
        self.state.set("response", &response.raw);
        self.state.set("maxSize", &response.max_size.into());
        parsed
    }

    async fn after_send(&self, response: &Response) -> Result<()> {
        if !self.settings.is_off("globalAfterSend") {
            self.inputs.hook("afterSend")?.call(&[&response.raw]).await?;
        }
        Ok(())
    }

    fn notice(&self) -> Notice {
        let text = |key| {
            let value = self.settings.values.get(key);
            if value.is_truthy() { to_text(&value).unwrap_or_default() } else { String::new() }
        };
        let method = Some(text("method")).filter(|method| !method.is_empty());
        let method = method.map_or("GET".into(), |method| method.to_ascii_uppercase());
        Notice { method, message: text("errorMsg"), noun: text("errorMsgNoun") }
    }

    async fn template(&self, notice: &Notice) -> Result<Option<String>> {
        let template = self.inputs.hook("errorMsgTemplate")?;
        if !template.is_set() || !self.inputs.hook("errorHandler")?.is_set() {
            return Ok(None);
        }
        let context = object(&[
            ("method", &notice.method.as_str().into()),
            ("errorMsgNoun", &self.settings.values.get("errorMsgNoun")),
        ]);
        let message = template.call(&[&context]).await?;
        self.state.set("userMessage", &message);
        Ok(Some(message.text()))
    }

    async fn handle_error(&self, error: &Error, user_message: &str) -> Result<()> {
        let thrown = to_js(&self.settled(error));
        let response = self.state.get("response");
        // A message that is no string, such as an element to render, goes on as it is.
        let given = [
            self.settings.values.get("errorMsg"),
            self.state.get("userMessage"),
            user_message.into(),
        ];
        let context = object(&[
            ("error", &thrown),
            ("response", if response.exists() { &response } else { name("") }),
            ("userMessage", given.iter().find(|message| message.is_truthy()).unwrap_or(name(""))),
            ("kind", name(error.kind().as_str())),
        ]);
        self.inputs.hook("errorHandler")?.call(&[&context]).await.map(drop)
    }

    async fn map_error(&self, error: Error) -> Error {
        let error = self.settled(&error);
        self.state.set("error", UNDEFINED);
        let map = self.settings.bind(self.settings.values.get("mapError"));
        match map.call(&[&to_js(&error)]).await {
            Ok(mapped) if mapped.is_undefined() => error,
            Ok(mapped) => Error::thrown(error.kind(), mapped),
            Err(thrown) => thrown.with_kind(ErrorKind::Callback),
        }
    }
}
