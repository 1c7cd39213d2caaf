//! What the crate asks of the world: to hold a body, to send, to write forms and read text, to wait,
//! to parse a URL, and what a page knows. Both hosts have these names, with the same signatures.
//!
//! On a native target without the feature `native`, the web host is compiled and never run.

#[cfg(any(native_host, feature = "tower"))]
pub(crate) mod feed;
mod key_set;
#[cfg(native_host)]
mod native;
#[cfg(not(native_host))]
pub(crate) mod web;

#[cfg(native_host)]
use native as chosen;
#[cfg(not(native_host))]
use web as chosen;

pub(crate) use self::chosen::body;
pub(crate) use self::chosen::buffer::Buffer;
#[cfg(native_host)]
pub(crate) use self::chosen::client::Configured;
pub(crate) use self::chosen::clock::{now, parse_date, sleep, unix_time};
pub(crate) use self::chosen::environment::{SPAWNER, cookies, is_browser, is_offline, random};
pub(crate) use self::chosen::file::File;
pub(crate) use self::chosen::form::{Form, form_parts};
pub(crate) use self::chosen::head::ResponseHead;
pub(crate) use self::chosen::init::Init;
#[cfg(cookie_jar)]
pub(crate) use self::chosen::jar::Jar;
pub(crate) use self::chosen::location::{origin_of, page_origin, resolve};
pub(crate) use self::chosen::outgoing::Outgoing;
#[cfg(native_host)]
pub(crate) use self::chosen::partial_file::PartialFile;
pub(crate) use self::chosen::response::{duplicate, new_response, prepare_to_duplicate};
pub(crate) use self::chosen::sender::{
    FOLLOWS_REDIRECTS, Sender, is_forbidden_redirect, mark_redirected,
};
pub(crate) use self::chosen::text::{Text, base64, claim, decode};
pub(crate) use self::chosen::unread_body::UnreadBody;
pub(crate) use self::chosen::{
    StreamWatch, Thrown, check_files, check_sizes, explain, follow, init_setter, lock, stream_body,
    thrown, thrown_value, to_blob, to_form_data, to_js_error, to_raw_request,
};
pub(crate) use self::key_set::KeySet;

pub(crate) fn is_page_origin(url: &str) -> bool {
    page_origin().is_some_and(|page| Some(page) == origin_of(url))
}

/// An opaque origin is the same as no other.
pub(crate) fn is_same_origin(one: &str, other: &str) -> bool {
    origin_of(one).is_some_and(|origin| Some(origin) == origin_of(other))
}
