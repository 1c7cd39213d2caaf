//! What a Rust caller reads from an error, beyond its kind and its status.

use serde::de::DeserializeOwned;
use wasm_bindgen::JsValue;

use super::response::json_text;
use crate::{Error, ErrorKind, host};

impl Error {
    /// The response's body as JSON, if there is one and it is a `T`.
    ///
    /// ```
    /// # use doc_support::*; run(async |api| {
    /// #[derive(serde::Deserialize)]
    /// struct Problem {
    ///     message: String,
    /// }
    ///
    /// let error = api.get("/missing").await.unwrap_err();
    /// assert_eq!(error.body::<Problem>().unwrap().message, "Not found");
    /// # Ok(()) });
    /// ```
    pub fn body<T: DeserializeOwned>(&self) -> Option<T> {
        match self.response() {
            Some(response) => response.parse_buffered().ok(),
            None => serde_json::from_str(json_text(&self.body_bytes()?)?).ok(),
        }
    }

    /// The response's body as text, if there is one. That of a deserialized error is read as UTF-8.
    pub fn body_text(&self) -> Option<String> {
        match self.response() {
            Some(response) => response.buffer().and_then(|_| response.buffered_text().ok()),
            None => Some(
                String::from_utf8_lossy(&self.body_bytes()?).trim_start_matches('\u{FEFF}').into(),
            ),
        }
    }

    /// Wraps a value that JavaScript threw.
    pub fn thrown(kind: ErrorKind, value: JsValue) -> Self {
        host::thrown(kind, value)
    }

    /// The value that JavaScript threw, or the reason of an abort. On a server it is `None`, so use
    /// `source`.
    pub fn js_value(&self) -> Option<&JsValue> {
        host::thrown_value(self)
    }
}

/// So that `?` works in a function that returns `Result<_, JsValue>`. The value is a JavaScript
/// error with the same message, or else the very value that was thrown.
impl From<Error> for JsValue {
    fn from(error: Error) -> Self {
        host::to_js_error(&error)
    }
}
