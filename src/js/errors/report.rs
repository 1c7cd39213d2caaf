//! Tells of a call's failure, by `errorHandler` and `mapError`.

use serde::Serialize;
use wasm_bindgen::prelude::*;

use super::{realised, to_js};
use crate::host::web::error::thrown;
use crate::host::web::value::set_own;
use crate::js::client::FarFetch;
use crate::js::hook::{AsIs, Hook, to_record};
use crate::js::inspect::to_text;
use crate::js::options::{Key, MergedOptions, option_of};
use crate::js::response::preserve_body;
use crate::js::shell::shell;
use crate::js::state::CallState;
use crate::pipeline::default_notice;
use crate::{Error, Result};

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
pub(crate) fn remember(options: &MergedOptions, state: &CallState) {
    let kept = [Key::ErrorMsg, Key::ErrorMsgNoun, Key::MapError];
    if options.given.iter().all(|(key, _)| !kept.contains(key)) {
        return state.set_reporting(&JsValue::NULL);
    }
    let reporting = js_sys::Object::new();
    for key in kept.into_iter().chain([Key::Method]) {
        set_own(&reporting, key.name(), &options[key].value);
    }
    state.set_reporting(&reporting);
}

pub(crate) fn prepare_error(error: Error) -> Error {
    // It was made in another task, such as that of a middleware's `next`.
    if let Some(made) = error.thrown_value().filter(|it| it.is_ours && error.message().is_empty()) {
        shell().blame(&made.value);
    }
    realised(error)
}

pub(crate) async fn notify(error: &Error, client: &FarFetch, state: &CallState) -> Result<()> {
    let Some(handler) = client.hook(&client.error_handler) else { return Ok(()) };
    let options = state.reporting();
    let option = |key: Key| option_of(&options, key.name()).unwrap_or_default();
    // Another body method of the call may fail too, and the user is told only once.
    let rest = js_sys::Object::new();
    set_own(&rest, Key::MapError.name(), &option(Key::MapError));
    state.set_reporting(&rest);
    let (mut message, noun) = (option(Key::ErrorMsg), option(Key::ErrorMsgNoun));
    if message.is_falsy() {
        if noun.is_falsy() {
            return Ok(());
        }
        let method = Some(option(Key::Method)).filter(JsValue::is_string);
        let method = method.and_then(|method| to_text(&method, Key::Method.name()).ok());
        message =
            compose(&method.unwrap_or("GET".into()).to_ascii_uppercase(), noun, client).await?;
    }
    let own = error.response().map(|response| response.head.raw().into());
    let response = own.or_else(|| Some(state.answer()?.response()));
    let context = ErrorContext {
        error: AsIs(to_js(error)),
        response: AsIs(response.unwrap_or_else(|| "".into())),
        user_message: AsIs(message),
        kind: error.kind().as_str(),
    };
    error.response().into_iter().for_each(preserve_body);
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
    Ok(default_notice(method, &to_text(&noun, Key::ErrorMsgNoun.name())?).into())
}

pub(crate) async fn map_error(error: Error, client: &FarFetch, state: &CallState) -> Error {
    let map = option_of(&state.reporting(), Key::MapError.name()).ok();
    let Some(map) = map.and_then(|map| map.dyn_into().ok()) else { return error };
    error.response().into_iter().for_each(preserve_body);
    let given = to_js(&error);
    match Hook::new(map, &client.client).call(&[&given]).await {
        Ok(mapped) if mapped.is_undefined() || mapped == given => error,
        Ok(mapped) => thrown(error.kind(), mapped),
        Err(replacement) => replacement,
    }
}
