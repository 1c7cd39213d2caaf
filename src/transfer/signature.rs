//! The parts of a query that sign a URL, and say nothing of which file it is.

use crate::message::text::split_at_any;
use crate::message::url;

/// What a signature comes with at S3, GCS, CloudFront, Azure and GitHub, beside `X-Amz-*` and `X-Goog-*`.
const COMPANIONS: [&str; 11] = [
    "awsaccesskeyid",
    "expires",
    "googleaccessid",
    "jwt",
    "key-pair-id",
    "policy",
    "se",
    "ske",
    "skt",
    "st",
    "token",
];

fn name_of(pair: &str) -> String {
    split_at_any(pair, b"=").0.to_ascii_lowercase()
}

fn is_signature(name: &str) -> bool {
    name == "sig" || name.ends_with("signature")
}

pub(super) fn is_signed(url: &str) -> bool {
    url::pairs(url).any(|pair| is_signature(&name_of(pair)))
}

/// What stays the same when `url` is signed anew.
pub(super) fn without_signature(url: &str) -> String {
    let is_signed = is_signed(url);
    url::retain_pairs(url, &|pair| {
        let name = name_of(pair);
        let is_companion = name.starts_with("x-amz-")
            || name.starts_with("x-goog-")
            || COMPANIONS.contains(&&*name);
        !(is_signature(&name) || is_signed && is_companion)
    })
}
