//! Fills `{name}` in a URL's path.

use crate::model::Allowance;
use crate::model::url::split_at_any;
use crate::sync::{Shared, hook};
use crate::{Error, Result, Shareable};

pub(crate) struct PathParams {
    option: &'static str,
    /// Gives the value of a parameter; a missing one is empty.
    pub(crate) lookup: hook!(Fn(&str) -> Result<String>),
    /// A pointer, so that an app without parameters does not link it.
    fill: fn(&str, &str, &dyn Fn(&str) -> Result<String>) -> Result<String>,
}

impl PathParams {
    pub(crate) fn new(
        option: &'static str,
        lookup: impl Fn(&str) -> Result<String> + Shareable + 'static,
    ) -> Self {
        Self { option, lookup: Shared::new(lookup), fill }
    }

    pub(crate) fn fill(&self, url: &str) -> Result<String> {
        (self.fill)(url, self.option, &*self.lookup)
    }
}

fn fill(url: &str, option: &str, lookup: &dyn Fn(&str) -> Result<String>) -> Result<String> {
    let (mut rest, query) = split_at_any(url, b"?#");
    let mut filled = String::new();
    while let Some((literal, placeholder)) = rest.split_once('{')
        && let Some((name, after)) = placeholder.split_once('}')
    {
        let value = lookup(name)?;
        // No encoding keeps a URL parser from resolving the dots.
        if matches!(&*value, "" | "." | "..") {
            return Err(Error::usage(format!(
                "`{option}.{name}` is missing, empty, \".\" or \"..\""
            )));
        }
        Allowance::TEXT.check(filled.len() + value.len(), option)?;
        filled.push_str(literal);
        value.bytes().for_each(|byte| push_encoded(&mut filled, byte));
        rest = after;
    }
    Ok(filled + rest + query)
}

/// percent-encoding's encoder would add its table of every escape to the module.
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

    #[test]
    fn fills_the_path_and_leaves_the_query() {
        let filled =
            fill("/p/{id}/{id}:x/{open?q={id}", "params", &|_| Ok("a/é {id}".into())).unwrap();
        assert_eq!(filled, "/p/a%2F%C3%A9%20%7Bid%7D/a%2F%C3%A9%20%7Bid%7D:x/{open?q={id}");
    }

    #[test]
    fn refuses_values_that_are_no_segment() {
        for value in ["", ".", ".."] {
            let error = fill("/p/{id}", "params", &|_| Ok(value.into())).unwrap_err();
            assert!(error.to_string().contains(".id` is missing"));
        }
    }

    proptest! {
        #![proptest_config(crate::testing::seeded())]

        #[test]
        fn any_value_stays_one_segment(value in "[/\\\\.%2eE?#+& é\n]{3,8}") {
            let filled = fill("http://a.test/p/{id}/end", "params", &|_| Ok(value.clone())).unwrap();
            let url = ::url::Url::parse(&filled).unwrap();
            let segments: Vec<_> = url.path_segments().unwrap().collect();
            prop_assert_eq!(segments.len(), 3);
            let (decoded, _) = ::url::form_urlencoded::parse(segments[1].as_bytes()).next().unwrap();
            prop_assert_eq!(decoded, value);
        }
    }
}
