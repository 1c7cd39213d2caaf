//! Putting URLs together as text. Parsing them is left to the platform.

use super::scan::{is_among, parts, split, split_around, split_before, trim_end, trim_start};
use crate::error::{concat, spelt};
use crate::{Error, Result};

/// URL parsers read `\` as `/` and skip tabs and newlines, so any of these can make a `//`.
const SLASHES: &[u8] = b"/\\\t\r\n";

pub(crate) const REDACTED: &str = "[redacted]";

/// The text after `scheme:`, if the URL has one.
fn after_scheme(url: &str) -> Option<&str> {
    let [first, rest @ ..] = url.as_bytes() else { return None };
    let length =
        rest.iter().position(|byte| !byte.is_ascii_alphanumeric() && !is_among(*byte, b"+-."))?;
    (first.is_ascii_alphabetic() && rest.get(length) == Some(&b':'))
        .then(|| split(url, length + 2).1)
}

pub(crate) fn is_absolute(url: &str) -> bool {
    after_scheme(url).is_some()
}

/// The part before the query, the query without its `?`, and the fragment with its `#`.
fn sections(url: &str) -> (&str, &str, &str) {
    let (rest, fragment) = split_before(url, b"#");
    let (location, query) = split_around(rest, b'?');
    (location, query, fragment)
}

/// Joins with one slash. Only an absolute `url` can lead to another host than that of `base`.
#[inline(never)]
pub(crate) fn join(base: &str, url: &str) -> Result<String> {
    if base.is_empty() || is_absolute(url) {
        return Ok(url.into());
    }
    let (location, base_query, _) = sections(base.trim_ascii());
    let root = trim_end(location, SLASHES);
    let is_only_slashes = root.is_empty() && location.len() > 1;
    if is_only_slashes || after_scheme(root) == Some("") {
        return Err(Error::invalid(spelt("baseURL", "base_url"), "a path, or a URL with a host"));
    }
    let (path, query, fragment) = sections(url);
    let joined = match path {
        "" => concat(&[location, fragment]),
        _ => concat(&[root, "/", trim_start(path, SLASHES), fragment]),
    };
    Ok(add_query(add_query(joined, base_query), query))
}

/// Adds an encoded query after any that is there, and before the fragment.
pub(crate) fn add_query(url: String, query: &str) -> String {
    if query.is_empty() {
        return url;
    }
    let (location, existing, fragment) = sections(&url);
    let separator = if existing.is_empty() || existing.ends_with("&") { "" } else { "&" };
    concat(&[location, "?", existing, separator, query, fragment])
}

/// What comes before the query: all of it, from the authority on, and from the path on.
fn location_ends(url: &str) -> (&str, &str, &str) {
    let location = split_before(url.trim_ascii(), b"?#").0;
    let absolute = after_scheme(location);
    let rest = absolute.unwrap_or(location);
    let authority = trim_start(rest, SLASHES);
    if absolute.is_none() && rest.len() - authority.len() < 2 {
        return (location, location, location);
    }
    (location, authority, split_before(authority, b"/\\").1)
}

pub(crate) fn path(url: &str) -> &str {
    match location_ends(url).2 {
        "" => "/",
        path => path,
    }
}

/// The URL without its user, password, query values and fragment.
pub(crate) fn redact(url: &str) -> String {
    let (location, from_authority, path) = location_ends(url);
    let scheme = split(location, location.len() - from_authority.len()).0;
    let authority = split(from_authority, from_authority.len() - path.len()).0;
    let mut redacted = concat(&[scheme, parts(authority, b'@').last().unwrap_or_default(), path]);
    let mut separator = "?";
    for pair in parts(sections(url).1, b'&') {
        // A key with no value may be a token itself.
        let (key, value) = split_before(pair, b"=");
        let key = if value.is_empty() { "" } else { split(pair, key.len() + 1).0 };
        redacted.push_str(&concat(&[separator, key, REDACTED]));
        separator = "&";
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
        ] {
            assert_eq!(join(base, url).unwrap(), expected, "{base} + {url}");
        }
    }

    #[test]
    fn refuses_a_base_that_leaves_the_host_to_the_path() {
        for base in ["https://", "https:", "//"] {
            assert!(join(base, "b.test").unwrap_err().to_string().contains("with a host"));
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
            prop_assume!(!is_absolute(&url));
            let page = ::url::Url::parse("http://page.test/app/").unwrap();
            let joined = page.join(&join(base, &url).unwrap()).unwrap();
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
