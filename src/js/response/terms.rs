//! What a call's options still say of a body that is read after the call.

use std::sync::Arc;

use js_sys::{Array, Function};
use wasm_bindgen::prelude::*;

use crate::host::web::clock::from_milliseconds;
use crate::js::call::JsCall;
use crate::js::options::Key;
use crate::message::{LateLimits, RequestSummary, SizeLimit, TimeLimit, milliseconds};
use crate::pipeline::watch_late_body;
use crate::{Response, Result};

#[wasm_bindgen]
extern "C" {
    /// JavaScript keeps them as a list, which it never looks into. Times are in milliseconds.
    #[wasm_bindgen(js_namespace = Array, js_name = of)]
    fn pack(
        method: &str,
        url: &str,
        attempts: u32,
        max_size: f64,
        timeout: Option<f64>,
        total_timeout: Option<f64>,
        start: Option<f64>,
        was_awaited: bool,
        signal: &JsValue,
        json_parser: Option<&Function>,
    ) -> Array;
}

pub(crate) struct BodyTerms {
    pub(super) request: Arc<RequestSummary>,
    pub(super) max_size: u64,
    pub(super) limits: LateLimits,
    /// Whether a body method was called before the response came, and so is part of the call's time.
    pub(super) was_awaited: bool,
    pub(super) signal: JsValue,
    pub(super) json_parser: Option<Function>,
}

impl BodyTerms {
    pub(crate) fn pack(call: &JsCall, response: &Response) -> Array {
        let request = response.request.as_deref();
        let LateLimits { silence, total } =
            response.late_limits.as_deref().copied().unwrap_or_default();
        pack(
            request.map_or("", |request| &request.method),
            request.map_or("", |request| &request.url),
            request.map_or(0, |request| request.attempts),
            response.limit.bytes as f64,
            silence.map(|limit| milliseconds(limit.duration)),
            total.map(|(limit, _)| milliseconds(limit.duration)),
            total.map(|(_, start)| milliseconds(start)),
            total.is_some() && call.state.wants_body(),
            call.signal.as_ref().unwrap_or(&JsValue::UNDEFINED),
            call.parsers.for_json(&response.media_type).map(|parser| &parser.function),
        )
    }

    pub(super) fn unpack(list: &Array) -> Self {
        let [method, url, attempts, max_size, timeout, total, start, was_awaited, signal, parser] =
            std::array::from_fn(|index| list.get(index as u32));
        let time = |time: JsValue| time.as_f64().map(from_milliseconds);
        let limit = |given, key: Key| {
            time(given).map(|duration| TimeLimit { duration, option: key.name() })
        };
        Self {
            request: Arc::new(RequestSummary {
                method: method.as_string().unwrap_or_default(),
                url: url.as_string().unwrap_or_default(),
                attempts: attempts.as_f64().unwrap_or_default() as u32,
            }),
            max_size: max_size.as_f64().unwrap_or_default() as u64,
            limits: LateLimits {
                silence: limit(timeout, Key::Timeout),
                total: limit(total, Key::TotalTimeout).zip(time(start)),
            },
            was_awaited: was_awaited.is_truthy(),
            signal,
            json_parser: parser.dyn_into().ok(),
        }
    }

    /// Buffers a body that JavaScript was given unread.
    pub(super) async fn read(&self, response: &mut Response) -> Result<()> {
        response.limit = SizeLimit { bytes: self.max_size, option: Key::MaxResponseSize.name() };
        watch_late_body(response, self.limits);
        let outcome = response.read().await;
        #[cfg(feature = "js")]
        let outcome = outcome.map_err(crate::js::errors::cause::with_own_kind);
        outcome
    }
}
