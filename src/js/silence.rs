//! How long an unread body may be silent, kept in JavaScript for as long as its response is.

use js_sys::Array;
use wasm_bindgen::prelude::*;

use super::options::Key;
use crate::Response;
use crate::host::web::clock::from_milliseconds;
use crate::model::{TimeLimit, milliseconds};
use crate::pipeline::watch_late_body;

pub(super) fn of(response: &Response) -> Option<JsValue> {
    let limit = response.silence.as_ref()?;
    Some(Array::of2(&milliseconds(limit.duration).into(), &limit.option.into()).into())
}

/// `kept` is what [`of`] gave, or `undefined`.
pub(super) fn apply(kept: &JsValue, response: &mut Response) {
    let Some(kept) = kept.dyn_ref::<Array>() else { return };
    let duration = from_milliseconds(kept.get(0).as_f64().unwrap_or_default());
    let key = if kept.get(1) == Key::Timeout.name() { Key::Timeout } else { Key::TotalTimeout };
    watch_late_body(response, TimeLimit { duration, option: key.name() });
}
