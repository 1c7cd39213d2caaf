//! Splitting text at ASCII bytes, without the panics of indexing or the weight of `str` patterns.

use std::cmp::Ordering;

/// Splits before the first of `stops`; the second half is empty if there is none.
pub(crate) fn split_before<'a>(text: &'a str, stops: &[u8]) -> (&'a str, &'a str) {
    split(
        text,
        text.as_bytes().iter().position(|byte| is_among(*byte, stops)).unwrap_or(text.len()),
    )
}

/// Splits around the first `separator`; the second half is empty if there is none.
pub(crate) fn split_around(text: &str, separator: u8) -> (&str, &str) {
    let (before, rest) = split_before(text, &[separator]);
    (before, split(rest, 1).1)
}

/// The non-empty parts between `separator`s, trimmed.
pub(crate) fn parts(mut text: &str, separator: u8) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        while !text.is_empty() {
            let part;
            (part, text) = split_around(text, separator);
            if !part.trim_ascii().is_empty() {
                return Some(part.trim_ascii());
            }
        }
        None
    })
}

/// Whether `word` is one of the space-separated `words`.
pub(crate) fn is_listed(word: &str, words: &str) -> bool {
    words.as_bytes().split(|byte| *byte == b' ').any(|listed| listed == word.as_bytes())
}

pub(crate) fn trim_start<'a>(text: &'a str, unwanted: &[u8]) -> &'a str {
    let mut rest = text.as_bytes();
    while let [first, after @ ..] = rest
        && is_among(*first, unwanted)
    {
        rest = after;
    }
    split(text, text.len() - rest.len()).1
}

pub(crate) fn trim_end<'a>(text: &'a str, unwanted: &[u8]) -> &'a str {
    let mut rest = text.as_bytes();
    while let [before @ .., last] = rest
        && is_among(*last, unwanted)
    {
        rest = before;
    }
    split(text, rest.len()).0
}

pub(crate) fn split(text: &str, index: usize) -> (&str, &str) {
    text.split_at_checked(index).unwrap_or((text, ""))
}

/// The order of two texts with their ASCII letters in lower case.
pub(crate) fn compare_caseless(one: &str, other: &str) -> Ordering {
    for (one, other) in one.bytes().zip(other.bytes()) {
        let order = one.to_ascii_lowercase().cmp(&other.to_ascii_lowercase());
        if order.is_ne() {
            return order;
        }
    }
    one.len().cmp(&other.len())
}

/// As `eq_ignore_ascii_case`, which would link a second loop.
pub(crate) fn equal_caseless(one: &str, other: &str) -> bool {
    compare_caseless(one, other).is_eq()
}

/// A run of decimal digits, as a number that cannot overflow.
pub(crate) fn digits(text: &[u8]) -> Option<f64> {
    (!text.is_empty() && text.iter().all(u8::is_ascii_digit))
        .then(|| text.iter().fold(0.0, |number, digit| number * 10.0 + f64::from(digit - b'0')))
}

#[expect(clippy::manual_contains, reason = "`contains` links a larger, word-wise search")]
pub(crate) fn is_among(byte: u8, set: &[u8]) -> bool {
    set.iter().any(|member| *member == byte)
}
