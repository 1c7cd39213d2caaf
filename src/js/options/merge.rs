//! Merges layers of options, and tells ours from those for `fetch`.

use std::ops::{Index, IndexMut};

use js_sys::{Function, Object};
use wasm_bindgen::prelude::*;

use super::headers;
use super::key::{BODY_KEYS, GUARDS, INIT_KEYS, Key};
use super::objects::{
    Overlay, has_named_keys, is_array, is_plain, is_request, option_of, own_property,
};
use super::value::OptionValue;
use crate::host::Init;
use crate::host::web::error::OrThrown;
use crate::host::web::value::{exists, set_own};
use crate::js::inspect::{entries, items};
use crate::js::payload::data::is_payload;
use crate::js::shell::shell;
use crate::message::check_method;
use crate::{Error, Headers, Request, Result};

/// A key that neither we nor the standard know. It goes on to `fetch`.
struct UnknownOption {
    name: String,
    value: JsValue,
    /// Whether the call gave it, and did not inherit it.
    is_own: bool,
}

/// An option that layers can be laid over.
#[derive(Clone, Default)]
pub(crate) struct Given {
    /// What the layers add up to.
    pub(crate) value: JsValue,
    /// As the call itself gave it, or `undefined`.
    pub(crate) own: JsValue,
}

impl Given {
    fn lay(&mut self, key: Key, value: JsValue, is_own: bool) -> Result<()> {
        if key == Key::Auth {
            self.value = without_other_scheme(self.value.clone(), &value)?;
        }
        // A payload is copied only to be merged, so that hooks get the caller's own object.
        let always_copies = !BODY_KEYS.contains(&key);
        self.value = Overlay { option: key.name(), always_copies }.lay(&self.value, &value)?;
        if is_own {
            self.own = value;
        }
        Ok(())
    }

    /// For a switch that is on unless it is set to something falsy.
    pub(crate) fn is_turned_off(&self) -> bool {
        !self.value.is_undefined() && self.value.is_falsy()
    }
}

/// Indexed by a [`Key`], it gives that option. Those that add up in a way of their own have fields.
#[derive(Default)]
pub(crate) struct MergedOptions {
    /// In the order of [`Key`].
    pub(crate) given: Vec<(Key, Given)>,
    /// Stands for any other.
    absent: Given,
    pub(crate) headers: Headers,
    /// Those of them that the call has not given itself.
    pub(crate) held_headers: Headers,
    pub(crate) has_own_type: bool,
    /// Whether the client has given `URLParams` or `data`.
    pub(crate) has_default_fields: bool,
    /// Layers of `URLParams` that cannot be merged as objects.
    pub(crate) params: Vec<JsValue>,
    pub(crate) own_params: JsValue,
    pub(crate) middleware: Vec<Function>,
    /// For `fetch`.
    pub(crate) init: Option<Object>,
    unknown: Vec<UnknownOption>,
    /// Whether the layers from now on are the call's own.
    is_own_layer: bool,
    /// The keys that are ours in this kind of call only.
    pub(crate) special_keys: &'static [Key],
}

impl Index<Key> for MergedOptions {
    type Output = Given;

    fn index(&self, key: Key) -> &Given {
        self.given.iter().find(|(other, _)| *other == key).map_or(&self.absent, |(_, given)| given)
    }
}

impl IndexMut<Key> for MergedOptions {
    fn index_mut(&mut self, key: Key) -> &mut Given {
        let index = self.given.partition_point(|(other, _)| *other < key);
        if self.given.get(index).is_none_or(|(other, _)| *other != key) {
            self.given.insert(index, (key, Given::default()));
        }
        &mut self.given[index].1
    }
}

impl MergedOptions {
    /// To be read as the type that it must have.
    pub(crate) fn value(&self, key: Key) -> OptionValue {
        OptionValue::new(key.name(), self[key].value.clone())
    }

    pub(crate) fn begin_own_layers(&mut self) {
        self.is_own_layer = true;
        self.held_headers = self.headers.clone();
        self.has_default_fields = !self.params.is_empty() || exists(&self[Key::Data].value);
    }

    /// Lays only those of a client's `defaults` that hold for every call.
    pub(crate) fn add_guards(&mut self, defaults: &JsValue) -> Result<()> {
        GUARDS.iter().try_for_each(|name| match option_of(defaults, name)? {
            value if value.is_undefined() => Ok(()),
            value => self.add_option(name, value),
        })
    }

    /// As `fetch` does, it takes a `Request` too.
    pub(crate) fn add_call_options(&mut self, options: &JsValue) -> Result<()> {
        if options.is_object() && !is_plain(options) {
            if is_payload(options) || !has_named_keys(options) {
                return Err(Error::invalid(
                    "options",
                    "an object of options. Give a body as `data`",
                ));
            }
            if is_request(options) {
                return self.add_request(options);
            }
        }
        self.add(options, "options")
    }

    pub(crate) fn add_request(&mut self, request: &JsValue) -> Result<()> {
        self.add(&shell().options_of_request(request).or_usage()?, "options")
    }

