//! The global object, as it is at each use, so that mocks and polyfills work.

use js_sys::{Reflect, Symbol};
use wasm_bindgen::prelude::*;

use super::value::defined;
use crate::message::url::NO_PAGE;
use crate::pipeline::Spawner;
use crate::{Error, Result};

#[wasm_bindgen]
extern "C" {
    /// A window, a worker or a server runtime. Any of its properties may be missing.
    pub(crate) type Global;
    #[wasm_bindgen(thread_local_v2, js_name = globalThis)]
    pub(crate) static GLOBAL: Global;
    #[wasm_bindgen(catch, method, getter)]
    pub(super) fn fetch(this: &Global) -> Result<JsValue, JsValue>;
    #[wasm_bindgen(catch, method, getter = Request)]
    pub(super) fn request_class(this: &Global) -> Result<JsValue, JsValue>;
    #[wasm_bindgen(catch, method, getter = Response)]
    pub(super) fn response_class(this: &Global) -> Result<JsValue, JsValue>;
    #[wasm_bindgen(catch, method, getter = XMLHttpRequest)]
    pub(super) fn xhr_class(this: &Global) -> Result<JsValue, JsValue>;
    #[wasm_bindgen(catch, method, getter)]
    pub(super) fn origin(this: &Global) -> Result<JsValue, JsValue>;
    #[wasm_bindgen(catch, method, getter)]
    pub(super) fn location(this: &Global) -> Result<Location, JsValue>;
    #[wasm_bindgen(catch, method, getter)]
    pub(super) fn document(this: &Global) -> Result<Document, JsValue>;
    #[wasm_bindgen(catch, method, getter)]
    pub(super) fn navigator(this: &Global) -> Result<Navigator, JsValue>;

    pub(super) type Document;
    #[wasm_bindgen(catch, method, getter)]
    fn cookie(this: &Document) -> Result<JsValue, JsValue>;
    #[wasm_bindgen(catch, method, getter = baseURI)]
    pub(super) fn base_uri(this: &Document) -> Result<JsValue, JsValue>;

    pub(super) type Location;
    #[wasm_bindgen(catch, method, getter)]
    pub(super) fn href(this: &Location) -> Result<JsValue, JsValue>;
    #[wasm_bindgen(catch, method, getter)]
    pub(super) fn origin(this: &Location) -> Result<JsValue, JsValue>;

    pub(super) type Navigator;
    #[wasm_bindgen(catch, method, getter = onLine)]
    fn on_line(this: &Navigator) -> Result<JsValue, JsValue>;
}

pub(crate) const SPAWNER: Spawner = Spawner(|task| {
    wasm_bindgen_futures::spawn_local(task);
    None
});

pub(crate) fn unsupported() -> Error {
    Error::usage(
        "far-fetch sends only from WebAssembly, unless its feature `native` is on, and this is a \
         native build",
    )
}

/// From 0 to 1.
pub(crate) fn random() -> f64 {
    js_sys::Math::random()
}

/// The page's cookies, as in a `Cookie` header.
pub(crate) fn cookies() -> String {
    let cookies =
        defined(GLOBAL.with(Global::document)).and_then(|document| document.cookie().ok());
    cookies.and_then(|cookies| cookies.as_string()).unwrap_or_default()
}

pub(crate) fn is_offline() -> bool {
    defined(GLOBAL.with(Global::navigator))
        .is_some_and(|navigator| navigator.on_line() == Ok(JsValue::FALSE))
}

/// Whether `fetch` is Node's, which leaves this mark on the global object once it is loaded.
pub(super) fn is_node() -> bool {
    let mark = || GLOBAL.with(|it| Reflect::get(it, &Symbol::for_("undici.globalDispatcher.1")));
    !is_browser() && mark().is_ok_and(|mark| mark.is_truthy())
}

/// Whether `fetch` is a browser's, which serves one user, keeps the cookies and hides redirects.
/// A server's may stand beside a window, as in jsdom, and differs by letting a script set `Cookie`.
pub(crate) fn is_browser() -> bool {
    fn drops_cookies() -> Result<bool, JsValue> {
        let headers = web_sys::Request::new_with_str(NO_PAGE)?.headers();
        headers.set("Cookie", "a")?;
        Ok(!headers.has("Cookie")?)
    }
    thread_local! {
        static IS_BROWSER: bool = drops_cookies() == Ok(true);
    }
    IS_BROWSER.with(|is_browser| *is_browser)
}
