//! What a call was given, and the order in which that is merged.

use std::rc::Rc;

use wasm_bindgen::prelude::*;

use super::client::FarFetch;
use super::options::{Key, Merged, is_plain, request_input};
use crate::Result;
use crate::host::web::error::wrong_return;
use crate::host::web::value::present;

#[wasm_bindgen]
extern "C" {
    type CallOptions;
    #[wasm_bindgen(catch, method, getter = defaultOptionsUsed)]
    fn default_options_used(this: &CallOptions) -> Result<JsValue, JsValue>;
}

#[derive(Clone)]
pub(super) struct Inputs {
    pub(super) client: Rc<FarFetch>,
    /// A URL or a `Request`.
    pub(super) target: JsValue,
    pub(super) options: JsValue,
    pub(super) is_upload: bool,
}

impl Inputs {
    fn uses_defaults(&self) -> bool {
        !self.options.is_object()
            || (self.options.unchecked_ref::<CallOptions>().default_options_used())
                .map_or(true, |is_used| is_used.is_undefined() || is_used.is_truthy())
    }

    /// Reads the client's properties again, which a hook may have changed.
    pub(super) fn refresh_client(&mut self) {
        self.client = Rc::new(FarFetch::new(self.client.client.clone()));
    }

    pub(super) fn has_dynamic_options(&self) -> bool {
        self.client.dynamic_options.is_some() && self.uses_defaults()
    }

    /// `undefined` if there are none.
    pub(super) async fn dynamic_options(&self) -> Result<JsValue> {
        let hook = self.client.hook(&self.client.dynamic_options).filter(|_| self.uses_defaults());
        let Some(hook) = hook else { return Ok(JsValue::UNDEFINED) };
        match hook.call(&[]).await? {
            options if options.is_undefined() || is_plain(&options) => Ok(options),
            _ => Err(wrong_return("dynamicOptions", "a plain object or undefined")),
        }
    }

    /// The client's defaults, then `dynamic`, then a `Request`'s own settings, then the call's.
    pub(super) fn merge(&self, dynamic: &JsValue) -> Result<Merged> {
        let mut merged = Merged::new(self.is_upload);
        if self.uses_defaults() {
            merged.add(&self.client.default_options, "defaultOptions")?;
            merged.add(dynamic, "dynamicOptions")?;
        }
        if merged.get(Key::Auth).is_on()
            && present(self.client.client.notes())
                .is_some_and(|notes| notes.is_anonymous() == Some(true))
        {
            merged.remove(Key::Auth);
        }
        merged.start_own_layers();
        if let Some(request) = request_input::as_request(&self.target) {
            merged.add(&request_input::options(request), "url")?;
        }
        merged.add_call_options(&self.options)?;
        Ok(merged)
    }
}
