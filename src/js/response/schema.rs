//! Validates a body by a Standard Schema.

use std::pin::pin;

use wasm_bindgen::prelude::*;

use super::terms::BodyTerms;
use crate::host::Thrown;
use crate::host::web::error::{OrThrown, wrong_return};
use crate::host::web::promise::settle;
use crate::host::web::signal::SignalSubscription;
use crate::host::web::value::{defined, exists, is_method};
use crate::js::inspect::items;
use crate::pipeline::{Cancel, within};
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

/// A schema may take its time, so the call's signal and deadline still hold.
pub(super) async fn check(
    schema: &JsValue,
    value: &JsValue,
    response: Response,
    terms: &BodyTerms,
    cancel: &Cancel,
) -> Result<JsValue> {
    let signal = Some(&terms.signal).filter(|signal| exists(signal));
    let _subscription = signal.map(|signal| SignalSubscription::new(signal, cancel)).transpose()?;
    let validating = pin!(validate(schema, value, response));
    let Some((total, start)) = terms.limits.total.filter(|_| terms.was_awaited) else {
        return validating.await;
    };
    let outcome = within(total.left_since(start), validating).await;
    outcome.unwrap_or_else(|| Err(total.exceeded_by("The call")))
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
