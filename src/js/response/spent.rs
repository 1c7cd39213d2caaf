//! A call that only its body methods wait for keeps the platform's response, whose body is gone.
//! The unread copy is made when something is about to see it. `pkg-template/waiters.js` tells.

use wasm_bindgen::prelude::*;

use super::Parsed;
use crate::host::Buffer;
use crate::host::web::head::ResponseHead;
use crate::host::web::response::{release, restore};
use crate::host::web::unread_body::adopt;
use crate::js::call::{CallKind, JsCall};
use crate::js::client::FarFetch;
use crate::js::state::Answer;
use crate::{Error, Response};

#[wasm_bindgen]
impl FarFetch {
    /// The response of `answer` as its caller may see it, and the same one each time.
    #[wasm_bindgen(js_name = unreadResponse)]
    pub fn unread_response(answer: &Answer) -> JsValue {
        if answer.response() == answer.spent()
            && let Some(bytes) = answer.bytes()
            && let Ok(mut response) = adopt(answer.spent(), None, "fetch")
        {
            let spent: Parsed = release(&response).unchecked_into();
            response.set_buffer(Buffer::new(bytes));
            restore(&mut response);
            let copy: &Parsed = response.head.raw().unchecked_ref();
            _ = copy.set_json(&spent.json().unwrap_or_default());
            _ = copy.set_text(&spent.text().unwrap_or_default());
            _ = copy.set_data(&spent.data().unwrap_or_default());
            answer.set_response(copy);
        }
        answer.response()
    }
}

impl JsCall {
    /// Whether `response` has lost its body, and no hook, parser or caller is about to see that.
    pub(in crate::js) fn may_stay_spent(&self, response: &Response) -> bool {
        matches!(self.kind, CallKind::Plain)
            && self.client.after_send.is_none()
            && self.parsers.0.is_none()
            && self.state.wants_only_body()
            && response.ok()
            // The properties of one with no type may be getters that throw, which cannot be copied.
            && !response.media_type.essence.is_empty()
            && response.buffer().is_some()
            && response.head.is_used()
    }

    /// A failure shows the call's response, to its hooks and in its error.
    pub(in crate::js) fn with_unread_response(&self, mut error: Error) -> Error {
        let Some(answer) = self.state.answer() else { return error };
        let unread = FarFetch::unread_response(&answer);
        let Some(mut response) = error.take_response() else { return error };
        if answer.spent() == **response.head.raw() {
            response.head = ResponseHead::new(unread.unchecked_into());
        }
        error.with_response(response)
    }
}
