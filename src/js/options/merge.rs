//! Merges layers of options, and tells ours from those for `fetch`.

use js_sys::{Function, Object};
use wasm_bindgen::prelude::*;

use super::key::{GUARDS, INIT_KEYS, Key};
use super::objects::{Overlay, has_named_keys, is_array, is_plain, option_of, own_property};
use super::value::OptionValue;
use super::{headers, request_input};
use crate::host::Init;
use crate::host::web::error::OrThrown;
use crate::host::web::value::{exists, set_own};
use crate::js::inspect::{entries, items};
use crate::js::payload::data::is_payload;
use crate::js::shell::shell;
use crate::message::check_method;
use crate::{Error, Headers, Request, Result};

/// A key that neither we nor the standard know. It goes on to `fetch`.
pub(super) struct UnknownOption {
    pub(super) name: String,
    pub(super) value: JsValue,
    /// Whether the call gave it, and did not inherit it.
    pub(super) is_own: bool,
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
        let always_copies = !matches!(key, Key::Data | Key::Files | Key::Body);
        self.value = Overlay { option: key.name(), always_copies }.lay(&self.value, &value)?;
        if is_own {
            self.own = value;
        }
        Ok(())
    }

    /// To be read as the option `key`.
    pub(crate) fn named(&self, key: Key) -> OptionValue {
        OptionValue::new(key.name(), self.value.clone())
    }

    /// For a switch that is on unless it is set to something falsy.
    pub(crate) fn is_turned_off(&self) -> bool {
        !self.value.is_undefined() && self.value.is_falsy()
    }
}

/// An option has a field if the face itself has a use for it. Any other is only converted, once.
#[derive(Default)]
pub(crate) struct MergedOptions {
    pub(crate) method: Given,
    pub(crate) headers: Headers,
    /// Those of them that the call has not given itself.
    pub(crate) held_headers: Headers,
    pub(crate) has_own_type: bool,
    /// Whether the client has given `URLParams` or `data`.
    pub(crate) has_default_fields: bool,
    /// Layers of `URLParams` that cannot be merged as objects.
    pub(crate) params: Vec<JsValue>,
    pub(crate) own_params: JsValue,
    pub(crate) data: Given,
    pub(crate) data_as_body: Given,
    pub(crate) body: Given,
    pub(crate) files: Given,
    pub(crate) total_timeout: Given,
    pub(crate) error_msg: Given,
    pub(crate) error_msg_noun: Given,
    pub(crate) map_error: Given,
    pub(crate) global_before_send: Given,
    pub(crate) global_after_send: Given,
    pub(crate) default_options_used: Given,
    pub(crate) middleware: Vec<Function>,
    /// In the order of [`Key`].
    pub(crate) others: Vec<(Key, Given)>,
    /// For `fetch`.
    pub(crate) init: Option<Object>,
    pub(super) unknown: Vec<UnknownOption>,
    /// Whether the layers from now on are the call's own.
    is_own_layer: bool,
    /// The keys that are ours in this kind of call only.
    pub(crate) special_keys: &'static [Key],
}

impl MergedOptions {
    /// Where `key` is kept, unless it has no field and was not given, or adds up in a way of its own.
    pub(crate) fn place_of(&mut self, key: Key) -> Option<&mut Given> {
        Some(match key {
            Key::Method => &mut self.method,
            Key::Data => &mut self.data,
            Key::DataAsBody => &mut self.data_as_body,
            Key::Body => &mut self.body,
            Key::Files => &mut self.files,
            Key::TotalTimeout => &mut self.total_timeout,
            Key::ErrorMsg => &mut self.error_msg,
            Key::ErrorMsgNoun => &mut self.error_msg_noun,
            Key::MapError => &mut self.map_error,
            Key::GlobalBeforeSend => &mut self.global_before_send,
            Key::GlobalAfterSend => &mut self.global_after_send,
            Key::DefaultOptionsUsed => &mut self.default_options_used,
            _ => &mut self.others.iter_mut().find(|(other, _)| *other == key)?.1,
        })
    }

    pub(crate) fn begin_own_layers(&mut self) {
        self.is_own_layer = true;
        self.held_headers = self.headers.clone();
        self.has_default_fields = !self.params.is_empty() || exists(&self.data.value);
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
            if let Some(request) = request_input::as_request(options) {
                return self.add(&request_input::options(request), "options");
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
                if let Some(given) = self.place_of(key) {
                    return given.lay(key, value, is_own);
                }
                let mut given = Given::default();
                given.lay(key, value, is_own)?;
                let index = self.others.partition_point(|(other, _)| *other < key);
                self.others.insert(index, (key, given));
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

    /// In upper case.
    pub(crate) fn method(&self) -> Result<String> {
        if !exists(&self.method.value) {
            return Ok("GET".into());
        }
        let method =
            self.method.named(Key::Method).as_text()?.unwrap_or_default().to_ascii_uppercase();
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
        request.body = options.body.value;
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
