//! Tells of a call's failure, by `errorHandler` and `mapError`.

use serde::Serialize;
use wasm_bindgen::prelude::*;

use super::client::FarFetch;
use super::error::{realised, to_js};
use super::hook::{AsIs, Hook, to_record};
use super::options::{Key, Merged};
use super::shell::{CallState, shell};
use crate::host::web::error::thrown;
use crate::host::web::value::{exists, set_own, to_text};
use crate::pipeline::default_notice;
use crate::{Error, Result};

#[wasm_bindgen]
extern "C" {
    type Reporting;
    #[wasm_bindgen(catch, method, getter)]
    fn method(this: &Reporting) -> Result<JsValue, JsValue>;
    #[wasm_bindgen(catch, method, getter = errorMsg)]
    fn message(this: &Reporting) -> Result<JsValue, JsValue>;
    #[wasm_bindgen(catch, method, getter = errorMsgNoun)]
    fn noun(this: &Reporting) -> Result<JsValue, JsValue>;
    #[wasm_bindgen(catch, method, getter = mapError)]
    fn map_error(this: &Reporting) -> Result<JsValue, JsValue>;
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct TemplateContext<'a> {
    method: &'a str,
    error_msg_noun: AsIs,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct ErrorContext {
    error: AsIs,
    response: AsIs,
    user_message: AsIs,
    kind: &'static str,
}

/// Keeps the options that say how to report a failure with the call, as a body method may fail
/// long after it. Until they are merged, the call's own options say that.
pub(super) fn remember(merged: &Merged, state: &CallState) {
    let keys = [Key::ErrorMsg, Key::ErrorMsgNoun, Key::MapError];
    if !keys.iter().any(|key| merged.get(*key).is_on()) {
        return state.set_reporting(&JsValue::NULL);
    }
    let options = js_sys::Object::new();
    for key in keys.iter().chain(&[Key::Method]) {
        set_own(&options, key.name(), &merged.get(*key).value);
    }
    state.set_reporting(&options);
}

pub(super) fn present(error: Error, state: &CallState) -> Error {
    if let Some(response) = error.response() {
        state.set_response(response.head.raw());
    }
    let was_made = error.message().is_empty();
    let error = realised(error);
    if let Some(made) = error.thrown_value().filter(|thrown| thrown.is_ours) {
        if was_made {
            // It was made in another task, such as that of a middleware's `next`.
            shell().blame(&made.value);
        }
        state.set_blamed(&made.value);
    }
    error
}

pub(super) async fn notify(error: &Error, client: &FarFetch, state: &CallState) -> Result<()> {
    // Two body methods of one call may both fail.
    let Some(handler) = client.hook(&client.error_handler).filter(|_| !state.was_reported()) else {
        return Ok(());
    };
    state.set_was_reported(true);
    let options: Reporting = state.reporting().unchecked_into();
    let (mut message, noun) =
        (options.message().unwrap_or_default(), options.noun().unwrap_or_default());
    if message.is_falsy() {
        if noun.is_falsy() {
            return Ok(());
        }
        let method = options.method().ok().and_then(|method| method.as_string());
        message =
            compose(&method.unwrap_or("GET".into()).to_ascii_uppercase(), noun, client).await?;
    }
    let context = ErrorContext {
        error: AsIs(to_js(error)),
        response: AsIs(Some(state.response()).filter(exists).unwrap_or_else(|| "".into())),
        user_message: AsIs(message),
        kind: error.kind().as_str(),
    };
    handler.call(&[&to_record(&context)]).await.map(drop)
}

/// The message for a noun. A template's may be any value, such as an element to render.
async fn compose(method: &str, noun: JsValue, client: &FarFetch) -> Result<JsValue> {
    if let Some(template) = client.hook(&client.error_msg_template) {
        let context = TemplateContext { method, error_msg_noun: AsIs(noun.clone()) };
        let message = template.call(&[&to_record(&context)]).await?;
        if !message.is_undefined() {
            return Ok(message);
        }
    }
    Ok(default_notice(method, &to_text(&noun)?).into())
}

pub(super) async fn map_error(error: Error, client: &FarFetch, state: &CallState) -> Error {
    let map = state.reporting().unchecked_ref::<Reporting>().map_error();
    let Some(map) = map.ok().and_then(|map| map.dyn_into().ok()) else { return error };
    match Hook::new(map, &client.client).call(&[&to_js(&error)]).await {
        Ok(mapped) if mapped.is_undefined() => error,
        Ok(mapped) => thrown(error.kind(), mapped),
        Err(replacement) => replacement,
    }
}
