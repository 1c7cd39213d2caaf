//! The body methods of a call: `json()`, `text()` and the rest.

use std::pin::pin;
use std::sync::Arc;

use wasm_bindgen::prelude::*;

use super::{Parsed, json_text, parse_json};
use crate::encoding::text;
use crate::host::web::clock::from_milliseconds;
use crate::host::web::error::{OrThrown, wrong_return};
use crate::host::web::promise::settle;
use crate::host::web::response::{Conversion, convert, release};
use crate::host::web::signal::SignalSubscription;
use crate::host::web::unread_body::adopt;
use crate::host::web::value::{defined, exists, is_method};
use crate::host::{Buffer, Thrown};
use crate::js::call::{CallKind, JsCall};
use crate::js::client::FarFetch;
use crate::js::inspect::items;
use crate::js::late_limits;
use crate::js::shell::CallState;
use crate::js::task::Task;
use crate::message::{RequestSummary, SizeLimit, TimeLimit};
use crate::pipeline::{Call, Cancel, within};
use crate::{Error, ErrorKind, Response, Result};

#[wasm_bindgen]
extern "C" {
    type Schema;
    #[wasm_bindgen(catch, method, getter = "~standard")]
    fn standard(this: &Schema) -> Result<Standard, JsValue>;

    type Standard;
    #[wasm_bindgen(catch, method, getter = validate)]
    fn validate_method(this: &Standard) -> Result<JsValue, JsValue>;
    #[wasm_bindgen(catch, method)]
    fn validate(this: &Standard, value: &JsValue) -> Result<JsValue, JsValue>;

    /// A schema's result, or one of its issues.
    type Verdict;
    #[wasm_bindgen(catch, method, getter)]
    fn value(this: &Verdict) -> Result<JsValue, JsValue>;
    #[wasm_bindgen(catch, method, getter)]
    fn issues(this: &Verdict) -> Result<JsValue, JsValue>;
    #[wasm_bindgen(catch, method, getter)]
    fn message(this: &Verdict) -> Result<JsValue, JsValue>;
}

#[derive(Clone, Copy)]
enum Method {
    Json,
    Text,
    Bytes,
    ArrayBuffer,
    Converted(Conversion),
}

pub(crate) fn read(state: CallState, method: &str, schema: JsValue) -> Task {
    let method = match method {
        "json" => Method::Json,
        "text" => Method::Text,
        "bytes" => Method::Bytes,
        "blob" => Method::Converted(Conversion::Blob),
        "formData" => Method::Converted(Conversion::FormData),
        _ => Method::ArrayBuffer,
    };
    let cancel = Cancel::default();
    Task::new(cancel.clone(), async move {
        if let Some(parsed) = parsed_already(&state, method).filter(|_| schema.is_undefined()) {
            return Ok(parsed);
        }
        let request = Arc::new(RequestSummary {
            method: state.method(),
            url: state.sent_url(),
            attempts: state.attempts(),
        });
        let reading = pin!(read_as(&state, &request, method, &schema, &cancel));
        let error = match cancel.interrupt(reading).await {
            Ok(value) => return Ok(value),
            Err(error) => error.with_request(Some(request.clone())),
        };
        let caller = JsCall::new(FarFetch::new(state.client()), state.clone(), CallKind::Plain);
        Err(Call::new(caller).fail(error).await)
    })
}

/// The call's own parse, which the caller's parser or `afterSend` may have shaped.
fn parsed_already(state: &CallState, method: Method) -> Option<JsValue> {
    matches!(method, Method::Json)
        .then(|| defined(state.response().unchecked_ref::<Parsed>().json()))?
}

async fn read_as(
    state: &CallState,
    request: &Arc<RequestSummary>,
    method: Method,
    schema: &JsValue,
    cancel: &Cancel,
) -> Result<JsValue> {
    let response = buffered(state, request).await?;
    let copy = || Buffer::allocate(response.buffer().cloned().unwrap_or_default().array());
    let value = match (parsed_already(state, method), method) {
        (Some(parsed), _) => parsed,
        (_, Method::Json) => {
            let text = json_text(&response)?;
            match state.json_parser() {
                #[cfg(feature = "js")]
                Some(parser) if text.is_truthy() => {
                    let parser = crate::js::hook::Hook::new(parser, &state.client());
                    parser.call(&[&text, &state.response()]).await?
                }
                _ => parse_json(&text, &response)?,
            }
        }
        (_, Method::Text) => return Ok(text::of(&response)?.0.into()),
        // A copy, so that changing it changes no other reader's bytes.
        (_, Method::Bytes) => return Ok(copy()?.array().into()),
        (_, Method::ArrayBuffer) => return Ok(copy()?.array().buffer().into()),
        (_, Method::Converted(conversion)) => return convert(&response, conversion).await,
    };
    if schema.is_undefined() {
        return Ok(value);
    }
    // A schema may take its time, so the call's signal and deadline still hold.
    let _subscription = Some(state.signal())
        .filter(exists)
        .map(|signal| SignalSubscription::new(&signal, cancel))
        .transpose()?;
    let validating = pin!(validate(schema, &value, response));
    let Some((total, left)) = state.total_timeout().zip(state.time_left()) else {
        return validating.await;
    };
    let limit = TimeLimit { duration: from_milliseconds(total), option: "totalTimeout" };
    within(from_milliseconds(left), validating)
        .await
        .unwrap_or_else(|| Err(limit.exceeded_by("The call")))
}

async fn buffered(state: &CallState, request: &Arc<RequestSummary>) -> Result<Response> {
    if state.bytes().is_none() {
        // Body methods take turns, so that the first reads the body and the rest find its bytes.
        _ = settle(Ok(state.reading()), ErrorKind::Usage).await;
    }
    let mut response = adopt(state.response(), None, "fetch")?;
    response.request = Some(request.clone());
    if let Some(bytes) = state.bytes() {
        release(&response);
        response.set_buffer(Buffer::new(bytes));
        return Ok(response);
    }
    // The method was called only after the response had come.
    response.limit = SizeLimit { bytes: state.max_size() as u64, option: "maxResponseSize" };
    late_limits::apply(&state.late_limits(), &mut response);
    let outcome = response.read().await;
    #[cfg(feature = "js")]
    let outcome = outcome.map_err(crate::js::errors::cause::with_own_kind);
    outcome?;
    response.buffer().inspect(|bytes| state.set_bytes(bytes.array()));
    Ok(response)
}

async fn validate(schema: &JsValue, value: &JsValue, response: Response) -> Result<JsValue> {
    let standard = defined(schema.unchecked_ref::<Schema>().standard());
    let standard = standard.filter(|standard| is_method(standard.validate_method()));
    let standard = standard.ok_or_else(|| Error::invalid("schema", "a Standard Schema"))?;
    let verdict: Verdict =
        settle(standard.validate(value), ErrorKind::Callback).await?.unchecked_into();
    if !verdict.is_object() {
        return Err(wrong_return("schema", "a Standard Schema result"));
    }
    let issues = verdict.issues().or_kind(ErrorKind::Callback)?;
    if issues.is_falsy() {
        return verdict.value().or_kind(ErrorKind::Callback);
    }
    let first = items(&issues, "schema")
        .ok()
        .and_then(|issues| issues.first()?.unchecked_ref::<Verdict>().message().ok()?.as_string());
    let message = format!("The response does not match the schema: {}", first.unwrap_or_default());
    Err(Error::new(ErrorKind::Validation, message)
        .with_thrown(Some(Thrown::new(issues, false)))
        .with_response(response))
}
