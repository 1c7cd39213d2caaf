//! The class's methods that every entry has.

use wasm_bindgen::prelude::*;

use super::call::{CallKind, JsCall};
use super::client::FarFetch;
use super::data::is_payload;
use super::shell::CallState;
use super::task::Task;
use super::{body, defaults};
use crate::host::web::expose::release;
use crate::pipeline::Call;

#[wasm_bindgen]
impl FarFetch {
    /// Makes the call that `state` describes. It gives the response.
    pub fn send(self, state: CallState) -> Task {
        start(self, state, CallKind::Plain)
    }

    /// Reads the body of the call's response by `method`. A failure is reported as the call's own.
    #[wasm_bindgen(js_name = readBody)]
    pub fn read_body(state: CallState, method: &str, schema: JsValue) -> Task {
        body::read(state, method, schema)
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
