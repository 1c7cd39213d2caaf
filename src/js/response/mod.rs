//! Gives a response `responseJSON`, `responseText` and `responseData`.

mod body;
mod schema;
mod spent;
pub(super) mod terms;

use std::rc::Rc;

use js_sys::JsString;
use wasm_bindgen::prelude::*;

use super::hook::Hook;
use super::shell::shell;
use crate::encoding::text;
use crate::host::Thrown;
use crate::host::web::head::RawResponse;
use crate::host::web::response::restore;
use crate::host::web::text::decode_utf8;
use crate::host::web::value::define_getter;
use crate::message::{MediaKind, MediaType};
use crate::{Error, ErrorKind, Response, Result};

#[wasm_bindgen]
extern "C" {
    /// A mock may be frozen.
    pub(super) type Parsed;
    #[wasm_bindgen(catch, method, getter = responseJSON)]
    pub(super) fn json(this: &Parsed) -> Result<JsValue, JsValue>;
    #[wasm_bindgen(catch, method, getter = responseText)]
    fn text(this: &Parsed) -> Result<JsValue, JsValue>;
    #[wasm_bindgen(catch, method, getter = responseData)]
    fn data(this: &Parsed) -> Result<JsValue, JsValue>;
    #[wasm_bindgen(catch, method, setter = responseJSON)]
    fn set_json(this: &Parsed, json: &JsValue) -> Result<(), JsValue>;
    #[wasm_bindgen(catch, method, setter = responseText)]
    fn set_text(this: &Parsed, text: &JsValue) -> Result<(), JsValue>;
    #[wasm_bindgen(catch, method, setter = responseData)]
    fn set_data(this: &Parsed, data: &JsValue) -> Result<(), JsValue>;

    // js-sys's takes only text that is in WebAssembly memory.
    #[wasm_bindgen(catch, js_namespace = JSON, js_name = parse)]
    pub(super) fn parse_text(text: &JsString) -> Result<JsValue, JsValue>;
}

const JSON: &str = "application/json";

/// The option `parsers`, by media type.
#[derive(Clone, Default)]
pub(super) struct Parsers(pub(super) Option<Rc<Vec<(String, Option<Hook>)>>>);

impl Parsers {
    /// One for `application/json` serves any other type that holds JSON too.
    pub(super) fn find(&self, media_type: &MediaType, holds_json: bool) -> Option<&Hook> {
        let json = || self.named(JSON).filter(|_| holds_json);
        self.named(&media_type.essence).or_else(json)?.as_ref()
    }

    /// The one for `json()`, which asks for JSON whatever the type.
    pub(super) fn for_json(&self, media_type: &MediaType) -> Option<&Hook> {
        if media_type.is_json() { self.find(media_type, true) } else { self.named(JSON)?.as_ref() }
    }

    fn named(&self, essence: &str) -> Option<&Option<Hook>> {
        // The core entry has none.
        let parsers = self.0.as_ref().filter(|_| cfg!(feature = "js"))?;
        parsers.iter().rfind(|(other, _)| other == essence).map(|(_, parser)| parser)
    }

    pub(super) fn for_response(&self, response: &Response) -> Option<&Hook> {
        self.find(&response.media_type, response.media_type.is_json())
    }
}

/// Call it after `restore`, which may replace the platform's response. On an error the response is
/// still whole, and what could not be parsed is `null`.
pub(super) async fn decorate(response: &mut Response, parsers: &Parsers) -> Result<()> {
    let is_untyped = response.media_type.essence.is_empty();
    let refusal = is_untyped.then(|| response.head.refusal_of("content-type")).flatten();
    // `null` would say that the body is of another type, which nobody knows.
    if let Some(refusal) = refusal {
        for name in ["responseJSON", "responseText", "responseData"] {
            define_getter(response.head.raw(), name, &refusal);
        }
        return Ok(());
    }
    let (parser, content) = (parsers.for_response(response), response.media_type.kind());
    let text = match content {
        MediaKind::Json => json_text(response),
        MediaKind::Other if parser.is_none() => Ok("".into()),
        _ => text::of(response).map(|text| text.0),
    };
    let parsed = match (&text, parser) {
        (Err(error), _) => Err(error.clone()),
        (Ok(text), _) if text.is_falsy() => Ok(JsValue::NULL),
        (Ok(text), Some(parser)) => {
            let parsed = parser.call(&[text, response.head.raw()]).await;
            // It may have read the body.
            restore(response);
            parsed
        }
        (Ok(text), None) if content == MediaKind::Json => parse_json(text, response),
        (Ok(text), None) => Ok(text.into()),
    };
    let (null, raw) = (&JsValue::NULL, response.head.raw().unchecked_ref::<Parsed>());
    let data = parsed.as_ref().unwrap_or(null);
    _ = raw.set_json(if content == MediaKind::Json { data } else { null });
    let text = text.ok().filter(|text| content == MediaKind::Text && text.is_truthy());
    _ = raw.set_text(text.as_ref().map_or(null, AsRef::as_ref));
    _ = raw.set_data(data);
    parsed.map(drop)
}

/// Lets a hook read the body of a failure, and leaves it there for the caller.
pub(super) fn preserve_body(response: &Response) {
    if !response.ok() {
        _ = shell().preserve_body(response.head.raw());
    }
}

pub(super) fn is_decorated(raw: &RawResponse) -> bool {
    !raw.unchecked_ref::<Parsed>().json().is_ok_and(|json| json.is_undefined())
}

/// For the response of an error that came before anything was parsed.
pub(super) fn fill_in_unparsed(raw: &RawResponse) {
    if !is_decorated(raw) {
        let raw: &Parsed = raw.unchecked_ref();
        _ = raw.set_json(&JsValue::NULL);
        _ = raw.set_text(&JsValue::NULL);
        _ = raw.set_data(&JsValue::NULL);
    }
}

/// The buffered body, which is taken for JSON.
pub(super) fn json_text(response: &Response) -> Result<JsString> {
    let Some(bytes) = response.buffer() else { return Ok("".into()) };
    decode_utf8(bytes, true).map(|text| text.0).map_err(|error| {
        text::not_utf8(&response.subject())
            .with_thrown(error.thrown_value().cloned())
            .with_response(response.view())
    })
}

/// Blank text is `null`.
pub(super) fn parse_json(text: &JsString, response: &Response) -> Result<JsValue> {
    parse_text(text).or_else(|complaint| {
        if text.trim().is_falsy() {
            return Ok(JsValue::NULL);
        }
        let hint = match &*response.media_type.essence {
            "text/html" => ". The server may need the header `Accept: application/json`",
            _ => "",
        };
        Err(Error::new(
            ErrorKind::Decode,
            format!("{} is not valid JSON{hint}", response.subject()),
        )
        .with_thrown(Some(Thrown::new(complaint, false)))
        .with_response(response.view()))
    })
}
