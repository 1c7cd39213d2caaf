//! Request headers.

use std::fmt;

use super::limits::InputLimit;
use crate::{Error, Result};

/// Request headers. Names are matched ignoring case, and keep the spelling they were last set in.
/// `Debug` shows no values.
#[derive(Clone, Default, PartialEq, Eq)]
pub struct Headers(
    /// Names and values, sorted by lower-case name.
    Vec<(String, String)>,
    /// The length of all that text.
    usize,
);

impl Headers {
    /// The value of the header `name`.
    pub fn get(&self, name: &str) -> Option<&str> {
        Some(&self.0[self.find(name).ok()?].1)
    }

    /// Sets a header, replacing any of that name.
    ///
    /// # Errors
    ///
    /// If HTTP cannot carry the name or the value, or the headers would pass 1 MiB. Unlike the
    /// platform's own error, this one never quotes the value, which may be a credential.
    pub fn set(&mut self, name: &str, value: &str) -> Result<()> {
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
        let replaced = place.map_or(0, |index| name.len() + self.0[index].1.len());
        let length = self.1 - replaced + name.len() + value.len();
        InputLimit::HEADER_TEXT.check(length, "headers")?;
        InputLimit::HEADERS.check(self.0.len() + usize::from(place.is_err()), "headers")?;
        let header = (name.into(), value.into());
        match place {
            Ok(index) => self.0[index] = header,
            Err(index) => self.0.insert(index, header),
        }
        self.1 = length;
        Ok(())
    }

    /// Removes the header `name`.
    pub fn remove(&mut self, name: &str) {
        if let Ok(index) = self.find(name) {
            self.1 -= name.len() + self.0.remove(index).1.len();
        }
    }

    pub(crate) fn retain(&mut self, stays: &mut dyn FnMut(&str, &str) -> bool) {
        self.0.retain(|(name, value)| stays(name, value));
        self.1 = self.iter().map(|(name, value)| name.len() + value.len()).sum();
    }

    /// The names and values, in alphabetical order.
    pub fn iter(&self) -> impl Iterator<Item = (&str, &str)> {
        self.0.iter().map(|(name, value)| (name.as_str(), value.as_str()))
    }

    fn find(&self, name: &str) -> Result<usize, usize> {
        fn lower_case(name: &str) -> impl Iterator<Item = u8> {
            name.bytes().map(|byte| byte.to_ascii_lowercase())
        }
        self.0.binary_search_by(|(other, _)| lower_case(other).cmp(lower_case(name)))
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

/// One character for each byte: how headers and `btoa` take bytes.
pub(crate) fn byte_string(bytes: &[u8]) -> String {
    bytes.iter().copied().map(char::from).collect()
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
