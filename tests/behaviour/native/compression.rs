//! `Content-Encoding`, which a browser undoes by itself.

use async_compression::tokio::bufread::{BrotliEncoder, DeflateEncoder, GzipEncoder, ZlibEncoder};
use far_fetch::RequestBuilder;
use futures_util::TryStreamExt;
use futures_util::future::join;
use tokio::io::AsyncReadExt;

use crate::support::*;

const TEXT: &str = "Some text, some more text, and some more text again.";

/// Each format, with the name that it is sent under.
const FORMATS: [(&str, &str); 4] =
    [("gzip", "gzip"), ("zlib", "deflate"), ("raw", "deflate"), ("br", "br")];

async fn packed(content: impl AsRef<[u8]>, formats: &[&str]) -> Vec<u8> {
    let mut bytes = content.as_ref().to_vec();
    for format in formats {
        let input = &*std::mem::take(&mut bytes);
        match *format {
            "gzip" => GzipEncoder::new(input).read_to_end(&mut bytes).await,
            "zlib" => ZlibEncoder::new(input).read_to_end(&mut bytes).await,
            "raw" => DeflateEncoder::new(input).read_to_end(&mut bytes).await,
            "br" => BrotliEncoder::new(input).read_to_end(&mut bytes).await,
            other => panic!("no format {other}"),
        }
        .unwrap();
    }
    bytes
}

/// An array of codings is sent as a header line each.
fn encoded(codings: impl Into<Value>, bytes: &[u8]) -> Value {
    json!({ "headers": { "Content-Encoding": codings.into() }, "chunks": [bytes] })
}

async fn get(reply: Value) -> RequestBuilder {
    api().get(Scenario::new(json!([reply])).await.path())
}

#[apply(server_test)]
async fn every_spelling_and_series_of_codings_is_decoded_however_it_is_cut() {
    for (codings, formats) in [
        (json!("gzip"), &["gzip"][..]),
        (json!("x-gzip"), &["gzip"]),
        (json!("GZIP"), &["gzip"]),
        (json!("Br"), &["br"]),
        (json!("deflate"), &["zlib"]),
        (json!("deflate"), &["raw"]),
        (json!("gzip, br"), &["gzip", "br"]),
        (json!(["gzip", "br"]), &["gzip", "br"]),
        (json!(["br,deflate", "gzip"]), &["br", "zlib", "gzip"]),
        (json!("identity,, gzip"), &["gzip"]),
        (Value::from(vec!["gzip"; 5]), &["gzip"; 5]),
    ] {
        let mut reply = encoded(codings.clone(), &packed(TEXT, formats).await);
        assert_eq!(get(reply.clone()).await.text().await.unwrap(), TEXT, "{codings}");
        reply["chunkSize"] = 1.into();
        assert_eq!(get(reply).await.text().await.unwrap(), TEXT, "{codings}");
    }
}

#[apply(server_test)]
async fn every_member_of_a_gzip_body_is_decoded() {
    let members = [packed("one ", &["gzip"]).await, packed("two", &["gzip"]).await].concat();
    assert_eq!(get(encoded("gzip", &members)).await.text().await.unwrap(), "one two");
}

#[apply(server_test)]
async fn a_body_with_an_unknown_coding_is_left_as_it_came() {
    let bytes = packed(TEXT, &["gzip"]).await;
    for codings in ["compress", "utf-8", "gzip, other", "other, gzip", "identity", "", "gzíp"] {
        assert_eq!(get(encoded(codings, &bytes)).await.bytes().await.unwrap(), bytes, "{codings}");
    }
}

#[apply(server_test)]
async fn more_than_five_codings_are_refused() {
    let reply = encoded(["gzip"; 6].join(","), &packed(TEXT, &["gzip"; 6]).await);
    assert_mentions(&failure(ErrorKind::Network, get(reply).await.text()).await, "5 codings");
}

#[apply(server_test)]
async fn a_body_that_is_cut_anywhere_is_an_error() {
    for (format, coding) in FORMATS {
        let whole = packed(TEXT, &[format]).await;
        for length in 1..whole.len() {
            let alone = encoded(coding, &whole[..length]);
            let inside = packed(&whole[..length], &["gzip"]).await;
            for reply in [alone, encoded(format!("{coding}, gzip"), &inside)] {
                let error = failure(ErrorKind::Network, get(reply).await.bytes()).await;
                assert_mentions(&error, &format!("invalid or incomplete {coding}"));
            }
        }
    }
}

