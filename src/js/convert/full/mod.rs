//! The options that the core entry lacks.

mod auth;
mod bearer;
mod bucket;
mod middleware;
mod options;
mod reports;
mod retry;
mod stores;
mod transfer;

pub(crate) use bucket::take_bucket;
pub(super) use options::convert;
pub(crate) use transfer::show_upload_url;
