//! Tells whether a partial response is more of the same file (RFC 9110, sections 8.8 and 14).

use std::time::Duration;

use super::signature::without_signature;
use crate::{Response, host};

/// What identifies the bytes of a response.
#[derive(Clone)]
pub(super) struct Version {
    /// A validator speaks for one resource, and a redirect may lead to another next time.
    resource: String,
    etag: Option<String>,
    last_modified: Option<String>,
    pub(super) length: Option<u64>,
    /// Whether `length` is known to count the bytes that we read, and not compressed ones.
    pub(super) is_length_sure: bool,
    /// CORS may be hiding `Content-Encoding` and `Content-Range`.
    pub(super) is_obscured: bool,
}

impl Version {
    /// `None` unless a strong validator vouches for an unencoded, whole file.
    pub(super) fn of(response: &Response) -> Option<Self> {
        let (etag, last_modified) = (response.header("etag"), response.header("last-modified"));
        let has_strong_etag = etag.as_ref().is_some_and(|etag| !etag.starts_with("W/"));
        let is_proven = has_strong_etag || has_settled(response, last_modified.as_deref());
        (is_proven && response.status() == 200 && !response.is_encoded()).then(|| Self {
            resource: without_signature(&response.url()),
            etag,
            last_modified,
            length: response.declared_length(),
            is_length_sure: !response.head.hides_headers(),
            is_obscured: response.head.hides_headers(),
        })
    }

    /// The file's length, if `response` has the same file from `start` on.
    pub(super) fn continued_by(&self, response: &Response, start: u64) -> Option<u64> {
        let is_same =
            |name, known: &Option<String>| known.is_none() || response.header(name) == *known;
        // A partial response must repeat the tag, and may leave the date out beside it.
        let is_same_date = is_same("last-modified", &self.last_modified)
            || self.etag.is_some() && response.header("last-modified").is_none();
        if response.status() != 206
            || response.is_encoded()
            || !is_same("etag", &self.etag)
            || !is_same_date
            || without_signature(&response.url()) != self.resource
        {
            return None;
        }
        let length = match response.header("content-range") {
            Some(range) => {
                let (span, length) = range.strip_prefix("bytes ")?.split_once('/')?;
                let first: u64 = span.split_once('-')?.0.parse().ok()?;
                length.parse().ok().or(self.length).filter(|_| first == start)?
            }
            None if self.is_obscured && self.length.is_some() => {
                start.checked_add(response.declared_length()?)?
            }
            None => return None,
        };
        self.length.is_none_or(|known| known == length).then_some(length)
    }
}

/// A date proves nothing of a file that could change again within the same second.
fn has_settled(response: &Response, last_modified: Option<&str>) -> bool {
    let Some(modified) = last_modified.and_then(host::parse_date) else { return false };
    match response.header("date").and_then(|date| host::parse_date(&date)) {
        Some(sent) => sent.saturating_sub(modified) >= Duration::from_secs(1),
        // CORS hides `Date`, and our own clock may differ from the server's.
        None => host::unix_time().saturating_sub(modified) >= Duration::from_secs(60),
    }
}
