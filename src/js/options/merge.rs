//! Merges layers of options, and tells ours from those for `fetch`.

use js_sys::{Function, Object};
use wasm_bindgen::prelude::*;

use super::key::{INIT_KEYS, Key};
use super::objects::{Overlay, is_array, is_plain, own_property};
use super::{Setting, headers, request_input};
use crate::host::Init;
use crate::host::web::value::{entries, exists, get, items, set_own};
use crate::js::data::is_payload;
use crate::model::check_method;
use crate::{Error, Headers, Request, Result};

/// A key that neither we nor the standard know. It goes on to `fetch`.
pub(super) struct Stranger {
    pub(super) name: String,
    pub(super) value: JsValue,
    /// Whether the call gave it, and did not inherit it.
    pub(super) is_own: bool,
}

#[derive(Default)]
pub(crate) struct Merged {
    /// Ours, less those with fields of their own.
    values: Vec<(Key, JsValue)>,
    /// Ours as the call itself gave them, once its layers have started.
    own: Option<Vec<(Key, JsValue)>>,
    /// For `fetch`.
    pub(crate) init: Option<Object>,
    pub(super) strangers: Vec<Stranger>,
    pub(crate) headers: Headers,
    pub(crate) has_own_type: bool,
    /// Layers of `URLParams` that cannot be merged as objects.
    pub(crate) params: Vec<JsValue>,
    pub(crate) middleware: Vec<Function>,
    is_upload: bool,
}

fn find(values: &[(Key, JsValue)], key: Key) -> JsValue {
    values
        .iter()
        .rfind(|(other, _)| *other == key)
        .map(|(_, value)| value.clone())
        .unwrap_or_default()
}

impl Merged {
    pub(crate) fn new(is_upload: bool) -> Self {
        Self { is_upload, ..Self::default() }
    }

    pub(crate) fn get(&self, key: Key) -> Setting {
        Setting::new(key.name(), find(&self.values, key))
    }

    /// As the call itself gave it, or `undefined`.
    pub(crate) fn own(&self, key: Key) -> JsValue {
        find(self.own.as_deref().unwrap_or_default(), key)
    }

    pub(crate) fn values(&self) -> &[(Key, JsValue)] {
        &self.values
    }

    pub(crate) fn set(&mut self, key: Key, value: JsValue) {
        self.remove(key);
        self.values.push((key, value));
    }

    pub(crate) fn remove(&mut self, key: Key) {
        self.values.retain(|(other, _)| *other != key);
    }

    /// The first option in use that the core entry lacks.
    pub(crate) fn beyond_core(&self) -> Option<Key> {
        let is_used = |key: &Key| !key.is_in_core() && self.get(*key).is_on();
        let middleware = self.middleware.first().map(|_| Key::Middleware);
        middleware.or_else(|| self.values.iter().map(|(key, _)| *key).find(is_used))
    }

    pub(crate) fn start_own_layers(&mut self) {
        self.own = Some(Vec::new());
    }

    /// As `fetch` does, it takes a `Request` too, and looks for the standard's keys on the prototype.
    pub(crate) fn add_call_options(&mut self, options: &JsValue) -> Result<()> {
        if options.is_object() && !is_plain(options) {
            if is_payload(options) {
                return Err(Error::invalid(
                    "options",
                    "an object of options. Give a body as `data`",
                ));
            }
            if let Some(request) = request_input::as_request(options) {
                return self.add(&request_input::options(request), "options");
            }
            for name in INIT_KEYS.iter().chain(&["method", "headers", "body"]) {
                let value = get(options, &(*name).into())?;
                if !value.is_undefined() {
                    self.add_option(name, value)?;
                }
            }
        }
        self.add(options, "options")
    }

    /// Lays `layer` over what is there. `name` is what an error calls it.
    pub(crate) fn add(&mut self, layer: &JsValue, name: &str) -> Result<()> {
        if !exists(layer) {
            return Ok(());
        }
        if !layer.is_object() || is_array(layer) == Some(true) {
            return Err(Error::invalid(name, "an object"));
        }
        entries(layer)?.into_iter().try_for_each(|(name, value)| self.add_option(&name, value))
    }

