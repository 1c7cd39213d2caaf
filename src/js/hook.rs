//! Calling the user's functions.

use js_sys::{Array, Function};
use serde::Serialize;
use wasm_bindgen::JsValue;

use crate::host::web::error::OrThrown;
use crate::host::web::promise::{Settling, log_rejection, settle};
use crate::{BoxFuture, ErrorKind, Result};

/// A function, and the client that it gets as `this`.
#[derive(Clone)]
pub(super) struct Hook {
    pub(super) function: Function,
    this: JsValue,
}

impl Hook {
    pub(super) fn new(function: Function, this: &JsValue) -> Self {
        Self { function, this: this.clone() }
    }

    /// Does not wait for a promise. If that rejects, it is too late to fail the call.
    pub(super) fn call_now(&self, arguments: &[&JsValue]) -> Result<JsValue> {
        self.apply(arguments).inspect(log_rejection).or_kind(ErrorKind::Callback)
    }

    /// Calls at once, and awaits what it returns.
    pub(super) fn call(&self, arguments: &[&JsValue]) -> Settling {
        settle(self.apply(arguments), ErrorKind::Callback)
    }

    /// As [`call`](Self::call), with its answer converted.
    pub(super) fn ask<T: 'static>(
        &self,
        arguments: &[&JsValue],
        convert: fn(JsValue) -> Result<T>,
    ) -> BoxFuture<'static, Result<T>> {
        let answer = self.call(arguments);
        Box::pin(async move { convert(answer.await?) })
    }

    fn apply(&self, arguments: &[&JsValue]) -> Result<JsValue, JsValue> {
        let list = Array::new();
        arguments.iter().for_each(|argument| _ = list.push(argument));
        self.function.apply(&self.this, &list)
    }
}

/// A record for a hook, as a plain object in which `None` is `null`.
pub(super) fn to_record(record: &impl Serialize) -> JsValue {
    record.serialize(&serde_wasm_bindgen::Serializer::json_compatible()).unwrap_or_default()
}

/// A field of a record that is a JavaScript value already.
#[derive(Serialize)]
#[serde(transparent)]
pub(super) struct AsIs(#[serde(with = "serde_wasm_bindgen::preserve")] pub(super) JsValue);
