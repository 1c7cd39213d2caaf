//! What the pipeline asks of the world: to send, to write forms and read text, to wait, to parse a
//! URL, and what a page knows. Both hosts export these names, with the same signatures.
//!
//! On a native target without the feature `native`, the web host is compiled and never run.

#[cfg(native_host)]
pub(crate) mod native;
#[cfg(not(native_host))]
pub(crate) mod web;

#[cfg(native_host)]
use native as chosen;
#[cfg(not(native_host))]
use web as chosen;

pub(crate) use self::chosen::clock::{now, parse_date, sleep, unix_time};
#[cfg(cookie_jar)]
pub(crate) use self::chosen::cookies as jar;
pub(crate) use self::chosen::environment::{cookies, is_browser, is_offline, random};
pub(crate) use self::chosen::file::{File, check_files, check_sizes};
pub(crate) use self::chosen::form::{Form, form_parts};
pub(crate) use self::chosen::location::{origin_of, page_origin, resolve};
pub(crate) use self::chosen::lock::lock;
pub(crate) use self::chosen::made_response::new_response;
pub(crate) use self::chosen::outgoing::Outgoing;
pub(crate) use self::chosen::sender::{
    FOLLOWS_REDIRECTS, Sender, is_forbidden_redirect, mark_redirected,
};
pub(crate) use self::chosen::sharing::{duplicate, prepare_to_duplicate};
pub(crate) use self::chosen::stream_body::{StreamWatch, stream_body};
pub(crate) use self::chosen::text::{base64, claim, decode};

pub(crate) fn is_page_origin(url: &str) -> bool {
    page_origin().is_some_and(|page| Some(page) == origin_of(url))
}

/// An opaque origin is the same as no other.
pub(crate) fn is_same_origin(one: &str, other: &str) -> bool {
    origin_of(one).is_some_and(|origin| Some(origin) == origin_of(other))
}