#[apply(server_test)]
async fn a_corrupt_body_is_an_error() {
    for (format, coding) in FORMATS {
        let with_more = [packed(TEXT, &[format]).await, b"more".into()].concat();
        for bytes in [&with_more[..], &[0xFF; 20]] {
            let request = get(encoded(coding, bytes)).await;
            assert_mentions(&failure(ErrorKind::Network, request.bytes()).await, coding);
        }
    }
    let mut bytes = packed(TEXT, &["gzip"]).await;
    let checksum = bytes.len() - 8;
    bytes[checksum] ^= 1;
    failure(ErrorKind::Network, get(encoded("gzip", &bytes)).await.bytes()).await;
}

#[apply(server_test)]
async fn a_broken_connection_is_not_blamed_on_the_coding() {
    let whole = packed(TEXT, &["br"]).await;
    for bytes in [&whole[..10], &whole] {
        let mut reply = encoded("br", bytes);
        reply["fail"] = "truncate".into();
        let error = failure(ErrorKind::Network, get(reply).await.bytes()).await;
        assert_mentions(&error, "failed on the network");
    }
}

#[apply(server_test)]
async fn the_size_limit_counts_the_bytes_after_the_last_coding() {
    let bytes = packed(vec![0; 200_000], &["gzip", "br"]).await;
    let request = get(encoded("gzip, br", &bytes)).await;
    assert_eq!(request.clone().max_response_size(200_000).bytes().await.unwrap(), [0; 200_000]);
    let error = request.max_response_size(199_999).bytes().await.unwrap_err();
    assert_mentions(&error, "max_response_size");
}

#[apply(server_test)]
async fn a_time_limit_ends_a_body_that_takes_hours_to_decode_to_nothing() {
    let mut bytes = packed("", &["gzip"]).await;
    for _ in 0..4 {
        bytes = packed(bytes.repeat(500), &["gzip"]).await;
    }
    let request = get(encoded(["gzip"; 5].join(","), &bytes)).await;
    failure(ErrorKind::Timeout, request.timeout(Duration::from_millis(200)).text()).await;
}

#[apply(server_test)]
async fn an_empty_body_needs_no_decoding() {
    for codings in ["gzip", "deflate", "br", "gzip, br"] {
        for (status, chunked) in [(200, false), (200, true), (204, false), (304, false)] {
            let headers = json!({ "Content-Encoding": codings });
            let request =
                reply(json!({ "status": status, "chunked": chunked, "headers": headers }));
            let text = request.validate_status(|_| true).text().await;
            assert_eq!(text.unwrap(), "", "{codings} {status}");
        }
    }
}

#[apply(server_test)]
async fn only_a_body_that_is_decoded_loses_its_length_and_coding() {
    let bytes = packed("text", &["gzip"]).await;
    let path = Scenario::new(json!([encoded("gzip", &bytes)])).await.path();
    let described = |response: Response| {
        ["content-length", "content-encoding"].map(|name| response.header(name))
    };
    assert_eq!(described(api().get(&path).await.unwrap()), [None, None]);
    let as_sent = [Some(bytes.len().to_string()), Some("gzip".into())];
    assert_eq!(described(api().head(&path).await.unwrap()), as_sent);
}

#[apply(server_test)]
async fn the_compressed_length_is_no_total_for_progress() {
    let reports = Recorder::new();
    let bytes = packed(vec![0; 200_000], &["gzip"]).await;
    get(encoded("x-gzip", &bytes))
        .await
        .on_download_progress(reports.sink())
        .bytes()
        .await
        .unwrap();
    let reports = reports.seen();
    let (last, earlier) = reports.split_last().unwrap();
    assert_eq!((last.loaded, last.total), (200_000, Some(200_000)));
    assert!(earlier.iter().all(|report| report.total.is_none()), "{reports:?}");
}

#[apply(server_test)]
async fn a_line_is_decoded_before_the_body_ends() {
    let mut reply = encoded("gzip, gzip", &packed("1\n", &["gzip", "gzip"]).await);
    reply["hold"] = "end".into();
    let scenario = Scenario::new(json!([reply])).await;
    let mut lines = api().get(scenario.path()).ndjson::<u8>();
    assert_eq!(join(lines.try_next(), scenario.holds(0)).await.0.unwrap(), Some(1));
    drop(lines);
    scenario.is_closed(0).await;
}

#[apply(server_test)]
async fn a_body_is_decoded_once_whether_or_not_the_app_asks_reqwest_to() {
    let archive = packed(TEXT, &["gzip"]).await;
    let bytes = packed(&archive, &["gzip"]).await;
    for decodes in [true, false] {
        let api = builder().configure_reqwest(|own| own.gzip(decodes)).build().unwrap();
        for coding in ["gzip", "x-gzip"] {
            let path = Scenario::new(json!([encoded(coding, &bytes)])).await.path();
            assert_eq!(api.get(path).bytes().await.unwrap(), archive, "{decodes} {coding}");
        }
    }
}