    fn add_option(&mut self, name: &str, value: JsValue) -> Result<()> {
        let Some(key) = Key::named(name, self.is_upload) else {
            return self.add_to_init(name, value);
        };
        if value.is_undefined() {
            return Ok(());
        }
        if let Some(own) = &mut self.own {
            own.push((key, value.clone()));
        }
        let setting = Setting::new(key.name(), value);
        match key {
            Key::Headers => self.add_headers(&setting.value),
            Key::UrlParams => self.add_params(setting),
            Key::Middleware => self.add_middleware(&setting),
            _ => {
                let mut base = find(&self.values, key);
                if key == Key::Auth {
                    base = without_other_scheme(base, &setting.value)?;
                }
                // A payload is copied only to be merged, so that hooks get the caller's own object.
                let always_copies = !matches!(key, Key::Data | Key::Files | Key::Body);
                self.set(key, Overlay { option: name, always_copies }.lay(&base, &setting.value)?);
                Ok(())
            }
        }
    }

    fn add_to_init(&mut self, name: &str, value: JsValue) -> Result<()> {
        if name == "__proto__" {
            return Ok(());
        }
        let init = self.init.get_or_insert_with(Object::new);
        let overlay = Overlay { option: name, always_copies: true };
        set_own(init, name, &overlay.lay(&own_property(init, name), &value)?);
        if !INIT_KEYS.contains(&name) {
            self.strangers.retain(|stranger| stranger.name != name);
            self.strangers.push(Stranger { name: name.into(), value, is_own: self.own.is_some() });
        }
        Ok(())
    }

    fn add_headers(&mut self, layer: &JsValue) -> Result<()> {
        for (name, value) in headers::read(layer)? {
            self.has_own_type |= self.own.is_some() && name.eq_ignore_ascii_case("content-type");
            match value {
                Some(value) => self.headers.set(&name, &value)?,
                None => self.headers.remove(&name),
            }
        }
        Ok(())
    }

    fn add_params(&mut self, params: Setting) -> Result<()> {
        match self.params.last_mut() {
            _ if !params.is_on() => self.params.clear(),
            Some(last) if is_plain(last) && is_plain(&params.value) => {
                *last = Overlay { option: "URLParams", always_copies: false }
                    .lay(last, &params.value)?;
            }
            _ => self.params.push(params.value),
        }
        Ok(())
    }

    fn add_middleware(&mut self, list: &Setting) -> Result<()> {
        let invalid = || list.invalid("an array of functions");
        if !list.is_on() {
            self.middleware.clear();
            return Ok(());
        }
        if is_array(&list.value) != Some(true) {
            return Err(invalid());
        }
        for function in items(&list.value)? {
            self.middleware.push(function.dyn_into().map_err(|_| invalid())?);
        }
        Ok(())
    }

    /// In upper case; `""` for what is no string.
    pub(crate) fn method(&self) -> String {
        let method = Some(find(&self.values, Key::Method)).filter(exists);
        method.map_or("GET".into(), |method| {
            method.as_string().unwrap_or_default().to_ascii_uppercase()
        })
    }

    pub(crate) fn signal(&self) -> Option<JsValue> {
        Init::from_object(self.init.clone()).signal()
    }

    /// A request to `url` with the merged method, headers, body and init.
    pub(crate) fn to_request(&self, url: String) -> Result<Request> {
        let method = self.method();
        check_method(&method)?;
        let mut request =
            Request::new(method, url, self.headers.clone(), Init::from_object(self.init.clone()));
        request.body = find(&self.values, Key::Body);
        Ok(request)
    }
}

/// A layer that changes from basic to bearer auth, or back, inherits only the `origins`.
fn without_other_scheme(base: JsValue, auth: &JsValue) -> Result<JsValue> {
    let has = |auth: &JsValue, scheme: &str| {
        auth.is_object() && get(auth, &scheme.into()).is_ok_and(|given| exists(&given))
    };
    if !(has(&base, "basic") && has(auth, "bearer") || has(&base, "bearer") && has(auth, "basic")) {
        return Ok(base);
    }
    let kept = Object::new();
    set_own(&kept, "origins", &get(&base, &"origins".into())?);
    Ok(kept.into())
}
