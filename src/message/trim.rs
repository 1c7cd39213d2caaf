//! Trims ASCII bytes off text. `trim_matches` and its like would link a searcher for characters.

pub(crate) fn start<'a>(text: &'a str, bytes: &[u8]) -> &'a str {
    text.get(text.bytes().take_while(|byte| bytes.contains(byte)).count()..).unwrap_or_default()
}

pub(crate) fn end<'a>(text: &'a str, bytes: &[u8]) -> &'a str {
    let count = text.bytes().rev().take_while(|byte| bytes.contains(byte)).count();
    text.get(..text.len() - count).unwrap_or_default()
}
