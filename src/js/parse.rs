//! Gives a response `responseJSON`, `responseText` and `responseData`.

use wasm_bindgen::JsValue;

use super::hook::Hook;
use super::settings::Settings;
use crate::encoding::MediaType;
use crate::error::concat;
use crate::platform::{NULL, Value, list, name, try_call_global};
use crate::{Error, ErrorKind, Response, Result};

/// The caller's parser for the response's type, which may be unset. One for `application/json`
/// serves `+json` types too.
pub(super) fn parser(settings: &Settings, response: &Response) -> Hook {
    let media_type = response.media_type();
    let mut found = JsValue::UNDEFINED;
    if let Some(parsers) = settings.get("parsers") {
        for (key, function) in parsers.entries().unwrap_or_default() {
            let key = MediaType::new(&key);
            if key.is(media_type.essence)
                || key.is("application/json") && media_type.is_json() && found.is_undefined()
            {
                found = function;
            }
        }
    }
    settings.bind(found)
}

pub(super) fn check_parsers(settings: &Settings) -> Result<()> {
    let Some(parsers) = settings.object("parsers")? else { return Ok(()) };
    for (key, function) in &parsers.entries()? {
        if function.is_truthy() && !function.is_function() {
            return Err(Error::invalid(&concat(&["parsers.", key]), "a function"));
        }
    }
    Ok(())
}

/// On an error the response is still whole, and what could not be parsed is `null`.
pub(super) async fn decorate(response: &mut Response, settings: &Settings) -> Result<()> {
    response.restore();
    let media_type = response.media_type();
    let (is_json, is_text) = (media_type.is_json(), media_type.is("text/plain"));
    let parser = parser(settings, response);
    let mut text = JsValue::NULL;
    if is_json || is_text || parser.is_set() {
        text = Some(response.buffered_text()?).filter(JsValue::is_truthy).unwrap_or(text);
    }
    let parsed = match () {
        () if text.is_null() => Ok(JsValue::NULL),
        () if parser.is_set() => parser.call(list![&text, &response.raw]).await,
        () if is_json => parse_json(&text, response),
        () => Ok(text.clone()),
    };
    // A parser may have read the body.
    if parser.is_set() {
        response.restore();
    }
    let data = parsed.as_ref().unwrap_or(NULL);
    response.raw.set("responseJSON", if is_json { data } else { NULL });
    response.raw.set("responseText", if is_text { &text } else { NULL });
    response.raw.set("responseData", data);
    parsed.map(drop)
}

/// Blank text is `null`.
pub(super) fn parse_json(text: &JsValue, response: &Response) -> Result<JsValue> {
    try_call_global("JSON", "parse", list![text]).or_else(|error| {
        if text.call("trim", list![]) == *name("") {
            return Ok(JsValue::NULL);
        }
        let invalid = Error::compose(ErrorKind::Decode, &["The response's body is not valid JSON"]);
        Err(invalid.because(&error).with_response(response.view()))
    })
}
