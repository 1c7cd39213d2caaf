//! The global object, as it is at each use, so that mocks and polyfills work.

use std::cell::Cell;

use futures_channel::oneshot;
use futures_util::future::{Either, select};
use gloo_timers::callback::Timeout;
use js_sys::{Function, Promise};
use wasm_bindgen::prelude::*;

use super::promise::settle;
use crate::ErrorKind;
use crate::platform::web::value::present;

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
    fn navigator(this: &Global) -> Result<Navigator, JsValue>;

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

    type Navigator;
    #[wasm_bindgen(catch, method, getter = onLine)]
    fn on_line(this: &Navigator) -> Result<JsValue, JsValue>;
    #[wasm_bindgen(catch, method, getter)]
    fn locks(this: &Navigator) -> Result<LockManager, JsValue>;

    type LockManager;
    #[wasm_bindgen(catch, method)]
    fn request(this: &LockManager, name: &str, holder: &JsValue) -> Result<JsValue, JsValue>;
}

/// From 0 to 1.
pub(crate) fn random() -> f64 {
    js_sys::Math::random()
}

/// The page's cookies, as in a `Cookie` header.
pub(crate) fn cookies() -> String {
    let cookies =
        present(GLOBAL.with(Global::document)).and_then(|document| document.cookie().ok());
    cookies.and_then(|cookies| cookies.as_string()).unwrap_or_default()
}

pub(crate) fn is_offline() -> bool {
    present(GLOBAL.with(Global::navigator))
        .is_some_and(|navigator| navigator.on_line() == Ok(JsValue::FALSE))
}

const STORAGE_LAG_MILLISECONDS: u32 = 250;

/// Holds a Web Lock, or a place in its queue, until it is dropped.
pub(crate) struct LockGuard(Option<Function>);

impl LockGuard {
    /// Storage reaches another tab's process by a route of its own, often a few milliseconds later
    /// than the lock would. So a tab that has written keeps the lock a little longer.
    pub(crate) fn release_after_write(self) {
        Timeout::new(STORAGE_LAG_MILLISECONDS, move || drop(self)).forget();
    }
}

impl Drop for LockGuard {
    fn drop(&mut self) {
        if let Some(release) = &self.0 {
            _ = release.call0(&JsValue::UNDEFINED);
        }
    }
}

/// Waits for the Web Lock `name`; `None` where there are none.
pub(crate) async fn lock(name: &str) -> Option<LockGuard> {
    let locks = present(present(GLOBAL.with(Global::navigator))?.locks())?;
    let release = Cell::new(None);
    let released = Promise::new(&mut |resolve, _| release.set(Some(resolve)));
    let guard = LockGuard(release.take());
    let (grant, granted) = oneshot::channel();
    let holder = Closure::once_into_js(move || {
        _ = grant.send(());
        released
    });
    let refused = settle(locks.request(name, &holder), ErrorKind::Usage);
    matches!(select(granted, refused).await, Either::Left(_)).then_some(guard)
}
