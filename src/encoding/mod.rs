//! From what a caller describes to a URL and a body, and from bytes back to text.

mod draft;
mod fields;
mod finite;
pub(crate) mod json;
mod json_text;
pub(crate) mod path_params;
pub(crate) mod text;

pub use draft::FilesFormat;
pub(crate) use draft::{Attachment, Draft, label_as_json};
pub use fields::QueryFormat;
pub(crate) use json_text::{Json, JsonText};
#[cfg(all(feature = "js-core", not(native_host)))]
pub(crate) use {
    draft::sends_data_as_query,
    fields::{Data, Field, MAX_DEPTH, Shape, fields_of, merge_fields, query_string, too_deep},
};
