//! A JavaScript call's options and hooks, as the pipeline asks for them.

use std::rc::Rc;
use std::time::Duration;

use serde::Serialize;
use wasm_bindgen::JsValue;

use super::client::FarFetch;
use super::describe::{self, url_text};
use super::hook::{AsIs, Hook, to_record};
use super::inputs::Inputs;
use super::options::{Key, Merged, habits, request_input};
use super::parse::{Parsers, decorate};
use super::report;
use super::shell::CallState;
use crate::host::web::error::{OrThrown, wrong_return};
use crate::host::web::init::for_fetch;
use crate::host::web::signal::Follower;
use crate::host::web::value::{exists, get};
use crate::host::{self, Sender};
use crate::middleware::{SendByHost, Timeout};
use crate::model::{Body, Cancel, SizeLimit, TimeLimit, milliseconds};
use crate::pipeline::{Caller, Place, Prepared, Reader, Reading, Stages, StatusCheck};
use crate::{Error, Request, Response, Result};

/// Which of the class's methods made the call.
#[derive(Clone)]
#[cfg_attr(not(feature = "js"), expect(dead_code))]
pub(super) enum Purpose {
    Call,
    /// It stands in for `fetch`.
    Fetch,
    Stream,
    Upload(JsValue),
    CancelUpload,
}

pub(super) struct JsCaller {
    pub(super) state: CallState,
    pub(super) inputs: Inputs,
    pub(super) purpose: Purpose,
    pub(super) merged: Merged,
    pub(super) parsers: Parsers,
    follower: Option<Follower>,
    /// The total timeout, and when it started.
    deadline: Option<(TimeLimit, Duration)>,
    /// Whether this is a stream's second connection, or a later one.
    has_connected: bool,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct BeforeSendContext {
    url: AsIs,
    #[serde(rename = "fetchAPIOptions")]
    fetch_api_options: AsIs,
    files: AsIs,
    data: AsIs,
    #[serde(rename = "URLParams")]
    url_params: AsIs,
    error_msg: AsIs,
    error_msg_noun: AsIs,
    global_before_send: AsIs,
    global_after_send: AsIs,
    default_options_used: AsIs,
}

impl JsCaller {
    pub(super) fn new(client: FarFetch, state: CallState, purpose: Purpose) -> Self {
        let is_upload = matches!(purpose, Purpose::Upload(_));
        let inputs = Inputs {
            client: Rc::new(client),
            target: state.url(),
            options: state.options(),
            is_upload,
        };
        let (merged, parsers) = (Merged::default(), Parsers::default());
        Self {
            state,
            inputs,
            purpose,
            merged,
            parsers,
            follower: None,
            deadline: None,
            has_connected: false,
        }
    }

    /// What hooks get as `this`.
    pub(super) fn this(&self) -> &JsValue {
        &self.inputs.client.client
    }

    pub(super) fn base_url(&self) -> Result<String> {
        let base_url = &self.inputs.client.base_url;
        if base_url.is_truthy() { url_text(base_url, "baseURL") } else { Ok(String::new()) }
    }

    /// Merges, and starts to follow the signal and the total timeout.
    fn merge(&mut self, dynamic: &JsValue, cancel: &Cancel) -> Result<()> {
        self.merged = self.inputs.merge(dynamic)?;
        match self.purpose {
            Purpose::Upload(_) => self.merged.set(Key::Method, "POST".into()),
            Purpose::CancelUpload => self.merged.set(Key::Method, "DELETE".into()),
            _ => {}
        }
        report::remember(&self.merged, &self.state);
        self.follow(self.merged.signal(), cancel)?;
        let limit = self.merged.get(Key::TotalTimeout).time_limit()?;
        let duration = |limit: Option<TimeLimit>| limit.map(|limit| limit.duration);
        if !self.has_connected && duration(limit) != duration(self.deadline.map(|(limit, _)| limit))
        {
            cancel.lift_deadline();
            limit.inspect(|limit| cancel.expire_after(*limit));
            self.deadline = limit.map(|limit| (limit, host::now()));
        }
        Ok(())
    }

