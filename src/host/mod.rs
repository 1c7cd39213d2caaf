//! What the pipeline needs of the world: to send, to read a body, to wait, to parse a URL.
//!
//! Both hosts export the names below, with the same signatures. Bodies, files and thrown values are
//! each host's own types, so in a browser they never enter WebAssembly memory.
//!
//! On a native target without the feature `native`, the web host is compiled and never run: see
//! [`Local`].

#[cfg(native_host)]
mod native;
#[cfg(not(native_host))]
pub(crate) mod web;

#[cfg(native_host)]
use native as chosen;
#[cfg(not(native_host))]
use web as chosen;

pub use self::chosen::body::Body;
pub(crate) use self::chosen::{
    body,
    bytes::Bytes,
    clock::{now, parse_date, sleep, unix_time},
    environment::{SPAWNER, cookies, is_offline, lock, random, report_unhandled},
    file::File,
    form::Form,
    head::Head,
    init::Init,
    interop::{self, Signal, Thrown},
    location::{origin_of, page_origin, resolve},
    sender::Sender,
    text::{Decoder, Text, base64, decode_utf8, is_utf8},
    threading::{Local, Portable},
    wire::{Wire, duplicate, prepare_to_duplicate},
};

pub(crate) fn is_page_origin(url: &str) -> bool {
    page_origin().is_some_and(|page| Some(page) == origin_of(url))
}
