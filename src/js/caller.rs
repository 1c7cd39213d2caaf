//! A JavaScript call's options and hooks, as the pipeline asks for them.

use std::rc::Rc;

use serde::Serialize;
use wasm_bindgen::JsValue;

use super::call::JsCall;
use super::errors::report;
use super::hook::{AsIs, to_record};
use super::options::{Given, Key, MergedOptions};
use super::response::{decorate, is_decorated};
use super::{late_limits, settings, whole_reads};
use crate::encoding::Payload;
use crate::host::web::init::for_fetch;
use crate::host::web::signal::SignalSubscription;
use crate::host::web::unread_body::FetchBody;
use crate::host::web::value::get;
use crate::message::milliseconds;
use crate::pipeline::{Caller, CancelSettings, Cancellation, Settings, Signal, TotalTimeout};
use crate::{Error, ErrorKind, Request, Response, Result, host};

impl Caller for JsCall {
    type Payload = Payload<JsValue>;

    fn merge_options(&mut self) -> Result<CancelSettings> {
        if std::mem::take(&mut self.has_connected) {
            self.state.set_response(&JsValue::UNDEFINED);
            self.dynamic = JsValue::UNDEFINED;
            self.reread_client();
        }
        self.merge()?;
        report::remember(&self.options, &self.state);
        let total = self.options.total_timeout.named(Key::TotalTimeout);
        let total_timeout = total.time_limit()?.map(TotalTimeout::new);
        Ok(CancelSettings { signal: self.follow(self.options.init().signal()), total_timeout })
    }

    async fn load_dynamic_options(&mut self) -> Result<bool> {
        if self.ask_dynamic_options().await? {
            self.reread_client();
        }
        Ok(!self.dynamic.is_undefined())
    }

    async fn settings(&mut self) -> Result<Box<Settings<Payload<JsValue>>>> {
        self.has_connected = true;
        self.take_request_body().await?;
        settings::convert(self)
    }

    async fn before_send(&mut self, request: &mut Request, call: &mut Cancellation) -> Result<()> {
        let hook = self.client.hook(&self.client.before_send);
        let Some(hook) = hook.filter(|_| !self.options.global_before_send.is_turned_off()) else {
            return Ok(());
        };
        let context = self.before_send_context(request);
        hook.call(&[&context]).await?;
        let (url, changed) = (request.url.clone(), get(&context, &"fetchAPIOptions".into())?);
        *request = MergedOptions::parse_request(url, &changed, "fetchAPIOptions")?;
        call.follow(self.follow(request.init.signal()))
    }

    async fn receive(&mut self, response: &mut Response, call: &Cancellation) -> Result<()> {
        #[cfg(feature = "js")]
        super::task::make_readable(response)?;
        let parsed = decorate(response, &self.parsers).await;
        #[cfg(feature = "js")]
        super::uploads::show_upload_url(response);
        self.hand_over(response, call);
        whole_reads::guard(response);
        // `text()` and its like do not need the body to be what its type says.
        let is_unparsed = parsed.is_err() && response.ok();
        if is_unparsed {
            self.state.set_is_unparsed(true);
        }
        if is_unparsed && self.state.wants_raw_body() { Ok(()) } else { parsed }
    }

    async fn after_send(&mut self, response: &Response) -> Result<()> {
        match self.client.hook(&self.client.after_send) {
            Some(hook) if !self.options.global_after_send.is_turned_off() => {
                hook.call(&[response.head.raw()]).await.map(drop)
            }
            _ => Ok(()),
        }
    }

    async fn prepare_error(&mut self, mut error: Error, call: &Cancellation) -> Error {
        // One without a message has been shown to a hook, and stays as that saw it.
        if matches!(error.kind(), ErrorKind::Status | ErrorKind::Decode)
            && !error.message().is_empty()
            && let Some(mut response) = error.take_response()
        {
            if !is_decorated(response.head.raw()) {
                _ = self.receive(&mut response, call).await;
            }
            error = error.with_response(response);
        }
        report::prepare_error(error, &self.state)
    }

    fn notify(&mut self, error: &Error) -> impl Future<Output = Result<()>> {
        report::notify(error, &self.client, &self.state)
    }

    fn map_error(&mut self, error: Error) -> impl Future<Output = Error> {
        report::map_error(error, &self.client, &self.state)
    }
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

impl JsCall {
    fn follow(&mut self, signal: Option<JsValue>) -> Option<Signal> {
        self.signal.clone_from(&signal);
        let signal = signal?;
        Some(Rc::new(move |call| Ok(Box::new(SignalSubscription::new(&signal, call)?))))
    }

    fn before_send_context(&self, request: &Request) -> JsValue {
        let options = &self.options;
        let or = |given: &Given, default: JsValue| {
            let value = [&given.own, &given.value].into_iter().find(|value| !value.is_undefined());
            AsIs(value.cloned().unwrap_or(default))
        };
        let empty = || JsValue::from(js_sys::Object::new());
        let value = options.params.last().cloned().unwrap_or_default();
        to_record(&BeforeSendContext {
            url: AsIs(self.state.url()),
            fetch_api_options: AsIs(for_fetch(request).into()),
            files: or(&options.files, JsValue::UNDEFINED),
            data: or(&options.data, empty()),
            url_params: or(&Given { own: options.own_params.clone(), value }, empty()),
            error_msg: or(&options.error_msg, "".into()),
            error_msg_noun: or(&options.error_msg_noun, "".into()),
            global_before_send: or(&options.global_before_send, JsValue::TRUE),
            global_after_send: or(&options.global_after_send, JsValue::TRUE),
            default_options_used: or(&options.default_options_used, JsValue::TRUE),
        })
    }

    /// Leaves with the call what its body methods and `abort()` will need.
    fn hand_over(&self, response: &Response, call: &Cancellation) {
        self.state.set_response(response.head.raw());
        if let Some(bytes) = response.buffer() {
            self.state.set_bytes(bytes.array());
        } else if let Some(controller) = FetchBody::of(response).and_then(FetchBody::controller) {
            self.state.set_controller(controller);
        }
        if let Some(limits) = late_limits::of(response) {
            self.state.set_late_limits(&limits);
        }
        #[cfg(feature = "js")]
        if let Some(parser) = self.parsers.for_json(&response.media_type) {
            self.state.set_json_parser(&parser.function);
        }
        let Some(request) = &response.request else { return };
        // A body method that is called after the call has ended is no part of its time.
        let deadline = call.deadline.filter(|_| self.state.wants_body());
        let total = deadline.map(|(total, _)| milliseconds(total.limit.duration));
        let spent = deadline.map(|(_, start)| milliseconds(host::now()) - milliseconds(start));
        self.state.note_answer(
            &request.method,
            &request.url,
            request.attempts,
            response.limit.bytes as f64,
            self.signal.clone().unwrap_or_default(),
            total,
            total.zip(spent).map(|(total, spent)| total - spent),
        );
    }
}
