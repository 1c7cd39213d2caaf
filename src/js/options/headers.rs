//! A layer of the option `headers`.

use wasm_bindgen::JsValue;

use super::objects::{is_array, is_iterable, is_plain};
use crate::host::web::value::exists;
use crate::js::inspect::{entries, items, to_text_within};
use crate::message::InputLimit;
use crate::{Error, Headers, Result};

const OPTION: &str = "headers";

/// Sets and removes the headers that `layer` names, and tells whether `Content-Type` is one of them.
/// It takes them out of `held`.
pub(super) fn lay(headers: &mut Headers, held: &mut Headers, layer: &JsValue) -> Result<bool> {
    let mut change =
        Change { headers, held, seen: None, left: InputLimit::HEADER_TEXT, has_type: false };
    if !exists(layer) {
        return Ok(false);
    }
    if !layer.is_object() {
        return Err(invalid());
    }
    if is_iterable(layer) {
        change.seen = Some(Headers::default());
        let pairs = items(layer, OPTION)?;
        InputLimit::HEADERS.check(pairs.len(), OPTION)?;
        for pair in &pairs {
            let pair = if is_array(pair) == Some(true) { items(pair, OPTION)? } else { Vec::new() };
            let [name, value] = &*pair else { return Err(invalid()) };
            let name = to_text_within(&mut change.left, name, OPTION)?;
            change.apply(&name, value)?;
        }
    } else {
        for (name, value) in &entries(layer, OPTION)? {
            change.apply(name, value)?;
        }
    }
    Ok(change.has_type)
}

fn invalid() -> Error {
    Error::invalid(OPTION, "an object, a Headers or a list of pairs")
}

struct Change<'a> {
    headers: &'a mut Headers,
    held: &'a mut Headers,
    /// Those of a list. As in `fetch`, a name that is repeated among pairs adds up.
    seen: Option<Headers>,
    left: InputLimit,
    has_type: bool,
}

impl Change<'_> {
    fn apply(&mut self, name: &str, value: &JsValue) -> Result<()> {
        self.has_type |= name.eq_ignore_ascii_case("content-type");
        self.held.remove(name);
        if !exists(value) {
            self.headers.remove(name);
            return Ok(());
        }
        if value.is_function() || value.is_symbol() || is_plain(value) {
            return Err(Error::invalid(&format!("headers.{name}"), "text"));
        }
        let mut text = to_text_within(&mut self.left, value, OPTION)?;
        if let Some(seen) = &mut self.seen {
            if let Some(earlier) = seen.get(name) {
                let separator = if name.eq_ignore_ascii_case("cookie") { "; " } else { ", " };
                text = format!("{earlier}{separator}{text}");
            }
            seen.set(name, &text)?;
        }
        self.headers.set(name, &text)
    }
}
