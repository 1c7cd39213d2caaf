//! Text as HTTP has it: searched and split by its bytes, which must be ASCII. `str`'s own methods
//! would add 2 KB to the default entry: one for words, and one for characters from the end.

/// Where `word` last begins.
pub(crate) fn find(text: &[u8], word: &str) -> Option<usize> {
    text.windows(word.len()).rposition(|part| part == word.as_bytes())
}

/// Splits before the first of `stops`; the second half is empty if there is none.
pub(crate) fn split_at_any<'a>(text: &'a str, stops: &[u8]) -> (&'a str, &'a str) {
    let index = text.bytes().position(|byte| stops.contains(&byte));
    index.and_then(|index| text.split_at_checked(index)).unwrap_or((text, ""))
}

/// What follows the last `stop`, or else all of it.
pub(crate) fn after_last(text: &str, stop: u8) -> &str {
    let start = text.bytes().rposition(|byte| byte == stop).map_or(0, |index| index + 1);
    text.get(start..).unwrap_or_default()
}

pub(crate) fn trim_start<'a>(text: &'a str, unwanted: &[u8]) -> &'a str {
    let count = text.bytes().take_while(|byte| unwanted.contains(byte)).count();
    text.get(count..).unwrap_or_default()
}

pub(crate) fn trim_end<'a>(text: &'a str, unwanted: &[u8]) -> &'a str {
    let count = text.bytes().rev().take_while(|byte| unwanted.contains(byte)).count();
    text.get(..text.len() - count).unwrap_or_default()
}

pub(crate) fn trim<'a>(text: &'a str, unwanted: &[u8]) -> &'a str {
    trim_end(trim_start(text, unwanted), unwanted)
}

/// One character for each byte: how headers and `btoa` take bytes.
pub(crate) fn byte_string(bytes: &[u8]) -> String {
    bytes.iter().copied().map(char::from).collect()
}

/// Undoes [`byte_string`]. `None` if a character is no byte.
pub(crate) fn bytes_of(text: &str) -> Option<Vec<u8>> {
    let mut bytes = Vec::new();
    for char in text.chars() {
        bytes.push(char.try_into().ok()?);
    }
    Some(bytes)
}
