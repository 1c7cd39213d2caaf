//! The body methods of a call: `json()`, `text()` and the rest.

use wasm_bindgen::prelude::*;

use super::caller::JsCaller;
use super::handle::{allow_abort, promise};
use super::parse::parse_json;
use crate::call::Call;
use crate::platform::{UNDEFINED, Value, Wait, construct, list, name, wait};
use crate::route::Reading;
use crate::transport::read_body;
use crate::{Error, ErrorKind, Response, Result};

/// Reads the body of the call's successful response by `method`. A failure is reported as the call's own.
#[wasm_bindgen(js_name = readBody)]
pub fn read(
    state: JsValue,
    raw: JsValue,
    method: JsValue,
    schema: JsValue,
) -> Result<JsValue, JsValue> {
    // Body methods take turns, so that the first reads the body and the rest find its bytes.
    let earlier = wait(Ok(state.get("reading")), ErrorKind::Usage);
    let noted = state.clone();
    let reading = promise(Box::pin(async move {
        drop(earlier.await);
        let mut call = Call::new(JsCaller::new(&state, Reading::Parsed));
        match convert(&call, raw, &method, &schema).await {
            Ok(value) => Ok(value),
            Err(error) => Err(call.fail(error).await),
        }
    }));
    noted.set("reading", &reading);
    Ok(reading)
}

async fn convert(
    call: &Call<JsCaller>,
    raw: JsValue,
    method: &JsValue,
    schema: &JsValue,
) -> Result<JsValue> {
    let state = &call.caller.state;
    let mut response = Response::from_fetch(raw)?;
    response.bytes = Some(state.get("bytes")).filter(Value::exists);
    if response.bytes.is_none() {
        // The method was called only after the response had come.
        response.max_size = state.number_at("maxSize");
        let _abort = allow_abort(state, &call.cancel.latch);
        call.cancel.latch.interrupt(std::pin::pin!(read_body(&mut response))).await?;
        state.set("bytes", response.bytes.as_ref().unwrap_or(UNDEFINED));
    }
    if method == name("blob") || method == name("formData") {
        return response.convert(if method == name("blob") { "blob" } else { "formData" }).await;
    }
    let value = decode(&response, method)?;
    if method != name("json") || schema.is_undefined() {
        return Ok(value);
    }
    verdict(&validate(schema, &value).await?, response)
}

fn decode(response: &Response, method: &JsValue) -> Result<JsValue> {
    if method == name("text") {
        return response.buffered_text();
    }
    if method == name("json") {
        let parsed = response.raw.get("responseJSON");
        return if parsed.exists() {
            Ok(parsed)
        } else {
            parse_json(&response.buffered_text()?, response)
        };
    }
    // A copy, so that changing it changes no other reader's bytes.
    let bytes = construct("Uint8Array", list![response.bytes.as_ref().unwrap_or(UNDEFINED)])?;
    Ok(if method == name("bytes") { bytes } else { bytes.get("buffer") })
}

fn validate(schema: &JsValue, value: &JsValue) -> Wait {
    let standard = schema.get("~standard");
    match standard.can("validate") {
        true => wait(standard.try_call("validate", list![value]), ErrorKind::Callback),
        false => Wait::ready(Err(Error::invalid("schema", "a Standard Schema"))),
    }
}

fn verdict(result: &JsValue, response: Response) -> Result<JsValue> {
    if !result.is_object() {
        return Err(Error::wrong_return("schema", "a Standard Schema result"));
    }
    let issues = result.get("issues");
    if issues.is_falsy() {
        return Ok(result.get("value"));
    }
    let first = issues.get("0").text_at("message");
    let error = Error::compose(
        ErrorKind::Validation,
        &["The response does not match the schema: ", &first],
    );
    Err(error.with_cause(issues).with_response(response))
}
