//! Takes over the methods of a `Response` that read its body whole. The platform's own would wait for
//! ever, and Chromium's turn any error of a stream into "Failed to fetch". `body` stays as it is.

use js_sys::{Array, Function};
use wasm_bindgen::prelude::*;

use super::late_limits;
use super::lend::WHOLE_READS;
use super::shell::shell;
use super::task::Task;
use crate::host::web::body::is_web_stream;
use crate::host::web::error::OrThrown;
use crate::host::web::exported::{bind, export};
use crate::host::web::head::RawResponse;
use crate::host::web::response::{release, restore};
use crate::host::web::unread_body::{FetchBody, adopt};
use crate::host::web::value::{get, hide, property};
use crate::pipeline::Cancel;
use crate::{Error, Response, Result};

thread_local! {
    /// Bound to a response, the name of a method, the time limits and the response's earlier `clone`.
    static STAND_IN: Function = export(|bound, _, _| stand_in(bound.unchecked_ref()));
}

/// Takes them over only if the call had a timeout, or the body is a stream of our own.
pub(super) fn guard(response: &Response) {
    let limits = late_limits::of(response);
    if FetchBody::of(response).is_some_and(|body| limits.is_some() || body.is_piped()) {
        take_over(response.head.raw(), &limits.unwrap_or_default());
    }
}

fn take_over(raw: &RawResponse, limits: &JsValue) {
    if !raw.body().is_ok_and(|body| is_web_stream(&body)) {
        return;
    }
    for name in WHOLE_READS.into_iter().chain(["clone"]) {
        if let Some(method) = property(raw, name).filter(JsValue::is_function) {
            hide(raw, name, &bind(&STAND_IN, &Array::of4(raw, &name.into(), limits, &method)));
        }
    }
}

fn stand_in(bound: &Array) -> Result<JsValue, JsValue> {
    let (raw, name, limits) = (bound.get(0), bound.get(1), bound.get(2));
    if name == "clone" {
        let clone = bound.get(3).unchecked_ref::<Function>().call0(&raw)?;
        take_over(clone.unchecked_ref(), &limits);
        return Ok(clone);
    }
    Ok(shell().drive(Task::new(Cancel::default(), read(raw, name, limits)).into()).into())
}

async fn read(raw: JsValue, method: JsValue, limits: JsValue) -> Result<JsValue> {
    let mut response = adopt(raw, None, "fetch")?;
    if response.head.is_used() {
        release(&response);
        return Err(Error::usage("The body has already been read"));
    }
    response.limit.bytes = u64::MAX;
    late_limits::apply(&limits, &mut response);
    let outcome = response.read().await;
    #[cfg(feature = "js")]
    let outcome = outcome.map_err(crate::js::errors::cause::with_own_kind);
    outcome?;
    restore(&mut response);
    let copy = response.head.raw();
    get(copy, &method)?.unchecked_into::<Function>().call0(copy).or_usage()
}
