//! The class.

use js_sys::Function;
use wasm_bindgen::prelude::*;

use super::call::{CallKind, JsCall};
use super::hook::Hook;
use super::options::{OptionValue, defaults};
use super::payload::data::is_payload;
use super::shell;
use super::shell::{Client, Shell};
use super::state::CallState;
use super::task::Task;
use crate::Error;
use crate::host::web::response::release;
use crate::pipeline::Call;

/// A client as one call finds it. The package's class makes one for each call, so its properties
/// can be assigned, and WebAssembly holds its callbacks only while a call is in flight.
#[wasm_bindgen]
pub struct FarFetch {
    pub(super) client: Client,
    pub(super) base_url: JsValue,
    pub(super) default_options: JsValue,
    pub(super) dynamic_options: Option<Function>,
    pub(super) before_send: Option<Function>,
    pub(super) after_send: Option<Function>,
    pub(super) error_handler: Option<Function>,
    pub(super) error_msg_template: Option<Function>,
    /// The first callback that is no function. The call rejects with it.
    pub(super) mistake: Option<Error>,
}

#[wasm_bindgen]
impl FarFetch {
    /// Must come before anything else.
    pub fn connect(shell: Shell) {
        shell::connect(shell);
    }

    /// Reads the properties of `client`.
    #[wasm_bindgen(constructor)]
    pub fn new(client: Client) -> Self {
        let mut mistake = None;
        let mut callback = |name, read| {
            let function = OptionValue::read(name, read).and_then(|option| option.function());
            function.map_err(|error| mistake.get_or_insert(error)).ok().flatten()
        };
        Self {
            base_url: client.base_url().unwrap_or_default(),
            default_options: client.default_options().unwrap_or_default(),
            dynamic_options: callback("dynamicOptions", client.dynamic_options()),
            before_send: callback("beforeSend", client.before_send()),
            after_send: callback("afterSend", client.after_send()),
            error_handler: callback("errorHandler", client.error_handler()),
            error_msg_template: callback("errorMsgTemplate", client.error_msg_template()),
            mistake,
            client,
        }
    }

    /// Makes the call that `state` describes. It gives the response.
    pub fn send(self, state: CallState) -> Task {
        start(self, state, CallKind::Plain)
    }

    /// Gives the client's properties with `options` merged in, as a new object.
    pub fn merge(self, options: JsValue) -> Task {
        Task::ready(defaults::merged_properties(&self, &options).map(Into::into))
    }

    /// Whether `options` is really a body, which a verb must not take apart.
    #[wasm_bindgen(js_name = isPayload)]
    pub fn is_payload(options: &JsValue) -> bool {
        is_payload(options)
    }
}

impl FarFetch {
    pub(super) fn hook(&self, function: &Option<Function>) -> Option<Hook> {
        function.clone().map(|function| Hook::new(function, &self.client))
    }
}

/// Gives the response.
pub(super) fn start(client: FarFetch, state: CallState, kind: CallKind) -> Task {
    let mut call = Box::new(Call::new(JsCall::new(client, state, kind)));
    Task::nested(call.cancellation.cancel.clone(), async move {
        match call.send().await {
            Ok(response) => Ok(release(&response).into()),
            Err(error) => Err(call.fail(error).await),
        }
    })
}
