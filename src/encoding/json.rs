//! Reads JSON into a Rust type, with errors that say where it went wrong.

use serde::de::DeserializeOwned;

use crate::{Error, ErrorKind, Result};

/// `subject` starts the error's sentence, as in "The event".
pub(crate) fn parse<T: DeserializeOwned>(json: &str, subject: &dyn Fn() -> String) -> Result<T> {
    serde_json::from_str(json)
        .map_err(|error| unexpected(&subject(), path_to_fault::<T>(json), error))
}

/// Tracking the path is slow, so it is done in a second pass and only after a failure.
#[cfg(any(feature = "error-path", not(target_arch = "wasm32")))]
fn path_to_fault<T: DeserializeOwned>(json: &str) -> Option<String> {
    let deserializer = &mut serde_json::Deserializer::from_str(json);
    let error = serde_path_to_error::deserialize::<_, T>(deserializer).err()?;
    error.path().iter().next().map(|_| error.path().to_string())
}

#[cfg(not(any(feature = "error-path", not(target_arch = "wasm32"))))]
#[expect(clippy::extra_unused_type_parameters, reason = "it stands in for the function above")]
fn path_to_fault<T>(_json: &str) -> Option<String> {
    None
}

fn unexpected(subject: &str, path: Option<String>, error: serde_json::Error) -> Error {
    let place = path.map(|path| format!(" at `{path}`")).unwrap_or_default();
    let error = without_quotation(error);
    let message = format!("{subject} is not the JSON expected{place}: {error}");
    Error::new(ErrorKind::Decode, message).with_source(error)
}

/// serde quotes a string of the wrong type, which may be a token, so that part is cut out.
fn without_quotation(error: serde_json::Error) -> serde_json::Error {
    let problem = error.to_string();
    match (problem.split_once('"'), problem.rsplit_once('"')) {
        (Some((before, _)), Some((_, after))) => {
            serde::de::Error::custom(format!("{}{after}", before.trim_ascii()))
        }
        _ => error,
    }
}

/// So that `?` works on serde_json's results in middleware and hooks. The kind is `Decode`.
impl From<serde_json::Error> for Error {
    fn from(error: serde_json::Error) -> Self {
        unexpected("A value", None, error)
    }
}
