//! Reads a `Content-Type`, by the Fetch and MIME Sniffing standards.

use super::headers::is_token;
use super::text::{find, trim};

/// The types of body that are read without being asked for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum MediaKind {
    Json,
    Text,
    Other,
}

#[derive(Clone, Default)]
pub(crate) struct MediaType {
    /// `type/subtype` in lower case, or `""`.
    pub(crate) essence: String,
    /// The label of the declared encoding in lower case, or `""`.
    pub(crate) charset: String,
}

impl MediaType {
    /// A header that was sent twice arrives joined by a comma. The last valid type wins, and keeps
    /// an earlier charset of the same type.
    pub(crate) fn new(header: &str) -> Self {
        let mut found = Self::default();
        for mut later in split_unquoted(header, ',').filter_map(Self::parse) {
            if later.essence == found.essence && later.charset.is_empty() {
                later.charset = found.charset;
            }
            found = later;
        }
        found
    }

    fn parse(value: &str) -> Option<Self> {
        let mut parts = split_unquoted(value, ';');
        let essence = parts.next()?.trim_ascii();
        let (kind, subtype) = essence.split_once('/')?;
        let charset = parts
            .filter_map(|parameter| parameter.split_once('='))
            .find(|(name, _)| name.trim_ascii().eq_ignore_ascii_case("charset"))
            .map_or("", |(_, label)| trim(label, b"\"' "));
        (is_token(kind) && is_token(subtype) && essence != "*/*").then(|| Self {
            essence: essence.to_ascii_lowercase(),
            charset: charset.to_ascii_lowercase(),
        })
    }

    pub(crate) fn is_json(&self) -> bool {
        matches!(&*self.essence, "application/json" | "text/json")
            || self.essence.ends_with("+json")
    }

    /// Whether `word` is one of those that make up the type, as `json` in `x-amz-json-1.1`.
    pub(crate) fn mentions(&self, word: &str) -> bool {
        find(self.essence.as_bytes(), word).is_some()
    }

    pub(crate) fn kind(&self) -> MediaKind {
        match &*self.essence {
            _ if self.is_json() => MediaKind::Json,
            "text/plain" => MediaKind::Text,
            _ => MediaKind::Other,
        }
    }
}

/// Splits at each `separator` that is outside a quoted string.
fn split_unquoted(text: &str, separator: char) -> impl Iterator<Item = &str> {
    let (mut is_quoted, mut is_escaped) = (false, false);
    text.split(move |char| {
        match char {
            _ if is_escaped => is_escaped = false,
            '\\' => is_escaped = is_quoted,
            '"' => is_quoted = !is_quoted,
            _ => return char == separator && !is_quoted,
        }
        false
    })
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
            ("application/vc+ld+json", true),
            ("application/json, application/json", true),
            ("text/html, application/json, */*, nonsense", true),
            ("application/json, text/html", false),
            ("application/json-seq", false),
            ("application/x-ndjson", false),
            ("text/html; note=application/json", false),
            ("text/html; note=\"a\\\", application/json\"", false),
            ("", false),
        ] {
            assert_eq!(MediaType::new(header).is_json(), expected, "{header}");
        }
    }

    #[test]
    fn finds_the_charset() {
        for (header, expected) in [
            ("text/plain", ""),
            ("text/plain;CHARSET=ISO-8859-1", "iso-8859-1"),
            ("text/plain; format=flowed; charset=\"utf-16\"", "utf-16"),
            ("text/plain; charset=gbk, text/plain", "gbk"),
            ("text/html; charset=gbk, text/plain", ""),
            ("text/plain; xcharset=gbk;;charset", ""),
        ] {
            assert_eq!(MediaType::new(header).charset, expected, "{header}");
        }
    }
}