    fn follow(&mut self, signal: Option<JsValue>, cancel: &Cancel) -> Result<()> {
        self.follower = signal.map(|signal| Follower::new(&signal, cancel)).transpose()?;
        Ok(())
    }

    /// That of a `Request`, unless the call has its own.
    async fn take_request_body(&mut self) -> Result<()> {
        let Inputs { target, options, .. } = &self.inputs;
        let sources = [options, target]
            .into_iter()
            .filter(|source| source.is_object() && !super::options::is_plain(source));
        for request in sources.filter_map(request_input::as_request) {
            if !exists(&self.merged.own(Key::Body))
                && let Some(body) = request_input::body(request).await?
            {
                self.merged.set(Key::Body, body);
                self.merged.set(Key::Data, self.merged.own(Key::Data));
                break;
            }
        }
        Ok(())
    }

    fn describe(&mut self) -> Result<Prepared> {
        let (merged, client) = (&self.merged, &self.inputs.client);
        client.mistake.clone().map_or(Ok(()), Err)?;
        merged.get(Key::MapError).function()?;
        let sender = Sender { fetch: merged.get(Key::Fetch).function()? };
        if !matches!(self.purpose, Purpose::Fetch) {
            let has_reader = client.before_send.is_some() || sender.fetch.is_some();
            habits::check(merged, has_reader || !merged.middleware.is_empty())?;
        }
        let mut stages = Stages::default();
        stages.set(Place::Send, SendByHost(sender));
        if let Some(limit) = merged.get(Key::Timeout).time_limit()? {
            stages.set(Place::Timeout, Timeout(limit));
        }
        let reading = match self.purpose {
            Purpose::Fetch => Reading::Never,
            Purpose::Stream => Reading::Stream,
            _ => Reading::Parsed,
        };
        let limit =
            merged.get(Key::MaxResponseSize).size_limit(SizeLimit::DEFAULT_RESPONSE_BYTES)?;
        let (mut reader, state) = (Reader::new(reading, limit), self.state.clone());
        reader.also_read(move |_| state.wants_body());
        let status_check = merged.get(Key::ValidateStatus).hook(self.this())?.map(status_check);

        let url = match request_input::as_request(&self.inputs.target) {
            Some(request) => url_text(&request.url().or_usage()?, "url")?,
            None => url_text(&self.inputs.target, "url")?,
        };
        let request = describe::request(&self.base_url()?, &url, merged, self.this())?;
        Ok(Prepared { request, stages, reader, status_check, pending: None })
    }

    fn before_send_context(&self, request: &Request) -> JsValue {
        let merged = &self.merged;
        let or = |key, default: JsValue| {
            let given = [merged.own(key), merged.get(key).value]
                .into_iter()
                .find(|value| !value.is_undefined());
            AsIs(given.unwrap_or(default))
        };
        let empty = || JsValue::from(js_sys::Object::new());
        to_record(&BeforeSendContext {
            url: AsIs(self.inputs.target.clone()),
            fetch_api_options: AsIs(for_fetch(request).into()),
            files: or(Key::Files, JsValue::UNDEFINED),
            data: or(Key::Data, empty()),
            url_params: or(Key::UrlParams, merged.params.last().cloned().unwrap_or_else(empty)),
            error_msg: or(Key::ErrorMsg, "".into()),
            error_msg_noun: or(Key::ErrorMsgNoun, "".into()),
            global_before_send: or(Key::GlobalBeforeSend, JsValue::TRUE),
            global_after_send: or(Key::GlobalAfterSend, JsValue::TRUE),
            default_options_used: or(Key::DefaultOptionsUsed, JsValue::TRUE),
        })
    }

