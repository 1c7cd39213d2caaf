//! The headers that a browser adds to a request that lacks them.

use reqwest::header::{ACCEPT_ENCODING, HeaderMap, HeaderValue, MaxSizeReached, RANGE, USER_AGENT};

use super::decompression;
use super::own_client::OwnClient;

const AGENT: HeaderValue =
    HeaderValue::from_static(concat!("far-fetch/", env!("CARGO_PKG_VERSION")));
const IDENTITY: HeaderValue = HeaderValue::from_static("identity");

pub(super) fn add(headers: &mut HeaderMap, own: Option<&OwnClient>) -> Result<(), MaxSizeReached> {
    // A part of a compressed file cannot be decoded.
    if headers.contains_key(RANGE) && !headers.contains_key(ACCEPT_ENCODING) {
        headers.try_insert(ACCEPT_ENCODING, IDENTITY)?;
    }
    for (name, value) in [(USER_AGENT, Some(AGENT)), (ACCEPT_ENCODING, decompression::OFFER)] {
        if let Some(value) = value
            && !headers.contains_key(&name)
            && !own.is_some_and(|own| own.has_default(&name))
        {
            headers.try_insert(name, value)?;
        }
    }
    Ok(())
}
