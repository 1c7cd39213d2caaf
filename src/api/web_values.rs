//! The methods that take or give one of the browser's own values.

use wasm_bindgen::JsValue;

use super::{Sending, interop};
use crate::{Error, ErrorKind, Request, Response, Result};

impl Request {
    /// Sets any other key of `fetch`'s init object.
    pub fn set_init(&mut self, key: &str, value: &JsValue) {
        interop::set_init(&mut self.init, key, value);
    }

    /// The same request as the platform's own type.
    ///
    /// # Errors
    ///
    /// If the platform refuses the URL or a setting.
    pub fn to_raw(&self) -> Result<web_sys::Request> {
        interop::to_raw_request(self)
    }
}

impl Response {
    /// The body as a `Blob`, without passing through WebAssembly memory.
    ///
    /// # Errors
    ///
    /// As [`bytes`](Self::bytes).
    pub fn blob(self) -> Sending<web_sys::Blob> {
        Sending::new(async { interop::to_blob(&self.into_buffered().await?).await })
    }

    /// A multipart or form-urlencoded body.
    ///
    /// # Errors
    ///
    /// [`ErrorKind::Decode`] if it is neither; else as [`bytes`](Self::bytes).
    pub fn form_data(self) -> Sending<web_sys::FormData> {
        Sending::new(async { interop::to_form_data(&self.into_buffered().await?).await })
    }
}

impl Error {
    /// Wraps a value that JavaScript threw.
    pub fn thrown(kind: ErrorKind, value: JsValue) -> Self {
        interop::thrown(kind, value)
    }

    /// The value that JavaScript threw, or the reason of an abort.
    pub fn js_value(&self) -> Option<&JsValue> {
        interop::thrown_value(self)
    }
}

/// So that `?` works in a function that returns `Result<_, JsValue>`. The value is a JavaScript
/// error with the same message, or else the very value that was thrown.
impl From<Error> for JsValue {
    fn from(error: Error) -> Self {
        interop::to_js_error(&error)
    }
}

/// These have no way to fail, so they do not exist where there is no browser.
#[cfg(not(native_host))]
mod raw_response {
    use wasm_bindgen::JsCast;

    use super::interop::SPAWNER;
    use crate::Response;
    use crate::host::web::expose::{expose, release};
    use crate::host::web::unread_body::from_raw;

    impl Response {
        /// The platform's own response, unread. Dropping that one does not abort the request.
        pub fn into_raw(mut self) -> web_sys::Response {
            // It fails only where there are no streams, and so no `fetch` either.
            _ = expose(&mut self, SPAWNER);
            release(&self).unchecked_into()
        }
    }

    impl From<web_sys::Response> for Response {
        fn from(raw: web_sys::Response) -> Self {
            from_raw(raw.status(), raw.unchecked_into(), None)
        }
    }

    impl From<Response> for web_sys::Response {
        fn from(response: Response) -> Self {
            response.into_raw()
        }
    }
}
