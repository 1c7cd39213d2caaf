//! Reads a `Content-Type`.

use super::scan::{equal_caseless, parts, split_around, split_before, trim_start};

/// The types of body that are read without being asked for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Content {
    Json,
    Text,
    Other,
}

#[derive(Clone, Copy)]
pub(crate) struct MediaType<'a> {
    /// `type/subtype`, in any case.
    pub(crate) essence: &'a str,
    parameters: &'a str,
}

impl<'a> MediaType<'a> {
    pub(crate) fn new(header: &'a str) -> Self {
        // A header that was sent twice arrives joined by a comma.
        let (essence, parameters) = split_before(header, b";,");
        Self { essence: essence.trim_ascii(), parameters }
    }

    pub(crate) fn is(self, essence: &str) -> bool {
        equal_caseless(self.essence, essence)
    }

    pub(crate) fn is_json(self) -> bool {
        self.is("application/json") || equal_caseless(split_around(self.essence, b'+').1, "json")
    }

    pub(crate) fn content(self) -> Content {
        if self.is_json() {
            Content::Json
        } else if self.is("text/plain") {
            Content::Text
        } else {
            Content::Other
        }
    }

    /// Whether the type has `word` anywhere in its name.
    pub(crate) fn mentions(self, word: &str) -> bool {
        (0..self.essence.len()).any(|start| {
            self.essence
                .get(start..start + word.len())
                .is_some_and(|part| equal_caseless(part, word))
        })
    }

    /// The label of the declared encoding, or `""`.
    pub(crate) fn charset(self) -> &'a str {
        for parameter in parts(self.parameters, b';') {
            let (name, value) = split_around(parameter, b'=');
            if equal_caseless(name.trim_ascii(), "charset") {
                return split_before(trim_start(value, b"\"' "), b"\"' ,").0;
            }
        }
        ""
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn knows_json_by_its_essence() {
        for (header, expected) in [
            ("application/json", true),
            (" Application/JSON ; charset=utf-8", true),
            ("application/problem+JSON", true),
            ("application/json, application/json", true),
            ("application/json-seq", false),
            ("application/x-ndjson", false),
            ("text/html; note=application/json", false),
            ("", false),
        ] {
            assert_eq!(MediaType::new(header).is_json(), expected, "{header}");
        }
    }

    #[test]
    fn finds_the_charset() {
        for (header, expected) in [
            ("text/plain", ""),
            ("text/plain;CHARSET=ISO-8859-1", "ISO-8859-1"),
            ("text/plain; format=flowed; charset=\"utf-16\"", "utf-16"),
            ("text/plain; charset=gbk, text/plain", "gbk"),
            ("text/plain; xcharset=gbk;;charset", ""),
        ] {
            assert_eq!(MediaType::new(header).charset(), expected, "{header}");
        }
    }
}
