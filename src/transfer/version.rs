//! Tells whether a partial response is more of the same file (RFC 9110, sections 8.8 and 14).

use std::time::Duration;

use super::signature::without_signature;
use crate::{Request, Response, host};

/// What identifies the bytes of a response.
#[derive(Clone)]
pub(super) struct Version {
    /// A validator speaks for one resource, and a redirect may lead to another next time.
    pub(super) resource: String,
    pub(super) etag: Option<String>,
    pub(super) last_modified: Option<String>,
    /// Where in the file the body of the first answer starts.
    pub(super) first_byte: u64,
    /// That of the whole file.
    pub(super) length: Option<u64>,
    /// Whether `length` is known to count the bytes that we read, and not compressed ones.
    pub(super) is_length_sure: bool,
    /// CORS may be hiding `Content-Encoding` and `Content-Range`.
    pub(super) is_obscured: bool,
}

impl Version {
    /// `None` unless a strong validator vouches for an unencoded file, whole or from the byte that
    /// was `asked` for to its end.
    pub(super) fn of(response: &Response, asked: Option<u64>) -> Option<Self> {
        let first_byte = if response.status() == 200 { 0 } else { asked? };
        let (etag, last_modified) = (response.header("etag"), response.header("last-modified"));
        let has_strong_etag = etag.as_ref().is_some_and(|etag| !etag.starts_with("W/"));
        let is_proven = has_strong_etag || has_settled(response, last_modified.as_deref());
        let mut version = (is_proven && !response.is_encoded()).then(|| Self {
            resource: without_signature(&response.url()),
            etag,
            last_modified,
            first_byte,
            length: response.declared_length().map(|length| length.saturating_add(first_byte)),
            is_length_sure: !response.head.hides_headers(),
            is_obscured: response.head.hides_headers(),
        })?;
        if response.status() != 200 {
            let length = version.continued_by(response, first_byte)?;
            // More of a range that stops short would belie the headers that the caller has.
            let to_end = format!("bytes {first_byte}-{}/{length}", length.checked_sub(1)?);
            if response.header("content-range").is_some_and(|range| range != to_end) {
                return None;
            }
            version.length = Some(length);
        }
        Some(version)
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

/// The `N` of `Range: bytes=N-`.
pub(super) fn asked_start(request: &Request) -> Option<u64> {
    request.headers.get("Range")?.strip_prefix("bytes=")?.strip_suffix('-')?.parse().ok()
}

/// Whether the server has sent a range of another version than `If-Range` names.
pub(super) fn ignores_if_range(request: &Request, response: &Response) -> bool {
    let Some(wanted) = request.headers.get("If-Range") else { return false };
    let name = if wanted.ends_with('"') { "etag" } else { "last-modified" };
    response.status() == 206 && response.header(name).is_some_and(|sent| sent != wanted)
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