    /// Leaves with the call what its body methods and `abort()` will need.
    fn hand_over(&self, response: &Response) {
        self.state.set_response(response.head.raw());
        match &response.body {
            Body::Buffered(bytes) => self.state.set_bytes(bytes.array()),
            Body::Wire(wire) => {
                wire.controller().into_iter().for_each(|it| self.state.set_controller(it))
            }
            _ => {}
        }
        let Some(request) = &response.request else { return };
        // A body method that is called after the call has ended is no part of its time.
        let deadline = self.deadline.filter(|_| self.state.wants_body());
        let left =
            deadline.map(|(limit, start)| (start + limit.duration).saturating_sub(host::now()));
        self.state.set_sequel(
            &request.method,
            &request.url,
            request.attempts,
            response.limit.bytes as f64,
            self.follower.as_ref().map(Follower::signal).unwrap_or_default(),
            deadline.map(|(limit, _)| milliseconds(limit.duration)),
            left.map(milliseconds),
        );
    }
}

fn status_check(validate: Hook) -> StatusCheck {
    Rc::new(move |status| {
        let answer = validate.call(&[&status.into()]);
        Box::pin(async {
            answer.await?.as_bool().ok_or_else(|| wrong_return("validateStatus", "a boolean"))
        })
    })
}

impl Caller for JsCaller {
    async fn prepare(&mut self, cancel: &Cancel) -> Result<Prepared> {
        if self.has_connected {
            self.state.set_response(&JsValue::UNDEFINED);
            self.inputs.refresh_client();
        }
        // Merged once before `dynamicOptions` too, so that an abort need not wait for it.
        let mut dynamic = JsValue::UNDEFINED;
        self.merge(&dynamic, cancel)?;
        if self.inputs.has_dynamic_options() {
            dynamic = self.inputs.dynamic_options().await?;
            self.inputs.refresh_client();
            if !dynamic.is_undefined() {
                self.merge(&dynamic, cancel)?;
            }
        }
        self.has_connected = true;
        self.take_request_body().await?;
        let prepared = self.describe()?;
        #[cfg(feature = "js")]
        return super::full::add_features(self, prepared, &dynamic);
        #[cfg(not(feature = "js"))]
        self.merged.beyond_core().map_or(Ok(prepared), |key| {
            Err(Error::usage(format!(
                "`{}` is not in far-fetch-wasm/core. Import far-fetch-wasm",
                key.name()
            )))
        })
    }

    async fn before_send(&mut self, request: &mut Request, cancel: &Cancel) -> Result<()> {
        let client = &self.inputs.client;
        let hook = client.hook(&client.before_send);
        let Some(hook) = hook.filter(|_| !self.merged.get(Key::GlobalBeforeSend).is_turned_off())
        else {
            return Ok(());
        };
        let context = self.before_send_context(request);
        hook.call(&[&context]).await?;
        let mut changed = Merged::default();
        changed.add(&get(&context, &"fetchAPIOptions".into())?, "fetchAPIOptions")?;
        *request = changed.to_request(std::mem::take(&mut request.url))?;
        self.follow(request.init.signal(), cancel)
    }

    async fn receive(&mut self, response: &mut Response) -> Result<()> {
        #[cfg(feature = "js")]
        super::full::ready_for_caller(response)?;
        let parsed = decorate(response, &self.parsers).await;
        #[cfg(feature = "js")]
        super::full::show_upload_url(response);
        self.follower.iter().for_each(|follower| follower.extend_to(response));
        self.hand_over(response);
        // `text()` and its like do not need the body to be what its type says.
        let is_unparsed = parsed.is_err() && response.ok();
        if is_unparsed {
            self.state.set_is_unparsed(true);
        }
        if is_unparsed && self.state.wants_raw_body() { Ok(()) } else { parsed }
    }

    async fn after_send(&mut self, response: &Response) -> Result<()> {
        let client = &self.inputs.client;
        match client.hook(&client.after_send) {
            Some(hook) if !self.merged.get(Key::GlobalAfterSend).is_turned_off() => {
                hook.call(&[response.head.raw()]).await.map(drop)
            }
            _ => Ok(()),
        }
    }

    fn present(&mut self, error: Error) -> Error {
        self.follower = None;
        report::present(error, &self.state)
    }

    async fn notify(&mut self, error: &Error) -> Result<()> {
        report::notify(error, &self.inputs.client, &self.state).await
    }

    async fn map_error(&mut self, error: Error) -> Error {
        report::map_error(error, &self.inputs.client, &self.state).await
    }
}
