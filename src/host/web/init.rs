//! The settings of `fetch` besides the method, the headers and the body.

use js_sys::{Object, Reflect};
use wasm_bindgen::prelude::*;
use web_sys::{
    ReferrerPolicy, RequestCache, RequestCredentials, RequestInit, RequestMode, RequestRedirect,
};

use super::body;
use super::value::{self, exists, record, set_own};
use crate::{Headers, Request};

#[wasm_bindgen]
extern "C" {
    /// A `RequestInit` of our own. Its values are the user's, and need not be valid.
    #[wasm_bindgen(extends = RequestInit, extends = Object)]
    #[derive(Clone)]
    pub(crate) type Settings;
    #[wasm_bindgen(method, getter)]
    pub(super) fn cache(this: &Settings) -> JsValue;
    #[wasm_bindgen(method, getter)]
    pub(super) fn credentials(this: &Settings) -> JsValue;
    #[wasm_bindgen(method, getter)]
    pub(super) fn integrity(this: &Settings) -> JsValue;
    #[wasm_bindgen(method, getter)]
    pub(super) fn keepalive(this: &Settings) -> JsValue;
    #[wasm_bindgen(method, getter)]
    pub(super) fn mode(this: &Settings) -> JsValue;
    #[wasm_bindgen(method, getter)]
    pub(super) fn redirect(this: &Settings) -> JsValue;
    #[wasm_bindgen(method, getter)]
    pub(super) fn referrer(this: &Settings) -> JsValue;
    #[wasm_bindgen(method, getter = referrerPolicy)]
    pub(super) fn referrer_policy(this: &Settings) -> JsValue;
    #[wasm_bindgen(method, getter)]
    fn signal(this: &Settings) -> JsValue;
    #[wasm_bindgen(method, getter)]
    fn duplex(this: &Settings) -> JsValue;
    #[wasm_bindgen(method, setter)]
    pub(super) fn set_duplex(this: &Settings, duplex: &str);
}

/// Clones share the object, so it is replaced and never changed.
#[derive(Clone, Default)]
pub(crate) struct Init(Option<Settings>);

impl Init {
    /// Takes an object that nobody else has.
    #[cfg(feature = "js-core")]
    pub(crate) fn from_object(settings: Option<Object>) -> Self {
        Self(settings.map(JsCast::unchecked_into))
    }

    pub(super) fn settings(&self) -> Option<&Settings> {
        self.0.as_ref()
    }

    fn copy(&self) -> Settings {
        let copy = Object::new();
        if let Some(settings) = &self.0 {
            Object::assign(&copy, settings);
        }
        copy.unchecked_into()
    }

    fn edit(&mut self) -> &Settings {
        let copy = self.copy();
        self.0.insert(copy)
    }

    fn read(&self, getter: fn(&Settings) -> JsValue) -> Option<JsValue> {
        self.0.as_ref().map(getter).filter(exists)
    }

    pub(crate) fn set(&mut self, key: &str, value: &JsValue) {
        set_own(self.edit(), key, value);
    }

    pub(crate) fn set_redirect(&mut self, redirect: RequestRedirect) {
        self.edit().set_redirect(redirect);
    }

    pub(crate) fn signal(&self) -> Option<JsValue> {
        self.read(Settings::signal)
    }

    pub(crate) fn remove_signal(&mut self) {
        if self.0.is_some() {
            let init: &Object = self.edit();
            _ = Reflect::delete_property(init, &"signal".into());
        }
    }

    /// Unless the caller has said how the cache is used.
    pub(crate) fn avoid_cache(&mut self) {
        if self.read(Settings::cache).is_none() {
            self.edit().set_cache(RequestCache::NoStore);
        }
    }

    pub(crate) fn withhold_cookies(&mut self) {
        if self.read(Settings::credentials).is_some_and(|credentials| credentials == "include") {
            self.edit().set_credentials(RequestCredentials::SameOrigin);
        }
    }

    /// Lets no redirect take the request to another origin, unless the caller has set `redirect`.
    pub(crate) fn confine_redirects(&mut self, is_to_page: bool) {
        if self.read(Settings::redirect).is_some() {
            return;
        }
        if !is_to_page {
            return self.set_redirect(RequestRedirect::Error);
        }
        let policy = self.read(Settings::referrer_policy).filter(JsValue::is_truthy);
        let settings = self.edit();
        settings.set_mode(RequestMode::SameOrigin);
        // In this mode, Firefox sends `Origin: null` whenever it sends no referrer.
        settings.set_referrer_policy(match policy {
            // It tells the server no more than `Origin` does.
            Some(policy) if policy == "no-referrer" => ReferrerPolicy::Origin,
            Some(_) => return,
            None => ReferrerPolicy::SameOrigin,
        });
    }

    fn includes(&self, other: &Self) -> bool {
        let (own, other) = (self.copy(), other.copy());
        let is_same = |key: &JsValue| value::get(&own, key).ok() == value::get(&other, key).ok();
        value::keys(&other).is_ok_and(|keys| keys.iter().all(is_same))
    }
}

impl PartialEq for Init {
    fn eq(&self, other: &Self) -> bool {
        self.includes(other) && other.includes(self)
    }
}

/// A fresh init object for `fetch`.
pub(crate) fn for_fetch(request: &Request) -> Settings {
    let init = request.init.copy();
    init.set_method(&request.method);
    if let Some(headers) = headers_record(&request.headers) {
        init.set_headers(&headers);
    }
    if !request.body.is_undefined() && body::sealed_in(&request.body).is_none() {
        init.set_body(&request.body);
    }
    if body::is_one_shot(&request.body) && !exists(&init.duplex()) {
        init.set_duplex("half");
    }
    init
}

/// The headers as a plain object, unless there are none.
pub(crate) fn headers_record(headers: &Headers) -> Option<Object> {
    let mut object = None;
    for (name, value) in headers.iter() {
        set_own(object.get_or_insert_with(record), name, &value.into());
    }
    object
}
