//! The settings of `fetch` besides the method, the headers and the body.

use js_sys::{Object, Reflect};
use wasm_bindgen::prelude::*;
use web_sys::{
    ReferrerPolicy, RequestCache, RequestCredentials, RequestInit, RequestMode, RequestRedirect,
};

use super::body;
use super::error::OrThrown;
use super::value::{defined, exists, record, set_own};
use crate::sync::{Shared, hook};
use crate::{Headers, Request, Result};

#[wasm_bindgen]
extern "C" {
    /// A `RequestInit` of our own. Its values are the user's, and need not be valid.
    #[wasm_bindgen(extends = RequestInit, extends = Object)]
    #[derive(Clone)]
    pub(crate) type InitObject;
    #[wasm_bindgen(method, getter)]
    pub(crate) fn credentials(this: &InitObject) -> JsValue;
    #[wasm_bindgen(method, getter)]
    pub(crate) fn redirect(this: &InitObject) -> JsValue;
    #[wasm_bindgen(method, getter)]
    pub(crate) fn duplex(this: &InitObject) -> JsValue;
    #[wasm_bindgen(method, setter)]
    pub(crate) fn set_duplex(this: &InitObject, duplex: &str);
}

/// Clones share the object, so it is replaced and never changed.
#[derive(Clone, Default)]
pub(crate) struct Init(Option<InitObject>);

impl Init {
    /// Takes an object that nobody else has.
    #[cfg(feature = "js-core")]
    pub(crate) fn from_object(settings: Option<Object>) -> Self {
        Self(settings.map(JsCast::unchecked_into))
    }

    pub(crate) fn object(&self) -> Option<&InitObject> {
        self.0.as_ref()
    }

    pub(crate) fn copy(&self) -> InitObject {
        let copy = Object::new();
        if let Some(settings) = &self.0 {
            Object::assign(&copy, settings);
        }
        copy.unchecked_into()
    }

    fn edit(&mut self) -> &InitObject {
        let copy = self.copy();
        self.0.insert(copy)
    }

    /// What is on `Object.prototype` is no setting.
    fn read(&self, key: &str) -> Option<JsValue> {
        let (settings, key): (&Object, JsValue) = (self.0.as_ref()?, key.into());
        defined(Reflect::get(settings, &key)).filter(|_| Object::has_own(settings, &key))
    }

    pub(crate) fn set(&mut self, key: &str, value: &JsValue) {
        set_own(self.edit(), key, value);
    }

    pub(crate) fn set_redirect(&mut self, redirect: RequestRedirect) {
        self.edit().set_redirect(redirect);
    }

    pub(crate) fn signal(&self) -> Option<JsValue> {
        self.read("signal")
    }

    pub(crate) fn remove(&mut self, key: &str) {
        if self.0.is_some() {
            let init: &Object = self.edit();
            _ = Reflect::delete_property(init, &key.into());
        }
    }

    pub(crate) fn remove_signal(&mut self) {
        self.remove("signal");
    }

    /// Whether Node sends by the user's own code, which may add each visitor's credentials.
    pub(crate) fn has_dispatcher(&self) -> bool {
        self.read("dispatcher").is_some()
    }

    /// Tells one of our cookie jars from another. Here, only a browser has one.
    pub(crate) fn jar_address(&self) -> Option<usize> {
        None
    }

    /// Unless the caller has said how the cache is used.
    pub(crate) fn avoid_cache(&mut self) {
        if self.read("cache").is_none() {
            self.edit().set_cache(RequestCache::NoStore);
        }
    }

    /// Whether another origin would have got them.
    pub(crate) fn withhold_cookies(&mut self) -> bool {
        let is_included = self.read("credentials").is_some_and(|mode| mode == "include");
        if is_included {
            self.edit().set_credentials(RequestCredentials::SameOrigin);
        }
        is_included
    }

    /// Whether the caller has set `redirect`.
    pub(crate) fn has_redirect_mode(&self) -> bool {
        self.read("redirect").is_some()
    }

    pub(crate) fn follows_redirects(&self) -> bool {
        self.read("redirect").is_none_or(|mode| mode == "follow")
    }

    pub(crate) fn stops_at_redirects(&self) -> bool {
        self.read("redirect").is_some_and(|mode| mode == "manual")
    }

    pub(crate) fn has_integrity(&self) -> bool {
        self.read("integrity").is_some_and(|hash| hash.is_truthy())
    }

    /// `false` if the caller has set `redirect`, which then stays.
    pub(crate) fn forbid_redirects(&mut self) -> bool {
        let is_open = !self.has_redirect_mode();
        if is_open {
            self.set_redirect(RequestRedirect::Error);
        }
        is_open
    }

    /// Makes a redirect the answer, with the status 0. `false` in a mode that must follow it.
    pub(crate) fn stop_at_redirects(&mut self) -> bool {
        self.set_redirect(RequestRedirect::Manual);
        self.read("mode").is_none_or(|mode| mode != "no-cors")
    }

    /// Fails a redirect to another origin, and follows any other.
    pub(crate) fn keep_to_page_origin(&mut self) {
        let policy = self.read("referrerPolicy").filter(JsValue::is_truthy);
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
        let is_same = |key: &JsValue| Reflect::get(&own, key) == Reflect::get(&other, key);
        Object::keys(&other).iter().all(|key| is_same(&key))
    }
}

impl PartialEq for Init {
    fn eq(&self, other: &Self) -> bool {
        self.includes(other) && other.includes(self)
    }
}

/// A fresh init object for `fetch`.
pub(crate) fn for_fetch(request: &Request) -> InitObject {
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

/// `value` is converted only when a request is sent, which on a native target is never.
pub(crate) fn init_setter(
    key: String,
    value: impl Into<JsValue> + Clone + 'static,
) -> hook!(Fn(&mut Init)) {
    Shared::new(move |init| init.set(&key, &value.clone().into()))
}

pub(crate) fn to_raw_request(request: &Request) -> Result<web_sys::Request> {
    web_sys::Request::new_with_str_and_init(&request.url, &for_fetch(request)).or_usage()
}
