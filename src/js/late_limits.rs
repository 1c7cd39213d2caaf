//! The time limits of an unread body, kept in JavaScript for as long as its response is.

use std::time::Duration;

use js_sys::Array;
use wasm_bindgen::prelude::*;

use super::options::Key;
use crate::Response;
use crate::host::web::clock::from_milliseconds;
use crate::message::{LateLimits, TimeLimit, milliseconds};
use crate::pipeline::watch_late_body;

/// The `timeout`, the `totalTimeout` and when that started, in milliseconds.
pub(super) fn of(response: &Response) -> Option<JsValue> {
    let LateLimits { silence, total } = **response.late_limits.as_ref()?;
    let times = [
        silence.map(|limit| limit.duration),
        total.map(|(limit, _)| limit.duration),
        total.map(|(_, start)| start),
    ];
    let to_js = |time: Option<Duration>| JsValue::from(time.map(milliseconds));
    Some(times.into_iter().map(to_js).collect::<Array>().into())
}

/// `kept` is what [`of`] gave, or `undefined`.
pub(super) fn apply(kept: &JsValue, response: &mut Response) {
    let Some(kept) = kept.dyn_ref::<Array>() else { return };
    let time = |index| kept.get(index).as_f64().map(from_milliseconds);
    let limit =
        |index, key: Key| time(index).map(|duration| TimeLimit { duration, option: key.name() });
    let (silence, total) = (limit(0, Key::Timeout), limit(1, Key::TotalTimeout).zip(time(2)));
    watch_late_body(response, LateLimits { silence, total });
}
