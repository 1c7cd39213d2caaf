//! What outlives a call. It is kept in JavaScript, by `pkg-template/state.js`.

use js_sys::{Array, Uint8Array};
use wasm_bindgen::prelude::*;
use web_sys::AbortController;

use super::shell::Client;

#[wasm_bindgen]
extern "C" {
    #[derive(Clone)]
    pub type CallState;
    #[wasm_bindgen(method, getter)]
    pub(super) fn client(this: &CallState) -> Client;
    #[wasm_bindgen(method, getter)]
    pub(super) fn url(this: &CallState) -> JsValue;
    #[wasm_bindgen(method, setter)]
    pub(super) fn set_url(this: &CallState, url: &str);
    #[wasm_bindgen(method, getter)]
    pub(super) fn options(this: &CallState) -> JsValue;
    #[wasm_bindgen(method, getter = wantsBody)]
    pub(super) fn wants_body(this: &CallState) -> bool;
    #[wasm_bindgen(method, getter = wantsOnlyBody)]
    pub(super) fn wants_only_body(this: &CallState) -> bool;
    #[wasm_bindgen(method, getter = wantsRawBody)]
    pub(super) fn wants_raw_body(this: &CallState) -> bool;
    #[wasm_bindgen(method, getter)]
    pub(super) fn reporting(this: &CallState) -> JsValue;
    #[wasm_bindgen(method, setter)]
    pub(super) fn set_reporting(this: &CallState, options: &JsValue);
    #[wasm_bindgen(method, getter)]
    pub(super) fn answer(this: &CallState) -> Option<Answer>;
    #[wasm_bindgen(method, setter)]
    pub(super) fn set_answer(this: &CallState, answer: Option<Answer>);
    #[wasm_bindgen(method, js_name = parsedJSON)]
    pub(super) fn parsed_json(this: &CallState) -> JsValue;
    #[wasm_bindgen(method, js_name = noteAnswer)]
    pub(super) fn note_answer(
        this: &CallState,
        response: &JsValue,
        is_unparsed: bool,
        is_spent: bool,
        bytes: Option<&Uint8Array>,
        controller: Option<&AbortController>,
        terms: &Array,
    );

    pub type Answer;
    #[wasm_bindgen(method, getter)]
    pub(super) fn response(this: &Answer) -> JsValue;
    #[wasm_bindgen(method, setter)]
    pub(super) fn set_response(this: &Answer, response: &JsValue);
    #[wasm_bindgen(method, getter)]
    pub(super) fn spent(this: &Answer) -> JsValue;
    #[wasm_bindgen(method, getter)]
    pub(super) fn bytes(this: &Answer) -> Option<Uint8Array>;
    #[wasm_bindgen(method, setter)]
    pub(super) fn set_bytes(this: &Answer, bytes: &Uint8Array);
    #[wasm_bindgen(method, getter)]
    pub(super) fn terms(this: &Answer) -> Array;
}
