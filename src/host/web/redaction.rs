//! Bun, Deno and node-fetch quote the whole URL in the error of a failed connection, and so in a log.

use js_sys::JsString;
use wasm_bindgen::prelude::*;

use super::location::parse;
use super::value::{property, set_own};
use crate::message::url::redact;

/// Takes the values of the query of `url` out of what `fetch` has thrown.
pub(super) fn redact_query(thrown: &JsValue, url: &str) {
    let Some(query) = parse(url).map(|url| url.search()).filter(|query| !query.is_empty()) else {
        return;
    };
    for error in [thrown, &property(thrown, "cause").unwrap_or_default()] {
        for key in ["stack", "message", "path"] {
            let text = property(error, key).and_then(|text| text.dyn_into::<JsString>().ok());
            if let Some(text) = text.filter(|text| text.includes(&query, 0)) {
                set_own(error.unchecked_ref(), key, &text.split(&query).join(&redact(&query)));
            }
        }
    }
}
