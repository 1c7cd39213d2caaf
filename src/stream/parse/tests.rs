use proptest::prelude::*;

use super::*;

/// The fields, and whether the limit was passed.
fn parse<'a, P: Parser + Default>(
    chunks: impl IntoIterator<Item = &'a [u8]>,
    limit: usize,
) -> (Vec<String>, bool) {
    let (mut parser, mut records) = (P::default(), Vec::new());
    let too_long = chunks.into_iter().any(|chunk| parser.feed(chunk, limit, &mut records).is_err());
    if !too_long {
        parser.end(&mut records).unwrap();
    }
    (String::from_utf8_lossy(&records).split_terminator('\r').map(Into::into).collect(), too_long)
}

fn events(text: &str) -> Vec<String> {
    parse::<EventParser>([text.as_bytes()], usize::MAX).0
}

#[test]
fn events_follow_the_standard() {
    assert_eq!(events("\u{FEFF}data: a\r\ndata:  b\rdata\n\n"), ["message", "a\n b\n", SAME]);
    assert_eq!(
        events(": hi\nevent: e\nid: 1\ndata:x\n\ndata:\n\n"),
        ["e", "x", "1", "message", "", SAME]
    );
    assert_eq!(events("event: lost\nid: 1\n\nid: \0\ndata: x\n\n"), ["message", "x", "1"]);
    assert_eq!(events("data: a\n\ndata: b\n\n"), ["message", "a", SAME, SAME, "b", SAME]);
    assert_eq!(events("id: 1\n\nid\ndata: x\n\n"), ["message", "x", ""]);
    assert!(
        events("Data: x\ndatas: x\n data: x\n\u{FEFF}data: x\n\ndata: unfinished\n").is_empty()
    );
}

#[test]
fn a_reconnection_keeps_the_last_complete_id_and_the_delay() {
    let (mut parser, records) = (EventParser::default(), &mut Vec::new());
    parser
        .feed(b"retry: 250\nretry: 1s\nretry:\nid: 1\n\nid: 2\ndata: cut\nda", 99, records)
        .unwrap();
    parser.end(records).unwrap();
    assert_eq!((parser.last_id(), parser.retry()), (Some(&b"1"[..]), Some(250)));
    parser.feed(b"\xEF\xBB\xBFdata: x\n\nretry: 99999999999999999999\n", 99, records).unwrap();
    assert_eq!((&**records, parser.retry()), (&b"message\rx\r1\r"[..], Some(u32::MAX)));
}

#[test]
fn ndjson_counts_blank_lines_and_needs_no_last_newline() {
    let lines = parse::<NdjsonParser>(["\u{FEFF}1\r\n \n\t2\t\n3".as_bytes()], 99).0;
    assert_eq!(lines, ["1", "", "2", "3"]);
}

#[test]
fn the_limit_holds_for_a_line_and_for_an_event_of_many_lines() {
    assert_eq!(parse::<NdjsonParser>([&b"123\n1234"[..]], 3), (vec!["123".into()], true));
    assert!(parse::<EventParser>([&b"data:1\n"[..]; 20], 16).1);
    assert!(!parse::<EventParser>([&b"data:1\n\n"[..]; 20], 16).1);
}

/// Rescanning the line for each chunk would look at 2 × 10¹² bytes.
#[test]
fn one_long_line_in_tiny_chunks_is_scanned_once() {
    let line = [b"data:", &*vec![b'x'; 4 << 20], b"\n\n"].concat();
    assert_eq!(parse::<EventParser>(line.chunks(4), usize::MAX).0[1].len(), 4 << 20);
    assert_eq!(parse::<NdjsonParser>(line.chunks(4), usize::MAX).0[0].len(), (4 << 20) + 5);
}

fn any_stream() -> impl Strategy<Value = Vec<u8>> {
    let words = [
        "data", "data: ", "id:", "event:", ":", " ", "\r", "\n", "\n\n", "\r\n", "\u{FEFF}", "é😀",
        "\t", "\0", "12345678",
    ];
    prop::collection::vec(prop::sample::select(words.to_vec()), 0..30)
        .prop_map(|words| words.concat().into_bytes())
}

proptest! {
    #![proptest_config(crate::testing::seeded())]

    #[test]
    fn cuts_never_change_the_result(bytes in any_stream(), limit in 0..60usize) {
        fn check<P: Parser + Default>(bytes: &[u8], limit: usize) {
            let whole = parse::<P>([bytes], limit);
            assert_eq!(parse::<P>(bytes.chunks(1), limit), whole);
            for cut in 0..bytes.len() {
                assert_eq!(parse::<P>([&bytes[..cut], &[], &bytes[cut..]], limit), whole);
            }
        }
        check::<EventParser>(&bytes, limit);
        check::<NdjsonParser>(&bytes, limit);
    }

    #[test]
    fn lines_are_those_of_a_naive_split(bytes in any_stream()) {
        let text = std::str::from_utf8(&bytes).unwrap();
        let text = text.strip_prefix('\u{FEFF}').unwrap_or(text).replace("\r\n", "\n");
        let expected: Vec<_> = text.split(['\r', '\n']).map(str::trim_ascii).collect();
        prop_assert_eq!(parse::<NdjsonParser>([&*bytes], usize::MAX).0, expected);
    }
}
