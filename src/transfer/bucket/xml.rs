//! As much of XML as S3's answers use: elements that hold text or other elements. The smallest
//! readers on crates.io each add 10 KB or more to the module.

use crate::message::text::split_at_any;

/// The name of each tag, with the text that follows it. That of an end tag starts with a slash.
pub(super) fn tags(xml: &str) -> impl Iterator<Item = (&str, &str)> {
    xml.split('<').filter_map(|piece| {
        let (tag, text) = piece.split_once('>')?;
        let is_element = !matches!(tag.as_bytes(), [b'?' | b'!', ..]);
        is_element.then(|| (split_at_any(tag, b" \t\r\n").0, text.trim_ascii()))
    })
}

/// An ampersand that starts no reference stays as it is.
pub(super) fn unescape(text: &str) -> String {
    let mut pieces = text.split('&');
    let mut plain = String::from(pieces.next().unwrap_or_default());
    for piece in pieces {
        let reference = piece.split_once(';').and_then(|(name, rest)| Some((named(name)?, rest)));
        let (char, rest) = reference.unwrap_or(('&', piece));
        plain.push(char);
        plain.push_str(rest);
    }
    plain
}

fn named(reference: &str) -> Option<char> {
    Some(match reference {
        "quot" => '"',
        "amp" => '&',
        "apos" => '\'',
        "lt" => '<',
        "gt" => '>',
        _ => {
            let number = reference.strip_prefix('#')?;
            let (digits, radix) = number.strip_prefix('x').map_or((number, 10), |hex| (hex, 16));
            char::from_u32(u64::from_str_radix(digits, radix).ok()?.try_into().ok()?)?
        }
    })
}

pub(super) fn push_element(xml: &mut String, name: &str, text: &str) {
    *xml += &format!("<{name}>");
    for char in text.chars() {
        match char {
            '&' => xml.push_str("&amp;"),
            '<' => xml.push_str("&lt;"),
            '>' => xml.push_str("&gt;"),
            _ => xml.push(char),
        }
    }
    *xml += &format!("</{name}>");
}

#[cfg(all(test, not(target_arch = "wasm32")))]
mod tests {
    use proptest::prelude::*;

    use super::*;

    #[test]
    fn lists_the_tags_of_elements() {
        let xml = "<?xml version=\"1.0\"?>\n<!DOCTYPE a><A xmlns=\"x\">\n<B> 1 </B><C/></A";
        assert_eq!(tags(xml).collect::<Vec<_>>(), [("A", ""), ("B", "1"), ("/B", ""), ("C/", "")]);
    }

    #[test]
    fn reads_each_spelling_of_a_character() {
        assert_eq!(unescape("&quot;&#34;&#x22;\"&apos;&#x65E5;"), "\"\"\"\"'日");
        assert_eq!(unescape("&amp;lt; & &x; &#xD800; &#;"), "&lt; & &x; &#xD800; &#;");
    }

    proptest! {
        #![proptest_config(crate::testing::seeded())]

        #[test]
        fn text_survives_being_written_and_read(text in "[<>&;#x/?!\"'altmp1é]{0,12}") {
            let mut xml = String::new();
            push_element(&mut xml, "A", &text);
            let read: Vec<_> = tags(&xml).map(|(name, text)| (name, unescape(text))).collect();
            prop_assert_eq!(read, [("A", text), ("/A", String::new())]);
        }
    }
}
