//! The headers of a request or a response.

use std::iter::Map;
use std::ops::Range;
use std::{fmt, slice};

use super::limits::InputLimit;
use crate::{Error, Result};

/// The headers of a request or a response. Names are matched ignoring case, and keep the spelling
/// they were last set in. They may be text, or those of the `http` crate. `Debug` shows no values.
#[derive(Clone, Default, PartialEq, Eq)]
pub struct Headers {
    /// Sorted by lower-case name. Only a response's `Set-Cookie` is there more than once.
    lines: Vec<(String, String)>,
    /// Of all that text.
    length: usize,
}

impl Headers {
    /// Those of a response, which its host has checked.
    pub(crate) fn received(lines: Vec<(String, String)>) -> Self {
        let mut headers = Self { lines: Vec::new(), length: length_of(&lines) };
        lines.into_iter().for_each(|line| headers.lines.insert(headers.find(&line.0).end, line));
        headers
    }

    /// The value of the header `name`, or the first of several.
    pub fn get(&self, name: impl AsRef<str>) -> Option<&str> {
        self.lines[self.find(name.as_ref())].first().map(|(_, value)| value.as_str())
    }

    /// Each value of the header `name`, as a response may have several for `Set-Cookie`.
    pub fn get_all(&self, name: impl AsRef<str>) -> impl Iterator<Item = &str> {
        self.lines[self.find(name.as_ref())].iter().map(|(_, value)| value.as_str())
    }

    /// Sets a header, replacing any of that name.
    ///
    /// # Errors
    ///
    /// If HTTP cannot carry the name or the value, or the headers would pass 1 MiB. Unlike the
    /// platform's own error, this one never quotes the value, which may be a credential.
    pub fn set(&mut self, name: impl AsRef<str>, value: &str) -> Result<()> {
        let name = name.as_ref();
        InputLimit::HEADER_TEXT.check(name.len() + value.len(), "headers")?;
        if !is_token(name) {
            // A whole "Name: value" line given as the name must not be quoted either.
            let start: String = name.chars().take_while(|char| is_token_char(*char)).collect();
            return Err(Error::usage(format!(
                "`headers` has an invalid name, starting \"{start}\""
            )));
        }
        let value = value.trim_ascii();
        if value.chars().any(|char| matches!(char, '\0' | '\r' | '\n' | '\u{100}'..)) {
            return Err(Error::usage(format!(
                "In `headers`, {name} must be one line of Latin-1 text"
            )));
        }
        let place = self.find(name);
        let length = self.length - length_of(&self.lines[place.clone()]) + name.len() + value.len();
        InputLimit::HEADER_TEXT.check(length, "headers")?;
        InputLimit::HEADERS.check(self.lines.len() - place.len() + 1, "headers")?;
        self.lines.drain(place.clone());
        self.lines.insert(place.start, (name.into(), value.into()));
        self.length = length;
        Ok(())
    }

    /// Removes the header `name`.
    pub fn remove(&mut self, name: impl AsRef<str>) {
        let place = self.find(name.as_ref());
        self.length -= length_of(self.lines.drain(place).as_slice());
    }

    pub(crate) fn retain(&mut self, stays: &mut dyn FnMut(&str, &str) -> bool) {
        self.lines.retain(|(name, value)| stays(name, value));
        self.length = length_of(&self.lines);
    }

    /// The names and values, in alphabetical order.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = (&str, &str)> {
        self.into_iter()
    }

    /// Where the lines of `name` are, or would be.
    fn find(&self, name: &str) -> Range<usize> {
        fn lower_case(name: &str) -> impl Iterator<Item = u8> {
            name.bytes().map(|byte| byte.to_ascii_lowercase())
        }
        let start = self.lines.partition_point(|(other, _)| lower_case(other).lt(lower_case(name)));
        let same =
            self.lines[start..].iter().take_while(|(other, _)| other.eq_ignore_ascii_case(name));
        start..start + same.count()
    }
}

fn length_of(lines: &[(String, String)]) -> usize {
    lines.iter().map(|(name, value)| name.len() + value.len()).sum()
}

impl<'a> IntoIterator for &'a Headers {
    type Item = (&'a str, &'a str);
    type IntoIter = Map<slice::Iter<'a, (String, String)>, fn(&'a (String, String)) -> Self::Item>;

    fn into_iter(self) -> Self::IntoIter {
        self.lines.iter().map(|(name, value)| (name, value))
    }
}

impl fmt::Debug for Headers {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.debug_set().entries(self.iter().map(|(name, _)| name)).finish()
    }
}

/// Whether `text` can be a header name or a method.
pub(crate) fn is_token(text: &str) -> bool {
    !text.is_empty() && text.chars().all(is_token_char)
}

fn is_token_char(char: char) -> bool {
    matches!(char, '!' | '#'..='\'' | '*' | '+' | '-' | '.' | '0'..='9' | 'A'..='Z' | '^'..='z' | '|' | '~')
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_replaces_its_other_spellings() {
        let mut headers = Headers::default();
        headers.set("X-B", "1").unwrap();
        headers.set("Content-Type", "a/b").unwrap();
        headers.set("content-type", " c/d\n").unwrap();
        assert_eq!(headers.iter().collect::<Vec<_>>(), [("content-type", "c/d"), ("X-B", "1")]);
        headers.remove("CONTENT-TYPE");
        assert_eq!((headers.get("Content-Type"), headers.get("x-b")), (None, Some("1")));
    }

    #[test]
    fn refusals_and_debug_output_quote_no_value() {
        let mut headers = Headers::default();
        for (name, value) in [
            ("A", "secret\r\nB: 1"),
            ("A", "secret\0"),
            ("A", "secret€"),
            ("A: secret", ""),
            ("", ""),
        ] {
            let message = headers.set(name, value).unwrap_err().to_string();
            assert!(message.contains("headers") && !message.contains("secret"), "{message}");
        }
        headers.set("A", "secretÿ").unwrap();
        assert_eq!(format!("{headers:?}"), r#"{"A"}"#);
    }
}
