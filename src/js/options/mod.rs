//! A call's options: merged from their layers, read once, and checked for type.

pub(super) mod habits;
mod headers;
mod key;
mod merge;
mod objects;
pub(super) mod request_input;
mod setting;

pub(super) use key::Key;
pub(super) use merge::Merged;
#[cfg(feature = "js")]
pub(super) use objects::is_iterable;
pub(super) use objects::is_plain;
pub(super) use setting::Setting;
