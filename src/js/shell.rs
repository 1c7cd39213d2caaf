//! The objects that `pkg-template/` gives to WebAssembly.

use std::cell::OnceCell;

use js_sys::{Map, Object, Promise, WeakMap};
use wasm_bindgen::prelude::*;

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
    #[wasm_bindgen(catch, method, js_name = isPlain)]
    pub(super) fn is_plain(this: &Shell, value: &JsValue) -> Result<bool, JsValue>;
    /// Gives the reason to refuse a key that is no option, or else may warn of it.
    #[wasm_bindgen(catch, method, js_name = checkUnknownOption)]
    pub(super) fn check_unknown_option(
        this: &Shell,
        key: &str,
        value: &JsValue,
        may_be_field: bool,
    ) -> Result<Option<String>, JsValue>;
    #[wasm_bindgen(catch, method, js_name = isRequest)]
    pub(super) fn is_request(this: &Shell, value: &JsValue) -> Result<bool, JsValue>;
    /// Everything but its URL and its body.
    #[wasm_bindgen(catch, method, js_name = optionsOfRequest)]
    pub(super) fn options_of_request(this: &Shell, request: &JsValue) -> Result<JsValue, JsValue>;
    /// A body or the promise of one. It is `null` if there is none, and `false` if that has been read.
    #[wasm_bindgen(catch, method, js_name = bodyOfRequest)]
    pub(super) fn body_of_request(this: &Shell, request: &JsValue) -> Result<JsValue, JsValue>;
    /// Lets a hook read the body of `response`, and leaves it there for the caller.
    #[wasm_bindgen(catch, method, js_name = preserveBody)]
    pub(super) fn preserve_body(this: &Shell, response: &JsValue) -> Result<(), JsValue>;
    /// Has the methods of `response` that read its body whole do that by `FarFetch.buffer`.
    #[wasm_bindgen(catch, method, js_name = guardReads)]
    pub(super) fn guard_reads(
        this: &Shell,
        response: &JsValue,
        terms: &JsValue,
    ) -> Result<(), JsValue>;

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
