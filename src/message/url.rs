//! Putting URLs together as text. Parsing them is left to the host.

use percent_encoding::percent_decode_str;

use super::limits::InputLimit;
use super::text::{after_last, byte_string, split_at_any, trim_end, trim_start};
use crate::host::KeySet;
use crate::{Error, Result};

/// URL parsers read `\` as `/` and skip tabs and newlines, so any of these can make a `//`.
const SLASHES: &[u8] = b"/\\\t\r\n";

pub(crate) const REDACTED: &str = "[redacted]";

/// A base for parsing relative URLs where there is no page. Nothing is sent to it.
pub(crate) const NO_PAGE: &str = "http://relative.invalid";

/// The text after `scheme:`, if the URL has one.
fn after_scheme(url: &str) -> Option<&str> {
    let (scheme, rest) = split_at_any(url, b":");
    let is_scheme = scheme.bytes().next()?.is_ascii_alphabetic()
        && scheme.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"+-.".contains(&byte));
    rest.get(1..).filter(|_| is_scheme)
}

pub(crate) fn is_absolute(url: &str) -> bool {
    after_scheme(url).is_some()
}

/// Whether `url` stands by itself beside a base URL, as `items:batchGet` does not.
pub(crate) fn is_whole(url: &str) -> bool {
    after_scheme(url).is_some_and(|rest| {
        let scheme = split_at_any(url, b":").0.to_ascii_lowercase();
        rest.bytes().next().is_some_and(|byte| SLASHES.contains(&byte))
            || ["http", "https", "data", "blob", "file", "about"].contains(&&*scheme)
    })
}

/// Whether a request can go to `url`, which a parser has normalised.
pub(crate) fn is_fetchable(url: &str) -> bool {
    let (scheme, authority, _) = location(url);
    matches!(scheme, "http://" | "https://") && !authority.contains('@')
}

/// How long a URL that starts as `url` does may be.
pub(crate) fn input_limit(url: &str) -> InputLimit {
    if url.starts_with("data:") { InputLimit::DATA_URL } else { InputLimit::TEXT }
}

/// The part before the query, the query without its `?`, and the fragment with its `#`.
fn sections(url: &str) -> (&str, &str, &str) {
    let (rest, fragment) = split_at_any(url, b"#");
    let (location, query) = split_at_any(rest, b"?");
    (location, query.get(1..).unwrap_or_default(), fragment)
}

/// Joins with one slash. Only an absolute `url` can lead to another host than that of `base`, which
/// came from `option`.
pub(crate) fn join(base: &str, url: &str, option: &str) -> Result<String> {
    if base.is_empty() || is_whole(url) {
        return Ok(url.into());
    }
    let (location, base_query, _) = sections(base.trim_ascii());
    let root = trim_end(location, SLASHES);
    let is_only_slashes = root.is_empty() && location.len() > 1;
    if is_only_slashes || after_scheme(root) == Some("") {
        return Err(Error::invalid(option, "a path, or a URL with a host"));
    }
    let (path, query, fragment) = sections(url);
    let joined = match path {
        "" => format!("{location}{fragment}"),
        _ => format!("{root}/{}{fragment}", trim_start(path, SLASHES)),
    };
    Ok(add_query(add_query(joined, &yield_to(url, base_query, "")), query))
}

/// The encoded `query`, less the keys that `url` has already, but for those of the query `own`.
pub(crate) fn yield_to(url: &str, query: &str, own: &str) -> String {
    if query.is_empty() {
        return String::new();
    }
    let mut taken: KeySet = pairs(url).map(key_of).collect();
    split_query(own).for_each(|pair| taken.remove(&key_of(pair)));
    filter_query(query, &|pair| !taken.contains(&key_of(pair)))
}

fn filter_query(query: &str, stays: &dyn Fn(&str) -> bool) -> String {
    let mut kept = String::new();
    for pair in split_query(query).filter(|pair| stays(pair)) {
        kept.push_str(if kept.is_empty() { "" } else { "&" });
        kept.push_str(pair);
    }
    kept
}

/// Decoded, and cut before any index: `ids[]` and `ids[0]` are both `ids`, and `page[size]` is itself.
fn key_of(pair: &str) -> String {
    let mut key = decoded(split_at_any(pair, b"=").0);
    let index = key.windows(2).position(|bytes| matches!(bytes, [b'[', b']' | b'0'..=b'9']));
    key.truncate(index.unwrap_or(key.len()));
    byte_string(&key)
}

/// Those of the URL's query, as they are written.
pub(crate) fn pairs(url: &str) -> impl Iterator<Item = &str> {
    split_query(sections(url).1)
}

fn split_query(query: &str) -> impl Iterator<Item = &str> {
    query.split('&').filter(|pair| !pair.is_empty())
}

pub(crate) fn decoded(pair: &str) -> Vec<u8> {
    let mut bytes = percent_decoded(pair);
    bytes.iter_mut().filter(|byte| **byte == b'+').for_each(|byte| *byte = b' ');
    bytes
}

pub(crate) fn percent_decoded(text: &str) -> Vec<u8> {
    let mut bytes = Vec::new();
    percent_decode_str(text).for_each(|byte| bytes.push(byte));
    bytes
}

/// The URL with only those pairs of its query that `stay`.
pub(crate) fn retain_pairs(url: &str, stays: &dyn Fn(&str) -> bool) -> String {
    let (location, query, fragment) = sections(url);
    add_query(format!("{location}{fragment}"), &filter_query(query, stays))
}

