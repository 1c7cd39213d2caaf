//! Reads JSON into a Rust type, with errors that say where it went wrong.

use serde::de::DeserializeOwned;

#[cfg(any(feature = "error-path", not(target_arch = "wasm32")))]
use super::json_path::path_to_fault;
use crate::message::text::{find, split_at_any};
use crate::{Error, ErrorKind, Result};

/// `subject` starts the error's sentence, as in "The event".
pub(crate) fn parse<T: DeserializeOwned>(json: &str, subject: &dyn Fn() -> String) -> Result<T> {
    serde_json::from_str(json)
        .map_err(|error| unexpected(&subject(), path_to_fault::<T>(json), error))
}

#[cfg(not(any(feature = "error-path", not(target_arch = "wasm32"))))]
#[expect(
    clippy::extra_unused_type_parameters,
    reason = "it stands in for the one that finds the path"
)]
fn path_to_fault<T>(_json: &str) -> Option<String> {
    None
}

fn unexpected(subject: &str, path: Option<String>, error: serde_json::Error) -> Error {
    let place = path.map(|path| format!(" at `{path}`")).unwrap_or_default();
    let error = without_quotation(error);
    let message = format!("{subject} is not the JSON expected{place}: {error}");
    Error::new(ErrorKind::Decode, message).with_source(error)
}

/// The starts of serde's own complaints that hold nothing from the document.
const HARMLESS: [&str; 5] =
    ["missing field", "duplicate field", "invalid length", "data did not match", "no variant of"];
/// Those that quote it, before they say what was expected.
const QUOTING: [&str; 4] = ["invalid type", "invalid value", "unknown variant", "unknown field"];

/// Any value or key may be a token, so only serde's own words and the type's are kept. What a type
/// says by itself may quote the value in any way, and is left out.
fn without_quotation(error: serde_json::Error) -> serde_json::Error {
    let problem = error.to_string();
    let starts_as = |starts: &[&str]| starts.iter().any(|start| problem.starts_with(start));
    if !error.is_data() || starts_as(&HARMLESS) {
        return error;
    }
    let place = match error.line() {
        0 => String::new(),
        line => format!(" at line {line} column {}", error.column()),
    };
    let words = problem.strip_suffix(&place).unwrap_or_default();
    // For a type with no fields or variants, any "expected" is part of the name that came.
    let is_all_quotation = words.ends_with("no fields") || words.ends_with("no variants");
    let expected = find(words.as_bytes(), ", expected ");
    let kept = match expected.and_then(|index| words.split_at_checked(index)) {
        Some((found, expected)) if starts_as(&QUOTING) && !is_all_quotation => {
            format!("{}{expected}", split_at_any(found, b"`\"").0.trim_ascii())
        }
        _ => "invalid value".into(),
    };
    serde::de::Error::custom(kept + &place)
}

/// So that `?` works on serde_json's results in middleware and hooks. The kind is `Decode`.
impl From<serde_json::Error> for Error {
    fn from(error: serde_json::Error) -> Self {
        unexpected("A value", None, error)
    }
}