    /// Lays `layer` over what is there. `name` is what an error calls it.
    pub(crate) fn add(&mut self, layer: &JsValue, name: &str) -> Result<()> {
        if !exists(layer) {
            return Ok(());
        }
        if !layer.is_object() || is_array(layer) == Some(true) {
            return Err(Error::invalid(name, "an object"));
        }
        entries(&shell().with_inherited(layer).or_usage()?, name)?
            .iter()
            .try_for_each(|(name, value)| self.add_option(name, value.clone()))
    }

    fn add_option(&mut self, name: &str, value: JsValue) -> Result<()> {
        let Some(key) = Key::named(name, self.special_keys) else {
            return self.add_to_init(name, value);
        };
        if value.is_undefined() {
            return Ok(());
        }
        match key {
            Key::Headers => self.add_headers(&value),
            Key::UrlParams => self.add_params(OptionValue::new(key.name(), value)),
            Key::Middleware => self.add_middleware(&OptionValue::new(key.name(), value)),
            _ => {
                let is_own = self.is_own_layer;
                self[key].lay(key, value, is_own)
            }
        }
    }

    fn add_to_init(&mut self, name: &str, value: JsValue) -> Result<()> {
        if name == "__proto__" {
            return Ok(());
        }
        let init = self.init.get_or_insert_with(Object::new);
        let overlay = Overlay { option: name, always_copies: true };
        let is_repeated = Object::has_own(init, &name.into());
        set_own(init, name, &overlay.lay(&own_property(init, name), &value)?);
        if !INIT_KEYS.contains(&name) {
            let option = UnknownOption { name: name.into(), value, is_own: self.is_own_layer };
            let earlier = if is_repeated { &mut *self.unknown } else { &mut [] };
            match earlier.iter_mut().find(|other| other.name == name) {
                Some(earlier) => *earlier = option,
                None => self.unknown.push(option),
            }
        }
        Ok(())
    }

    fn add_headers(&mut self, layer: &JsValue) -> Result<()> {
        let has_type = headers::lay(&mut self.headers, &mut self.held_headers, layer)?;
        self.has_own_type |= self.is_own_layer && has_type;
        Ok(())
    }

    fn add_params(&mut self, params: OptionValue) -> Result<()> {
        if self.is_own_layer {
            self.own_params = params.value.clone();
        }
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

    fn add_middleware(&mut self, list: &OptionValue) -> Result<()> {
        let invalid = || list.invalid("an array of functions");
        if !list.is_on() {
            self.middleware.clear();
            return Ok(());
        }
        if is_array(&list.value) != Some(true) {
            return Err(invalid());
        }
        for function in &items(&list.value, Key::Middleware.name())? {
            self.middleware.push(function.dyn_ref().cloned().ok_or_else(invalid)?);
        }
        Ok(())
    }

    /// `may_be_read` says that the caller's own middleware, `beforeSend` or `fetch` gets those keys.
    pub(crate) fn check_unknown(&self, method: &str, may_be_read: bool) -> Result<()> {
        for option in self.unknown.iter().filter(|option| exists(&option.value)) {
            let may_be_field = option.is_own
                && !may_be_read
                && matches!(method, "POST" | "PUT" | "PATCH")
                && BODY_KEYS.iter().all(|key| self[*key].own.is_undefined());
            let refusal = shell().check_unknown_option(&option.name, &option.value, may_be_field);
            refusal.or_usage()?.map_or(Ok(()), |reason| Err(Error::usage(reason)))?;
        }
        Ok(())
    }

    /// In upper case.
    pub(crate) fn method(&self) -> Result<String> {
        if !exists(&self[Key::Method].value) {
            return Ok("GET".into());
        }
        let method = self.value(Key::Method).as_text()?.unwrap_or_default().to_ascii_uppercase();
        check_method(&method).map(|()| method)
    }

    pub(crate) fn init(&self) -> Init {
        Init::from_object(self.init.clone())
    }

    /// A request to `url`, which `object` describes as an init of `fetch` does. `name` is what an
    /// error calls that.
    pub(crate) fn parse_request(url: String, object: &JsValue, name: &str) -> Result<Request> {
        let mut options = Self::default();
        options.add(object, name)?;
        let mut request =
            Request::new(options.method()?, url, options.headers.clone(), options.init());
        request.body = options[Key::Body].value.clone();
        Ok(request)
    }
}

/// A layer that changes from basic to bearer auth, or back, inherits only the `origins`.
fn without_other_scheme(base: JsValue, auth: &JsValue) -> Result<JsValue> {
    let has =
        |auth: &JsValue, scheme: &str| option_of(auth, scheme).is_ok_and(|given| exists(&given));
    if !(has(&base, "basic") && has(auth, "bearer") || has(&base, "bearer") && has(auth, "basic")) {
        return Ok(base);
    }
    only_origins(&base)
}

/// Of the option `auth`.
pub(crate) fn only_origins(auth: &JsValue) -> Result<JsValue> {
    let kept = Object::new();
    set_own(&kept, "origins", &option_of(auth, "origins")?);
    Ok(kept.into())
}
