//! Fills `{name}` and `{+name}` in a URL's path.

use crate::message::InputLimit;
use crate::message::text::split_at_any;
use crate::message::url::authority;
use crate::sync::{Shared, hook};
use crate::{Error, Result, Shareable};

pub(crate) struct PathParams {
    option: &'static str,
    /// Gives the value of a parameter, or the items of one that is a list. A missing one has none.
    pub(crate) lookup: hook!(Fn(&str) -> Result<Vec<String>>),
    /// A pointer, so that an app without parameters is 0.7 KB smaller.
    fill: fn(&Self, &str) -> Result<String>,
}

impl PathParams {
    pub(crate) fn new(
        option: &'static str,
        lookup: impl Fn(&str) -> Result<Vec<String>> + Shareable + 'static,
    ) -> Self {
        Self { option, lookup: Shared::new(lookup), fill }
    }

    pub(crate) fn fill(&self, url: &str) -> Result<String> {
        (self.fill)(self, url)
    }

    /// Unlike RFC 6570's, a `+` spares only slashes, so that a `?`, `#` or `%` stays text.
    fn expand(&self, placeholder: &str, filled: &mut String) -> Result<()> {
        let (name, keeps_slashes) =
            placeholder.strip_prefix('+').map_or((placeholder, false), |name| (name, true));
        let (option, mut value) = (self.option, String::new());
        for (index, item) in (self.lookup)(name)?.iter().enumerate() {
            InputLimit::TEXT.check(filled.len() + value.len() + item.len(), option)?;
            value.push_str(if index == 0 { "" } else { "," });
            for byte in item.bytes() {
                match byte {
                    b'/' if keeps_slashes => value.push('/'),
                    _ => push_encoded(&mut value, byte),
                }
            }
        }
        // No encoding keeps a URL parser from resolving the dots.
        if value.is_empty() || value.split('/').any(|segment| matches!(segment, "." | "..")) {
            return Err(Error::usage(format!(
                "`{option}.{name}` is missing, is empty or has the segment \".\" or \"..\""
            )));
        }
        filled.push_str(&value);
        Ok(())
    }
}

fn fill(params: &PathParams, url: &str) -> Result<String> {
    let (mut rest, query) = split_at_any(url, b"?#");
    let mut filled = String::new();
    while let Some((literal, placeholder)) = rest.split_once('{')
        && let Some((placeholder, after)) = placeholder.split_once('}')
    {
        filled.push_str(literal);
        params.expand(placeholder, &mut filled)?;
        rest = after;
    }
    filled = filled + rest + query;
    // A path that starts with two slashes names a host.
    if authority(&filled) != authority(url) {
        return Err(Error::usage(format!("`{}` would lead to another host", params.option)));
    }
    Ok(filled)
}

/// percent-encoding's encoder would add 0.8 KB, for its table of every escape.
fn push_encoded(text: &mut String, byte: u8) {
    if byte.is_ascii_alphanumeric() || matches!(byte, b'-' | b'.' | b'_' | b'~') {
        return text.push(byte.into());
    }
    text.push('%');
    for digit in [byte / 16, byte % 16] {
        text.push(b"0123456789ABCDEF"[usize::from(digit)].into());
    }
}

#[cfg(all(test, not(target_arch = "wasm32")))]
mod tests {
    use proptest::prelude::*;

    use super::*;

    fn fill(url: &str, value: &str) -> Result<String> {
        let value = vec![value.to_owned()];
        PathParams::new("params", move |_| Ok(value.clone())).fill(url)
    }

    #[test]
    fn fills_the_path_and_leaves_the_query() {
        let filled = fill("/p/{id}/{id}:x/{open?q={id}", "a/é {id}").unwrap();
        assert_eq!(filled, "/p/a%2F%C3%A9%20%7Bid%7D/a%2F%C3%A9%20%7Bid%7D:x/{open?q={id}");
    }

    proptest! {
        #![proptest_config(crate::testing::seeded())]

        #[test]
        fn any_value_stays_one_segment(value in "[/\\\\.%2eE?#+& é\n]{3,8}") {
            let url = ::url::Url::parse(&fill("http://a.test/p/{id}/end", &value).unwrap()).unwrap();
            let segments: Vec<_> = url.path_segments().unwrap().collect();
            prop_assert_eq!(segments.len(), 3);
            let (decoded, _) = ::url::form_urlencoded::parse(segments[1].as_bytes()).next().unwrap();
            prop_assert_eq!(decoded, value);
        }

        #[test]
        fn a_value_with_slashes_is_the_path_as_it_is_or_is_refused(
            start in prop::sample::select(&["/", "/p/", "http://page.test/"]),
            value in "[//\\\\..%2e?#:@a\t]{1,8}",
        ) {
            let Ok(filled) = fill(&format!("{start}{{+id}}"), &value) else { return Ok(()) };
            let page = ::url::Url::parse("http://page.test/").unwrap();
            let url = page.join(&filled).unwrap();
            prop_assert_eq!(url.origin(), page.origin());
            let path = percent_encoding::percent_decode_str(url.path()).decode_utf8().unwrap();
            prop_assert_eq!(path, format!("{}{value}", page.join(start).unwrap().path()));
        }
    }
}
