//! A call's options, merged from their layers.

pub(super) mod defaults;
mod headers;
mod key;
mod merge;
mod objects;
mod value;

pub(super) use key::{BODY_KEYS, Key};
pub(super) use merge::{Given, MergedOptions, only_origins};
pub(super) use objects::{is_plain, is_request, option_of};
pub(super) use value::{OptionValue, url_text};
