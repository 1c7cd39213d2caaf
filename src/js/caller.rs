//! A JavaScript call's options and hooks, as the pipeline asks for them.

use std::rc::Rc;

use serde::Serialize;
use wasm_bindgen::JsValue;

use super::call::JsCall;
use super::errors::report;
use super::hook::{AsIs, to_record};
use super::options::{Given, Key, MergedOptions};
use super::response::terms::BodyTerms;
use super::response::{decorate, is_decorated};
use super::settings;
use super::shell::shell;
use crate::encoding::Payload;
use crate::host::Buffer;
use crate::host::web::init::for_fetch;
use crate::host::web::response::restore;
use crate::host::web::signal::SignalSubscription;
use crate::host::web::unread_body::FetchBody;
use crate::host::web::value::get;
use crate::pipeline::{Caller, CancelSettings, Cancellation, Settings, Signal, TotalTimeout};
use crate::{Error, ErrorKind, Request, Response, Result};

impl Caller for JsCall {
    type Payload = Payload<JsValue>;

    fn merge_options(&mut self) -> Result<CancelSettings> {
        if std::mem::take(&mut self.has_connected) {
            self.state.set_answer(None);
            self.dynamic = JsValue::UNDEFINED;
            self.reread_client();
        }
        self.merge()?;
        report::remember(&self.options, &self.state);
        let total = self.options.value(Key::TotalTimeout);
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
        let Some(hook) = hook.filter(|_| !self.options[Key::GlobalBeforeSend].is_turned_off())
        else {
            return Ok(());
        };
        let context = self.before_send_context(request);
        hook.call(&[&context]).await?;
        let (url, changed) = (request.url.clone(), get(&context, &"fetchAPIOptions".into())?);
        *request = MergedOptions::parse_request(url, &changed, "fetchAPIOptions")?;
        call.follow(self.follow(request.init.signal()))
    }

    async fn receive(&mut self, response: &mut Response) -> Result<()> {
        let stays_spent = self.may_stay_spent(response);
        if !stays_spent {
            #[cfg(feature = "js")]
            super::task::make_readable(response)?;
            restore(response);
        }
        let parsed = decorate(response, &self.parsers).await;
        #[cfg(feature = "js")]
        super::uploads::show_where_stored(response);
        let is_unparsed = parsed.is_err() && response.ok();
        self.hand_over(response, is_unparsed, stays_spent);
        // `text()` and its like do not need the body to be what its type says.
        if is_unparsed && self.state.wants_raw_body() { Ok(()) } else { parsed }
    }

    async fn after_send(&mut self, response: &Response) -> Result<()> {
        match self.client.hook(&self.client.after_send) {
            Some(hook) if !self.options[Key::GlobalAfterSend].is_turned_off() => {
                hook.call(&[response.head.raw()]).await.map(drop)
            }
            _ => Ok(()),
        }
    }

    async fn prepare_error(&mut self, mut error: Error) -> Error {
        // One without a message has been shown to a hook, and stays as that saw it.
        if matches!(error.kind(), ErrorKind::Status | ErrorKind::Decode)
            && !error.message().is_empty()
            && let Some(mut response) = error.take_response()
        {
            if !is_decorated(response.head.raw()) {
                _ = self.receive(&mut response).await;
            }
            error = error.with_response(response);
        }
        report::prepare_error(self.with_unread_response(error))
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
            files: or(&options[Key::Files], JsValue::UNDEFINED),
            data: or(&options[Key::Data], empty()),
            url_params: or(&Given { own: options.own_params.clone(), value }, empty()),
            error_msg: or(&options[Key::ErrorMsg], "".into()),
            error_msg_noun: or(&options[Key::ErrorMsgNoun], "".into()),
            global_before_send: or(&options[Key::GlobalBeforeSend], JsValue::TRUE),
            global_after_send: or(&options[Key::GlobalAfterSend], JsValue::TRUE),
            default_options_used: or(&options[Key::DefaultOptionsUsed], JsValue::TRUE),
        })
    }

    /// Leaves with the call what its body methods and `abort()` will need.
    fn hand_over(&self, response: &Response, is_unparsed: bool, is_spent: bool) {
        let (raw, unread) = (response.head.raw(), FetchBody::of(response));
        let (bytes, controller) =
            (response.buffer().map(Buffer::array), unread.and_then(FetchBody::controller));
        let terms = BodyTerms::pack(self, response);
        self.state.note_answer(raw, is_unparsed, is_spent, bytes, controller, &terms);
        if unread.is_some_and(|body| response.late_limits.is_some() || body.is_piped()) {
            _ = shell().guard_reads(raw, &terms);
        }
    }
}
