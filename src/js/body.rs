//! The body methods of a call: `json()`, `text()` and the rest.

use wasm_bindgen::prelude::*;

use super::caller::JsCaller;
use super::handle::{allow_abort, promise};
use super::parse::parse_json;
use crate::call::Call;
use crate::platform::{Value, construct, list, wait};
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
        match convert(&call, raw, &method.text(), &schema).await {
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
    method: &str,
    schema: &JsValue,
) -> Result<JsValue> {
    let state = &call.caller.state;
    let mut response =
        Response::adopt(raw).ok_or_else(|| Error::wrong_return("fetch", "a Response"))?;
    response.bytes = Some(state.get("bytes")).filter(Value::exists);
    if response.bytes.is_none() {
        // The method was called only after the response had come.
        response.max_size = state.number_at("maxSize");
        let _abort = allow_abort(state, &call.cancel.latch);
        call.cancel.latch.interrupt(std::pin::pin!(read_body(&mut response))).await?;
        state.set("bytes", response.bytes.clone().unwrap_or_default());
    }
    match method {
        "text" => response.buffered_text(),
        "json" => {
            let parsed = response.raw.get("responseJSON");
            let value = if parsed.exists() {
                parsed
            } else {
                parse_json(&response.buffered_text()?, &response)?
            };
            if schema.is_undefined() { Ok(value) } else { validate(schema, &value, response).await }
        }
        "blob" | "formData" => {
            response.convert(if method == "blob" { "blob" } else { "formData" }).await
        }
        _ => {
            // A copy, so that changing it changes no other reader's bytes.
            let bytes = construct("Uint8Array", list![response.bytes.clone().unwrap_or_default()])?;
            Ok(if method == "bytes" { bytes } else { bytes.get("buffer") })
        }
    }
}

async fn validate(schema: &JsValue, value: &JsValue, response: Response) -> Result<JsValue> {
    let standard = schema.get("~standard");
    if !standard.can("validate") {
        return Err(Error::invalid("schema", "a Standard Schema"));
    }
    let result = wait(standard.try_call("validate", list![value]), ErrorKind::Callback).await?;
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
