//! Gives a response `responseJSON`, `responseText` and `responseData`.

use wasm_bindgen::JsValue;

use super::hook::Hook;
use super::reader::Reader;
use super::settings::{Settings, Type, option};
use crate::encoding::{Content, MediaType};
use crate::platform::{NULL, Value, Wait, list, name, try_call_global};
use crate::{Error, ErrorKind, Response, Result};

/// The caller's parser for the response's type, or `undefined`.
pub(super) fn parser(options: &JsValue, response: &Response) -> JsValue {
    let parsers = option(options, "parsers");
    if parsers.exists() { choose(&parsers, response.media_type()) } else { parsers }
}

/// One for `application/json` serves `+json` types too.
#[inline(never)]
fn choose(parsers: &JsValue, media_type: MediaType) -> JsValue {
    let mut found = JsValue::UNDEFINED;
    for (key, function) in &parsers.entries().unwrap_or_default() {
        let key = MediaType::new(key);
        if key.is(media_type.essence)
            || key.is("application/json") && media_type.is_json() && found.is_undefined()
        {
            found = function.clone();
        }
    }
    found
}

pub(super) fn check_parsers(options: &Reader) {
    let parsers = options.get("parsers", Type::Object);
    if parsers.exists() {
        for (key, function) in &parsers.entries().unwrap_or_default() {
            if function.is_truthy() && !function.is_function() {
                options.nested(&parsers, "parsers.").refuse(key, "a function");
            }
        }
    }
}

/// On an error the response is still whole, and what could not be parsed is `null`.
pub(super) fn decorate(
    response: &mut Response,
    settings: &Settings,
) -> impl Future<Output = Result<()>> {
    response.restore();
    let parser = parser(&settings.values, response);
    let has_parser = parser.is_function();
    let text = match has_parser || response.content != Content::Other {
        true => {
            response.buffered_text().map(|text| if text.is_truthy() { text } else { JsValue::NULL })
        }
        false => Ok(JsValue::NULL),
    };
    let parsing = match &text {
        Ok(text) if has_parser && text.exists() => {
            Hook::new(parser, &settings.client).call(list![text, &response.raw])
        }
        _ => Wait::nothing(),
    };
    parsing.map(move |mut parsed| {
        let text = text.as_ref().map_err(Error::clone)?;
        if has_parser && text.exists() {
            // It may have read the body.
            response.restore();
        } else if response.content == Content::Json && text.exists() {
            parsed = parse_json(text, response);
        } else {
            parsed = Ok(text.clone());
        }
        let data = parsed.as_ref().unwrap_or(NULL);
        response
            .raw
            .set("responseJSON", if response.content == Content::Json { data } else { NULL });
        response
            .raw
            .set("responseText", if response.content == Content::Text { text } else { NULL });
        response.raw.set("responseData", data);
        parsed.map(drop)
    })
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
