//! Byte order marks and `charset`.

use futures_util::TryStreamExt;

use crate::support::*;

const JSON: &str = "\"café\"";

fn utf16(text: &str, to_bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(to_bytes).collect()
}

#[apply(server_test)]
async fn text_follows_its_mark_or_its_charset_and_json_is_utf8_however_they_are_cut() {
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
        assert_eq!(request.clone().bytes().await.unwrap(), bytes);

        let (value, lines) =
            (request.clone().json::<String>(), request.ndjson::<String>().try_collect::<String>());
        if str::from_utf8(&bytes).is_ok() {
            assert_eq!([value.await.unwrap(), lines.await.unwrap()], ["café"; 2], "{media_type}");
        } else {
            assert_mentions(&failure(ErrorKind::Decode, value).await, "not UTF-8");
            assert_mentions(&failure(ErrorKind::Decode, lines).await, "not UTF-8");
        }
    }
}

#[apply(offline_test)]
async fn the_body_of_a_failure_is_not_garbled_either() {
    let api = answering(422, "application/json", b"\"caf\xE9\"");
    let error = failure(ErrorKind::Status, api.get("/")).await;
    assert_eq!(error.body::<String>(), None);
    assert_eq!(error.body_text().unwrap(), "\"caf\u{FFFD}\"");
}

#[apply(server_test)]
async fn a_gzipped_body_is_inflated() {
    assert_eq!(api().get("/gzip").json::<String>().await.unwrap(), "x".repeat(100_000));
}
