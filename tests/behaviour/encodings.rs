//! Byte order marks and `charset`.

use futures_util::TryStreamExt;

use crate::support::*;

const JSON: &str = "\"café\"";

fn utf16(text: &str, to_bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(to_bytes).collect()
}

#[apply(server_test)]
async fn text_json_and_ndjson_are_decoded_however_they_are_cut() {
    let marked = format!("\u{FEFF}{JSON}");
    for (media_type, bytes) in [
        ("application/json", JSON.into()),
        ("Application/JSON; Charset=UTF-8", marked.clone().into()),
        ("application/json", utf16(&marked, u16::to_le_bytes)),
        ("application/json", utf16(&marked, u16::to_be_bytes)),
        ("application/json; charset=utf-16le", utf16(JSON, u16::to_le_bytes)),
        ("text/plain; charset=ISO-8859-1", b"\"caf\xE9\"".into()),
        ("text/plain; charset=ISO-8859-1", marked.clone().into()),
        ("text/plain; charset=no-such-thing", JSON.into()),
    ] {
        let request =
            reply(json!({ "type": media_type, "chunks": [bytes], "chunkSize": 1, "gap": 1 }));
        assert_eq!(request.clone().text().await.unwrap(), JSON, "{media_type}");
        assert_eq!(request.clone().json::<String>().await.unwrap(), "café", "{media_type}");
        let lines: Vec<String> = request.clone().ndjson().try_collect().await.unwrap();
        assert_eq!(lines, ["café"], "{media_type}");
        assert_eq!(request.bytes().await.unwrap(), bytes);
    }
}

#[apply(server_test)]
async fn broken_utf8_becomes_a_replacement_character() {
    let request = reply(json!({ "type": "application/json", "chunks": [b"\"a\xFFb\""] }));
    assert_eq!(request.clone().text().await.unwrap(), "\"a\u{FFFD}b\"");
    assert_eq!(request.json::<String>().await.unwrap(), "a\u{FFFD}b");
}

#[apply(server_test)]
async fn a_gzipped_body_is_inflated() {
    assert_eq!(api().get("/gzip").json::<String>().await.unwrap(), "x".repeat(100_000));
}
