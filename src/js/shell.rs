//! The objects that `pkg-template/` gives to WebAssembly.

use std::cell::OnceCell;

use js_sys::{Function, Map, Object, Promise, Uint8Array, WeakMap};
use wasm_bindgen::prelude::*;
use web_sys::AbortController;

#[wasm_bindgen]
extern "C" {
    /// What only JavaScript can do.
    #[derive(Clone)]
    pub type Shell;
    /// Polls `task` from an `async` function, which keeps the present async context.
    #[wasm_bindgen(method)]
    pub(super) fn drive(this: &Shell, task: JsValue) -> Promise;
    /// Binds the first argument of one of our functions, and notices if calling it crashes.
    #[wasm_bindgen(method)]
    pub(super) fn bind(this: &Shell, function: &JsValue, first: &Object) -> JsValue;
    /// `new FarFetchError(details)`.
    #[wasm_bindgen(method, js_name = createError)]
    pub(super) fn create_error(this: &Shell, details: &JsValue) -> JsValue;
    /// Gives `error` the stack of whoever awaits the task that is being polled.
    #[wasm_bindgen(method)]
    pub(super) fn blame(this: &Shell, error: &JsValue);
    /// Remembers the answer to `errorKind(error)`.
    #[wasm_bindgen(method, js_name = noteKind)]
    pub(super) fn note_kind(this: &Shell, error: &JsValue, kind: &str);
    /// `errorKind(error)`.
    #[wasm_bindgen(catch, method, js_name = errorKind)]
    pub(super) fn error_kind(this: &Shell, error: &JsValue) -> Result<JsValue, JsValue>;
    /// Whether JSON meets only primitives, ordinary objects and arrays without holes in `data`.
    #[wasm_bindgen(catch, method, js_name = isAllPlain)]
    pub(super) fn is_all_plain(this: &Shell, data: &JsValue) -> Result<bool, JsValue>;
    #[wasm_bindgen(catch, method, js_name = optionOf)]
    pub(super) fn option_of(
        this: &Shell,
        options: &JsValue,
        name: &str,
    ) -> Result<JsValue, JsValue>;
    /// `options` as an object whose own properties are all that it has or inherits.
    #[wasm_bindgen(catch, method, js_name = withInherited)]
    pub(super) fn with_inherited(this: &Shell, options: &JsValue) -> Result<JsValue, JsValue>;

    /// The user's `FarFetch`, which may be a subclass or behind a Proxy.
    #[derive(Clone)]
    pub type Client;
    #[wasm_bindgen(catch, method, getter = baseURL)]
    pub(super) fn base_url(this: &Client) -> Result<JsValue, JsValue>;
    #[wasm_bindgen(catch, method, getter = defaultOptions)]
    pub(super) fn default_options(this: &Client) -> Result<JsValue, JsValue>;
    #[wasm_bindgen(catch, method, getter = dynamicOptions)]
    pub(super) fn dynamic_options(this: &Client) -> Result<JsValue, JsValue>;
    #[wasm_bindgen(catch, method, getter = beforeSend)]
    pub(super) fn before_send(this: &Client) -> Result<JsValue, JsValue>;
    #[wasm_bindgen(catch, method, getter = afterSend)]
    pub(super) fn after_send(this: &Client) -> Result<JsValue, JsValue>;
    #[wasm_bindgen(catch, method, getter = errorHandler)]
    pub(super) fn error_handler(this: &Client) -> Result<JsValue, JsValue>;
    #[wasm_bindgen(catch, method, getter = errorMsgTemplate)]
    pub(super) fn error_msg_template(this: &Client) -> Result<JsValue, JsValue>;
    #[wasm_bindgen(catch, method, getter = _notes)]
    pub(super) fn notes(this: &Client) -> Result<Notes, JsValue>;

    /// What outlives the calls of one client, or of one hook.
    #[wasm_bindgen(extends = Object)]
    #[derive(Clone)]
    pub(super) type Notes;
    /// From each hook to its notes. A client shares it with its children.
    #[wasm_bindgen(catch, method, getter)]
    pub(super) fn family(this: &Notes) -> Result<WeakMap, JsValue>;
    /// The client that a refresh gets has no auth, even from `dynamicOptions`.
    #[wasm_bindgen(method, getter = isAnonymous)]
    pub(super) fn is_anonymous(this: &Notes) -> Option<bool>;
    #[wasm_bindgen(method, setter = isAnonymous)]
    pub(super) fn set_is_anonymous(this: &Notes, is_anonymous: bool);

    /// From each origin of the client's uploads to whether it was trusted.
    #[wasm_bindgen(method, getter = uploadOrigins)]
    pub(super) fn upload_origins(this: &Notes) -> Option<Map>;
    #[wasm_bindgen(method, setter = uploadOrigins)]
    pub(super) fn set_upload_origins(this: &Notes, origins: &Map);

    /// What the methods of one call share. They may be used long after it, when WebAssembly holds
    /// nothing of it. `pkg-template/call.js` describes the properties.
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
    #[wasm_bindgen(method, getter = wantsRawBody)]
    pub(super) fn wants_raw_body(this: &CallState) -> bool;
    #[wasm_bindgen(method, getter)]
    pub(super) fn reading(this: &CallState) -> JsValue;
    #[wasm_bindgen(method, setter)]
    pub(super) fn set_controller(this: &CallState, controller: &AbortController);
    #[wasm_bindgen(method, setter)]
    pub(super) fn set_blamed(this: &CallState, error: &JsValue);
    #[wasm_bindgen(method, setter = isUnparsed)]
    pub(super) fn set_is_unparsed(this: &CallState, is_unparsed: bool);
    #[wasm_bindgen(method, getter)]
    pub(super) fn response(this: &CallState) -> JsValue;
    #[wasm_bindgen(method, setter)]
    pub(super) fn set_response(this: &CallState, response: &JsValue);
    #[wasm_bindgen(method, getter)]
    pub(super) fn bytes(this: &CallState) -> Option<Uint8Array>;
    #[wasm_bindgen(method, setter)]
    pub(super) fn set_bytes(this: &CallState, bytes: &Uint8Array);
    #[wasm_bindgen(method, getter)]
    pub(super) fn reporting(this: &CallState) -> JsValue;
    #[wasm_bindgen(method, setter)]
    pub(super) fn set_reporting(this: &CallState, options: &JsValue);
    #[wasm_bindgen(method, getter = wasReported)]
    pub(super) fn was_reported(this: &CallState) -> bool;
    #[wasm_bindgen(method, setter = wasReported)]
    pub(super) fn set_was_reported(this: &CallState, was_reported: bool);

    // What a body method needs to know of its call.
    #[wasm_bindgen(method, getter = jsonParser)]
    pub(super) fn json_parser(this: &CallState) -> Option<Function>;
    #[wasm_bindgen(method, setter = jsonParser)]
    pub(super) fn set_json_parser(this: &CallState, parser: &Function);
    #[wasm_bindgen(method, getter = lateLimits)]
    pub(super) fn late_limits(this: &CallState) -> JsValue;
    #[wasm_bindgen(method, setter = lateLimits)]
    pub(super) fn set_late_limits(this: &CallState, limits: &JsValue);
    #[wasm_bindgen(method, js_name = noteAnswer)]
    pub(super) fn note_answer(
        this: &CallState,
        method: &str,
        sent_url: &str,
        attempts: u32,
        max_size: f64,
        signal: JsValue,
        total_timeout: Option<f64>,
        time_left: Option<f64>,
    );
    #[wasm_bindgen(method, getter)]
    pub(super) fn method(this: &CallState) -> String;
    #[wasm_bindgen(method, getter = sentURL)]
    pub(super) fn sent_url(this: &CallState) -> String;
    #[wasm_bindgen(method, getter)]
    pub(super) fn attempts(this: &CallState) -> u32;
    #[wasm_bindgen(method, getter = maxSize)]
    pub(super) fn max_size(this: &CallState) -> f64;
    #[wasm_bindgen(method, getter)]
    pub(super) fn signal(this: &CallState) -> JsValue;
    #[wasm_bindgen(method, getter = totalTimeout)]
    pub(super) fn total_timeout(this: &CallState) -> Option<f64>;
    #[wasm_bindgen(method, getter = timeLeft)]
    pub(super) fn time_left(this: &CallState) -> Option<f64>;
}

thread_local! {
    static SHELL: OnceCell<Shell> = const { OnceCell::new() };
}

pub(super) fn connect(shell: Shell) {
    SHELL.with(|slot| _ = slot.set(shell));
}

/// The package connects it before anything else.
pub(super) fn shell() -> Shell {
    SHELL.with(|slot| slot.get().cloned()).unwrap_or_else(|| JsValue::UNDEFINED.unchecked_into())
}
