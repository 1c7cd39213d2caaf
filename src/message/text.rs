//! Text as HTTP has it: searched and split by its bytes.

/// Where `word` last begins. `str::contains` and `rfind` would add 1 KB to every build.
pub(crate) fn find(text: &[u8], word: &str) -> Option<usize> {
    text.windows(word.len()).rposition(|part| part == word.as_bytes())
}

/// Splits before the first of `stops`, which are ASCII; the second half is empty if there is none.
pub(crate) fn split_at_any<'a>(text: &'a str, stops: &[u8]) -> (&'a str, &'a str) {
    let index = text.bytes().position(|byte| stops.contains(&byte));
    index.and_then(|index| text.split_at_checked(index)).unwrap_or((text, ""))
}

/// One character for each byte: how headers and `btoa` take bytes.
pub(crate) fn byte_string(bytes: &[u8]) -> String {
    bytes.iter().copied().map(char::from).collect()
}
