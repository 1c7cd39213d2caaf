//! Merges layers of options, and tells ours from those for `fetch`.

use wasm_bindgen::JsValue;

use super::settings::{is_array, is_iterable, is_plain};
use crate::encoding::scan::is_listed;
use crate::encoding::{MAX_DEPTH, too_deep};
use crate::error::concat;
use crate::platform::{Value, call_global, list, object, to_text};
use crate::request::check_method;
use crate::{Error, Headers, Request, Result};

/// Options that never reach `fetch` as they are, less those with rules of their own.
const BASIC_KEYS: &str = "method body errorMsg errorMsgNoun globalBeforeSend globalAfterSend \
    defaultOptionsUsed pathParams queryFormat";

/// The same, for those that set up the pipeline.
const CONTROL_KEYS: &str = "timeout totalTimeout retry auth xsrf allowedOrigins validateStatus \
    mapError parsers fetch onPendingChange log onUploadProgress onDownloadProgress responseType \
    dedupe concurrency maxResponseSize maxEventSize reconnect";

pub(super) struct Merged {
    pub(super) own: JsValue,
    /// For `fetch`.
    pub(super) init: JsValue,
    pub(super) headers: Headers,
    /// Layers of `URLParams` that cannot be merged as objects.
    pub(super) params: Vec<JsValue>,
    pub(super) middleware: Vec<JsValue>,
    /// If not, a call need not look for each of them.
    pub(super) has_controls: bool,
}

impl Merged {
    pub(super) fn new() -> Self {
        Self {
            own: object! {},
            init: object! {},
            headers: Headers::default(),
            params: Vec::new(),
            middleware: Vec::new(),
            has_controls: false,
        }
    }

    /// Lays `layer` over what is there. `name` is what an error calls it.
    pub(super) fn add(&mut self, layer: &JsValue, name: &str) -> Result<()> {
        if !layer.exists() {
            return Ok(());
        }
        if !layer.is_object() || is_array(layer) {
            return Err(Error::invalid(name, "an object"));
        }
        for key in &layer.keys()? {
            self.add_option(key, &layer.try_get(key)?)?;
        }
        Ok(())
    }

    fn add_option(&mut self, property: &JsValue, value: &JsValue) -> Result<()> {
        let key = &*property.text();
        // A payload is copied only to be merged, so that hooks get the caller's own object.
        let is_payload = matches!(key, "data" | "files");
        let target = match key {
            "__proto__" => return Ok(()),
            "headers" => return add_headers(&mut self.headers, value),
            "URLParams" => return self.add_params(value),
            "middleware" => return self.add_middleware(value),
            _ if is_payload || is_listed(key, BASIC_KEYS) => &self.own,
            _ if is_listed(key, CONTROL_KEYS) => {
                self.has_controls = true;
                &self.own
            }
            _ => &self.init,
        };
        if value.is_undefined() && std::ptr::eq(target, &self.own) {
            return Ok(());
        }
        if !value.is_object() || is_payload && target.try_get(property)?.is_undefined() {
            target.set_own(property, value);
            return Ok(());
        }
        let mut base = own_property(target, property);
        if key == "auth"
            && (changes_scheme(&base, value, "basic", "bearer")
                || changes_scheme(&base, value, "bearer", "basic"))
        {
            base = object! {"origins" => base.get("origins")};
        }
        target.set_own(property, &merge(&base, value, !is_payload, key, 1)?);
        Ok(())
    }

    #[inline(never)]
    fn add_params(&mut self, params: &JsValue) -> Result<()> {
        match self.params.last_mut() {
            _ if params.is_undefined() => {}
            _ if params.is_null() || *params == JsValue::FALSE => self.params.clear(),
            Some(last) if is_plain(last) && is_plain(params) => {
                *last = merge(last, params, false, "URLParams", 1)?
            }
            _ => self.params.push(params.clone()),
        }
        Ok(())
    }

    #[inline(never)]
    fn add_middleware(&mut self, list: &JsValue) -> Result<()> {
        let invalid = || Error::invalid("middleware", "an array of functions");
        if is_array(list) {
            for function in list.items()? {
                if !function.is_function() {
                    return Err(invalid());
                }
                self.middleware.push(function);
            }
        } else if list.is_null() || *list == JsValue::FALSE {
            self.middleware.clear();
        } else if !list.is_undefined() {
            return Err(invalid());
        }
        Ok(())
    }

    /// A request to `url` with the merged method, headers, body and init.
    pub(super) fn to_request(&self, url: String) -> Result<Request> {
        let method = self.own.get("method");
        let mut method = if method.exists() { method.text() } else { "GET".into() };
        check_method(&method)?;
        method.make_ascii_uppercase();
        Ok(Request::new(method, url, self.headers.clone(), self.own.get("body"), self.init.clone()))
    }
}

fn changes_scheme(base: &JsValue, auth: &JsValue, from: &'static str, to: &'static str) -> bool {
    base.get(from).exists() && auth.get(to).exists()
}

/// The object under `key` to merge into, if `target` has one of its own.
fn own_property(target: &JsValue, key: &JsValue) -> JsValue {
    let is_own = |value: &JsValue| {
        value.is_object() && call_global("Object", "hasOwn", list![target, key]).is_truthy()
    };
    target.try_get(key).ok().filter(is_own).unwrap_or_default()
}

/// `value` laid over `base`, changing neither. With `always_copy`, no plain object is shared.
fn merge(
    base: &JsValue,
    value: &JsValue,
    always_copy: bool,
    option: &str,
    depth: u32,
) -> Result<JsValue> {
    let has_base = is_plain(base);
    if !(has_base || always_copy) || !is_plain(value) {
        return Ok(value.clone());
    }
    if depth > MAX_DEPTH {
        return Err(too_deep(option));
    }
    let merged = object! {};
    if has_base {
        for key in &base.keys()? {
            merged.set_own(key, &base.try_get(key)?);
        }
    }
    for key in &value.keys()? {
        let (base, property) = (own_property(&merged, key), value.try_get(key)?);
        merged.set_own(key, &merge(&base, &property, always_copy, option, depth + 1)?);
    }
    Ok(merged)
}

#[inline(never)]
fn add_headers(headers: &mut Headers, layer: &JsValue) -> Result<()> {
    let invalid = || Error::invalid("headers", "an object, a Headers or a list of pairs");
    if !layer.exists() {
        return Ok(());
    }
    if !layer.is_object() {
        return Err(invalid());
    }
    if !is_iterable(layer) {
        for (name, value) in &layer.entries()? {
            set_header(headers, name, value, None)?;
        }
        return Ok(());
    }
    // As in `fetch`, a name that is repeated among pairs adds up.
    let mut seen = Headers::default();
    for pair in &layer.items()? {
        if !is_array(pair) || pair.number_at("length") != 2.0 {
            return Err(invalid());
        }
        let name = to_text(&pair.get("0"))?;
        set_header(headers, &name, &pair.get("1"), seen.get(&name))?;
        if let Some(value) = headers.get(&name) {
            seen.set(&name, value)?;
        }
    }
    Ok(())
}

fn set_header(
    headers: &mut Headers,
    name: &str,
    value: &JsValue,
    earlier: Option<&str>,
) -> Result<()> {
    if !value.exists() {
        headers.remove(name);
        return Ok(());
    }
    let text = match value.is_function() || value.is_symbol() || is_plain(value) {
        true => return Err(Error::invalid(&concat(&["headers.", name]), "text")),
        false => to_text(value)?,
    };
    match earlier {
        Some(earlier) => headers.set(name, &concat(&[earlier, ", ", &text])),
        None => headers.set(name, &text),
    }
}
