//! Request headers.

use std::fmt;
use std::sync::Arc;

use wasm_bindgen::JsValue;

use crate::encoding::scan::{compare_caseless, is_among};
use crate::platform::{Value, object};
use crate::{Error, Result};

/// Request headers. Names are matched ignoring case, and keep the spelling they were last set in.
/// `Debug` shows no values.
#[derive(Clone, Default, PartialEq, Eq)]
pub struct Headers(
    /// Sorted by lower-case name. Shared, because each attempt gets a clone.
    Vec<Arc<Header>>,
);

#[derive(PartialEq, Eq)]
struct Header {
    name: String,
    value: String,
}

impl Headers {
    /// The value of the header `name`.
    pub fn get(&self, name: &str) -> Option<&str> {
        Some(&self.0.get(self.find(name).ok()?)?.value)
    }

    /// Sets a header, replacing any of that name.
    ///
    /// # Errors
    ///
    /// If HTTP cannot carry the name or the value. Unlike the platform's own error, this one never
    /// quotes the value, which may be a credential.
    pub fn set(&mut self, name: &str, value: &str) -> Result<()> {
        if !is_token(name) {
            // A whole "Name: value" line given as the name must not be quoted either.
            let start = name.bytes().take_while(|byte| is_token_byte(*byte)).count();
            let start = name.get(..start).unwrap_or_default();
            return Err(Error::usage(&["`headers` has an invalid name, starting \"", start, "\""]));
        }
        let value = value.trim_ascii();
        // In UTF-8, a byte above 0xC3 starts a character beyond Latin-1.
        if value.bytes().any(|byte| matches!(byte, 0 | b'\r' | b'\n' | 0xC4..)) {
            return Err(Error::usage(&[
                "In `headers`, ",
                name,
                " must be one line of Latin-1 text",
            ]));
        }
        self.set_valid(name, value);
        Ok(())
    }

    pub(crate) fn set_valid(&mut self, name: &str, value: &str) {
        let header = Arc::new(Header { name: name.into(), value: value.into() });
        // Three arms, so that the compiler sees every index in range and links no panic.
        let place = self.find(name);
        let (Ok(index) | Err(index)) = place;
        match self.0.get_mut(index) {
            Some(old) if place.is_ok() => *old = header,
            Some(_) => self.0.insert(index, header),
            None => self.0.push(header),
        }
    }

    /// Removes the header `name`.
    pub fn remove(&mut self, name: &str) {
        if let Ok(index) = self.find(name) {
            self.0.remove(index);
        }
    }

    /// The names and values, in alphabetical order.
    pub fn iter(&self) -> impl Iterator<Item = (&str, &str)> {
        self.0.iter().map(|header| (&*header.name, &*header.value))
    }

    fn find(&self, name: &str) -> Result<usize, usize> {
        self.0.binary_search_by(|header| compare_caseless(&header.name, name))
    }

    /// Adds the key `headers`, as a plain object, unless there are none.
    pub(crate) fn write_to(&self, init: &JsValue) {
        if self.0.is_empty() {
            return;
        }
        let headers = object! {};
        for (name, value) in self.iter() {
            headers.set_own(&name.into(), &value.into());
        }
        init.set("headers", &headers);
    }
}

impl fmt::Debug for Headers {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.debug_set().entries(self.iter().map(|(name, _)| name)).finish()
    }
}

/// Whether `text` can be a header name or a method.
pub(crate) fn is_token(text: &str) -> bool {
    !text.is_empty() && text.as_bytes().iter().all(|byte| is_token_byte(*byte))
}

fn is_token_byte(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || is_among(byte, b"!#$%&'*+-.^_`|~")
}

/// The UTF-8 bytes of `text`, one character each: how headers and `btoa` take bytes.
pub(crate) fn byte_string(text: &[u8]) -> String {
    let mut bytes = String::new();
    for byte in text {
        bytes.push(char::from(*byte));
    }
    bytes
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
