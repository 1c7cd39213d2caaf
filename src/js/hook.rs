//! Calling the user's functions.

use wasm_bindgen::JsValue;

use crate::platform::{Value, Wait, wait};
use crate::{ErrorKind, Result};

/// A function, or `undefined`, and the client to call it on.
pub(super) struct Hook {
    pub(super) function: JsValue,
    pub(super) client: JsValue,
}

impl Hook {
    pub(super) fn new(function: JsValue, client: &JsValue) -> Self {
        Self { function, client: client.clone() }
    }

    pub(super) fn is_set(&self) -> bool {
        self.function.is_function()
    }

    pub(super) fn call_now(&self, arguments: JsValue) -> Result<JsValue> {
        self.function
            .apply(&self.client, arguments)
            .map_err(|error| error.with_kind(ErrorKind::Callback))
    }

    /// Gives `undefined` if it is not set.
    pub(super) fn call(&self, arguments: JsValue) -> Wait {
        match self.is_set() {
            true => wait(self.call_now(arguments), ErrorKind::Callback),
            false => Wait::nothing(),
        }
    }
}