/// Adds an encoded query after any that is there, and before the fragment.
pub(crate) fn add_query(url: String, query: &str) -> String {
    if query.is_empty() {
        return url;
    }
    let (location, existing, fragment) = sections(&url);
    format!("{location}?{}{fragment}", join_queries(existing, query))
}

pub(crate) fn join_queries(first: &str, second: &str) -> String {
    let is_joined = first.is_empty() || second.is_empty() || first.ends_with('&');
    format!("{first}{}{second}", if is_joined { "" } else { "&" })
}

/// What comes before the query: the scheme with its slashes, the authority and the path.
fn location(url: &str) -> (&str, &str, &str) {
    let location = sections(url.trim_ascii()).0;
    let absolute = after_scheme(location);
    let rest = absolute.unwrap_or(location);
    let from_authority = trim_start(rest, SLASHES);
    if absolute.is_none() && rest.len() - from_authority.len() < 2 {
        return ("", "", location);
    }
    let (authority, path) = split_at_any(from_authority, b"/\\");
    (location.strip_suffix(from_authority).unwrap_or_default(), authority, path)
}

/// The host with any user and port, if the URL has a place for one.
pub(crate) fn authority(url: &str) -> Option<&str> {
    let (start, authority, _) = location(url);
    (!start.is_empty()).then_some(authority)
}

pub(crate) fn path(url: &str) -> &str {
    match location(url).2 {
        "" => "/",
        path => path,
    }
}

/// The method and path: all that an error's text may say of a request.
pub(crate) fn label(method: &str, url: &str) -> String {
    format!("{method} {}", path(url))
}

/// The URL without its user, password, query values and fragment.
pub(crate) fn redact(url: &str) -> String {
    let (scheme, authority, path) = location(url);
    let host = after_last(authority, b'@');
    let mut redacted = format!("{scheme}{host}{path}");
    for (index, pair) in pairs(url).enumerate() {
        redacted.push(if index == 0 { '?' } else { '&' });
        // A key with no value may be a token itself.
        if let Some((key, _)) = pair.split_once('=') {
            redacted.push_str(key);
            redacted.push('=');
        }
        redacted.push_str(REDACTED);
    }
    redacted
}

#[cfg(all(test, not(target_arch = "wasm32")))]
mod tests {
    use proptest::prelude::*;

    use super::*;

    #[test]
    fn joins_with_one_slash() {
        for (base, url, expected) in [
            ("", "x", "x"),
            ("/api", "x", "/api/x"),
            ("/api//", "//x/", "/api/x/"),
            ("/api", "", "/api"),
            ("/", "", "/"),
            ("/api", "/", "/api/"),
            ("/api", "?a=1", "/api?a=1"),
            ("/api", "#top", "/api#top"),
            ("/api?key=1#old", "x?a=2#top", "/api/x?key=1&a=2#top"),
            ("http://a.test", "@b.test/x", "http://a.test/@b.test/x"),
            ("/", "\t\\b.test", "/b.test"),
            ("/api", "HTTPS://b.test/x", "HTTPS://b.test/x"),
            ("/api", "x/a:b", "/api/x/a:b"),
            ("/api", "items:batchGet", "/api/items:batchGet"),
            ("/api", "data:,a", "data:,a"),
            ("/api", "app://host/x", "app://host/x"),
        ] {
            assert_eq!(join(base, url, "base").unwrap(), expected, "{base} + {url}");
        }
    }

    #[test]
    fn refuses_a_base_that_leaves_the_host_to_the_path() {
        for base in ["https://", "https:", "//"] {
            assert!(join(base, "b.test", "base").unwrap_err().to_string().contains("with a host"));
        }
    }

    #[test]
    fn adds_a_query_before_the_fragment() {
        for (url, query, expected) in [
            ("/x?a=1#top?no", "b=2", "/x?a=1&b=2#top?no"),
            ("/x?", "b=2", "/x?b=2"),
            ("/x?a=1&", "b=2", "/x?a=1&b=2"),
            ("/x?#", "", "/x?#"),
        ] {
            assert_eq!(add_query(url.into(), query), expected);
        }
    }

    #[test]
    fn hides_credentials_and_query_values() {
        let url = "https://me:p@ss@a.test:8/x/y?k=secret&secret#secret";
        assert_eq!(path(url), "/x/y");
        assert_eq!(redact(url), "https://a.test:8/x/y?k=[redacted]&[redacted]");
        assert_eq!((path("//me:secret@a.test"), path("x/y?secret")), ("/", "x/y"));
    }

    proptest! {
        #![proptest_config(crate::testing::seeded())]

        #[test]
        fn a_relative_url_never_changes_the_origin(
            base in prop::sample::select(&["/", "/api", "api/", "http://a.test", "//a.test:81/v1/?k=1"]),
            url in "[/\\\\@:.?# \t\r\n\0é%a8]{0,10}",
        ) {
            prop_assume!(!is_whole(&url));
            let page = ::url::Url::parse("http://page.test/app/").unwrap();
            let joined = page.join(&join(base, &url, "base").unwrap()).unwrap();
            prop_assert_eq!(joined.origin(), page.join(base).unwrap().origin());
        }

        #[test]
        fn an_added_query_keeps_the_rest(tail in "[/?#&=aé]{0,10}") {
            let before = ::url::Url::parse(&format!("http://a.test/{tail}")).unwrap();
            let after = ::url::Url::parse(&add_query(format!("http://a.test/{tail}"), "k=v")).unwrap();
            let expected: Vec<_> = before.query_pairs().chain([("k".into(), "v".into())]).collect();
            prop_assert_eq!(after.query_pairs().collect::<Vec<_>>(), expected);
            prop_assert_eq!((after.path(), after.fragment()), (before.path(), before.fragment()));
        }
    }
}
