//! Sends by `fetch`.

use std::cell::Cell;

use wasm_bindgen::JsValue;

use crate::cancel::AbortOnDrop;
use crate::encoding::origin;
use crate::platform::{UNDEFINED, Value, Wait, construct, global, list, wait};
use crate::route::Route;
use crate::{Error, ErrorKind, Request, Response, Result};

thread_local! {
    static CALLING_GLOBAL_FETCH: Cell<bool> = const { Cell::new(false) };
}

/// Lets a client that was installed as the global `fetch` avoid calling itself for ever.
#[cfg(feature = "js")]
pub(crate) fn is_calling_global_fetch() -> bool {
    CALLING_GLOBAL_FETCH.get()
}

/// Sends at once. Dropping the future aborts the request.
pub(crate) fn fetch(request: Request, route: &Route) -> impl Future<Output = Result<Response>> {
    let mut guard = AbortOnDrop::new(&route.cancelled);
    start(&request, &route.fetch, guard.target.get("signal")).map(move |outcome| {
        let controller = guard.disarm();
        let raw = outcome.map_err(|error| match error.kind() {
            ErrorKind::Network => refusal(&request).unwrap_or(error),
            _ => error,
        })?;
        let mut response = Response::from_fetch(raw)?;
        response.controller = controller;
        Ok(response)
    })
}

fn start(request: &Request, custom: &JsValue, own_signal: JsValue) -> Wait {
    let init = request.to_init();
    // The call follows the caller's signal, and passes an abort on through this one.
    if init.has("signal") {
        init.set("signal", own_signal);
    } else {
        // Hidden, so that assertions on a mocked `fetch` see only what the caller asked for.
        init.hide("signal", &own_signal);
    }
    let is_global = custom.is_undefined();
    let function = if is_global { global("fetch") } else { custom.clone() };
    if !function.is_function() {
        return Wait::ready(Err(Error::invalid("fetch", "given where there is no global one")));
    }
    let outer = CALLING_GLOBAL_FETCH.replace(is_global);
    let sent = function.apply(UNDEFINED, list![&request.url, &init]);
    CALLING_GLOBAL_FETCH.set(outer);
    wait(sent, ErrorKind::Network)
}

/// `fetch` rejects in the same way for a bad request as for a bad network. Building the request
/// again tells them apart.
#[inline(never)]
pub(super) fn refusal(request: &Request) -> Option<Error> {
    let parsed = construct("URL", list![&request.url, origin::NO_PAGE]).unwrap_or_default();
    if !parsed.exists() || parsed.is_on("username") || parsed.is_on("password") {
        // The platform's own message would quote the URL, with its password or query.
        return Some(Error::usage(&[
            &request.label(),
            ": `url` is invalid, or holds a user or password",
        ]));
    }
    let init = request.to_init();
    init.set("signal", UNDEFINED);
    if request.has_one_shot_body() {
        init.set("body", UNDEFINED);
    }
    let class = global("Request");
    class.is_function().then(|| class.construct(list![origin::NO_PAGE, &init]).err())?
}
