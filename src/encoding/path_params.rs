//! Fills `{name}` in a URL's path.

use super::scan::{is_among, split, split_before};
use crate::error::spelt;
use crate::{Error, Result};

/// Looks a parameter up; a missing one is empty.
pub(crate) type Lookup<'a> = &'a dyn Fn(&str) -> Result<String>;

#[inline(never)]
pub(crate) fn fill(url: &str, lookup: Lookup) -> Result<String> {
    let (mut rest, query) = split_before(url, b"?#");
    let mut filled = String::new();
    loop {
        let (literal, placeholder) = split_before(rest, b"{");
        let (name, closing) = split_before(split(placeholder, 1).1, b"}");
        if closing.is_empty() {
            filled.push_str(rest);
            filled.push_str(query);
            return Ok(filled);
        }
        let value = lookup(name)?;
        // No encoding keeps a URL parser from resolving the dots.
        if matches!(&*value, "" | "." | "..") {
            return Err(Error::usage(&[
                spelt("`pathParams.", "`path_param."),
                name,
                "` is missing, empty, \".\" or \"..\"",
            ]));
        }
        filled.push_str(literal);
        encode_segment(&value, &mut filled);
        rest = split(closing, 1).1;
    }
}

fn encode_segment(value: &str, output: &mut String) {
    for byte in value.bytes() {
        if byte.is_ascii_alphanumeric() || is_among(byte, b"-._~") {
            output.push(char::from(byte));
        } else {
            output.push('%');
            for nibble in [byte >> 4, byte & 15] {
                output.push(char::from(b"0123456789ABCDEF"[usize::from(nibble)]));
            }
        }
    }
}

#[cfg(all(test, not(target_arch = "wasm32")))]
mod tests {
    use proptest::prelude::*;

    use super::*;

    #[test]
    fn fills_the_path_and_leaves_the_query() {
        let filled = fill("/p/{id}/{id}:x/{open?q={id}", &|_| Ok("a/é {id}".into())).unwrap();
        assert_eq!(filled, "/p/a%2F%C3%A9%20%7Bid%7D/a%2F%C3%A9%20%7Bid%7D:x/{open?q={id}");
    }

    #[test]
    fn refuses_values_that_are_no_segment() {
        for value in ["", ".", ".."] {
            let error = fill("/p/{id}", &|_| Ok(value.into())).unwrap_err();
            assert!(error.to_string().contains(".id` is missing"));
        }
    }

    proptest! {
        #![proptest_config(crate::testing::seeded())]

        #[test]
        fn any_value_stays_one_segment(value in "[/\\\\.%2eE?#+& é\n]{3,8}") {
            let filled = fill("http://a.test/p/{id}/end", &|_| Ok(value.clone())).unwrap();
            let url = ::url::Url::parse(&filled).unwrap();
            let segments: Vec<_> = url.path_segments().unwrap().collect();
            prop_assert_eq!(segments.len(), 3);
            let (decoded, _) = ::url::form_urlencoded::parse(segments[1].as_bytes()).next().unwrap();
            prop_assert_eq!(decoded, value);
        }
    }
}
