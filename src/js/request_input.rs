//! A `Request` given as the URL, as a layer of options.

use wasm_bindgen::JsValue;

use crate::encoding::origin::NO_PAGE;
use crate::encoding::scan::parts;
use crate::platform::{Value, Wait, ignore, list, name, object, wait};
use crate::{Error, ErrorKind};

const SETTINGS: &str =
    "cache credentials integrity keepalive mode redirect referrer referrerPolicy";

pub(super) fn is_request(target: &JsValue) -> bool {
    target.is_object() && target.get("url").is_string() && target.get("method").is_string()
}

/// Everything but the body.
#[inline(never)]
pub(super) fn options(request: &JsValue) -> JsValue {
    let layer = object! {};
    for key in ["method", "headers", "signal"] {
        layer.set(key, request.get(key));
    }
    // A setting that was left alone must not override the client's.
    let untouched = request.get("constructor").construct(list![name(NO_PAGE)]).unwrap_or_default();
    for key in parts(SETTINGS, b' ') {
        let value = request.get(key);
        // A service worker sees the mode "navigate", which no script may ask for.
        if value != untouched.get(key) && value != *name("navigate") {
            layer.set(key, &value);
        }
    }
    layer
}

/// The body as bytes, which can be sent again and over HTTP/1.1; or, if it was made from a
/// stream, as that stream.
#[inline(never)]
pub(super) fn body(request: &JsValue) -> Wait {
    // Firefox has no `body`, so only `null` means that there is none.
    if request.get("body").is_null() || matches!(&*request.text_at("method"), "GET" | "HEAD") {
        return Wait::ready(Ok(JsValue::UNDEFINED));
    }
    let Ok(copy) = request.try_call("clone", list![]) else {
        return Wait::ready(Err(Error::invalid("url", "a Request whose body is unread")));
    };
    // The one visible difference: the mode "no-cors" refuses a body that came from a stream.
    let probe =
        object! {"mode" => name("no-cors"), "method" => name("POST"), "cache" => name("default")};
    match request.get("constructor").construct(list![&copy, &probe]) {
        Ok(replayable) => wait(replayable.try_call("arrayBuffer", list![]), ErrorKind::Usage),
        Err(_) => {
            ignore(&request.get("body").call("cancel", list![]));
            Wait::ready(Ok(copy.get("body")))
        }
    }
}
