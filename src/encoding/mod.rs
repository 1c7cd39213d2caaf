//! From what a caller describes to a URL and a body, and from bytes back to text.

mod field_writer;
mod fields;
mod finite;
pub(crate) mod json;
#[cfg(any(feature = "error-path", not(target_arch = "wasm32")))]
mod json_path;
mod json_text;
mod path_params;
mod payload;
mod query;
pub(crate) mod text;

pub use fields::QueryFormat;
pub(crate) use fields::{Data, Shape};
#[cfg(all(feature = "js-core", not(native_host)))]
pub(crate) use fields::{Field, MAX_DEPTH, fields_of, merge_fields, too_deep};
pub(crate) use json_text::Json;
pub(crate) use path_params::PathParams;
pub use payload::FilesFormat;
pub(crate) use payload::{Attachment, Encode, Label, Payload};
