//! A call's options, merged from their layers.

pub(super) mod defaults;
mod headers;
mod key;
mod merge;
pub(super) mod misplaced;
mod objects;
pub(super) mod request_input;
mod value;

pub(super) use key::Key;
pub(super) use merge::{Given, MergedOptions, only_origins};
pub(super) use objects::{is_plain, option_of};
pub(super) use value::{OptionValue, url_text};
