//! A client that stands in for `fetch`.

use wasm_bindgen::prelude::*;

use super::call::CallKind;
use super::client::{FarFetch, start};
use super::state::CallState;
use super::task::Task;
use crate::host::web::fetch::is_calling_global_fetch;

#[wasm_bindgen]
impl FarFetch {
    /// As `send`, standing in for `fetch`: it reads no body, and no status is a failure.
    #[wasm_bindgen(js_name = sendAsFetch)]
    pub fn send_as_fetch(self, state: CallState) -> Task {
        start(self, state, CallKind::Fetch)
    }

    /// Whether a client is calling the global `fetch` at this moment.
    #[wasm_bindgen(js_name = isCallingGlobalFetch)]
    pub fn is_calling_global_fetch() -> bool {
        is_calling_global_fetch()
    }
}
