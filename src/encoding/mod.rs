//! From what a caller describes to a URL and a body, and from bytes back to text.

mod draft;
mod fields;
mod json_text;
mod media_type;
pub(crate) mod origin;
pub(crate) mod path_params;
pub(crate) mod scan;
pub(crate) mod text;
pub(crate) mod url;

#[cfg(feature = "js")]
pub(crate) use draft::sends_data_as_query;
pub(crate) use draft::{Draft, set_json};
pub use fields::QueryFormat;
#[cfg(feature = "js")]
pub(crate) use fields::{
    Data, Fields, MAX_DEPTH, Shape, fields_of, merge_fields, query_string, too_deep,
};
pub(crate) use json_text::JsonText;
pub(crate) use media_type::{Content, MediaType};
