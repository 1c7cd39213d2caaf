//! What needs no bucket. `tests/transfers` has the rest, against MinIO.

use std::future::ready;

use far_fetch::{Bucket, BucketOperation::*, SignRequest, Signed, Upload};

use crate::support::*;

const PART: usize = 5 << 20;

/// Of a part of zeros.
const MD5: &str = "5f363e0e58a95f06cbe9bbc662c5dfb6";

/// Plays a bucket that has the first of three parts, by the operation that a URL is signed for.
fn half_filled_bucket(request: Request) -> far_fetch::Result<Response> {
    let xml = match request.url.rsplit('/').next().unwrap() {
        "ListParts" => format!(
            "<ListPartsResult><Part><PartNumber>1</PartNumber><ETag>&quot;{MD5}&quot;</ETag>\
             <Size>{PART}</Size></Part></ListPartsResult>"
        ),
        "CompleteMultipartUpload" => {
            let sent = String::from_utf8(request.body_bytes().unwrap()).unwrap();
            format!("<CompleteMultipartUploadResult>{}</CompleteMultipartUploadResult>", sent.len())
        }
        _ => String::new(),
    };
    Response::new(200, &[("ETag", "\"new\"")], xml)
}

fn recorded(asked: &Recorder<SignRequest>) -> Bucket {
    let record = asked.sink();
    Bucket::new(move |request| {
        let url = format!("https://bucket.example/{:?}", request.operation);
        record(request);
        ready(Ok(url.into()))
    })
}

#[apply(offline_test)]
async fn an_upload_goes_on_with_its_missing_parts() {
    let (asked, api) = (Recorder::new(), mock(half_filled_bucket).build().unwrap());
    let bucket = recorded(&asked).upload_id("id").parallel(1);
    api.upload(bucket, vec![0; 2 * PART + 1]).await.unwrap();

    let part = |number: u16, size: usize, md5: &str| json!({ "operation": "UploadPart", "method": "PUT", "uploadId": "id", "partNumber": number, "size": size, "md5": md5 });
    let parts = json!([
        { "PartNumber": 1, "ETag": format!("\"{MD5}\"") },
        { "PartNumber": 2, "ETag": "\"new\"" },
        { "PartNumber": 3, "ETag": "\"new\"" },
    ]);
    let expected = json!([
        { "operation": "ListParts", "method": "GET", "uploadId": "id" },
        part(2, PART, "XzY+DlipXwbL6bvGYsXftg=="),
        part(3, 1, "k7iFrf4NoInN9jSQT9WfcQ=="),
        { "operation": "CompleteMultipartUpload", "method": "POST", "uploadId": "id", "parts": parts },
    ]);
    assert_eq!(json!(asked.seen()), expected);
    assert_eq!(serde_json::from_value::<Vec<SignRequest>>(expected).unwrap(), asked.seen());
}

#[apply(offline_test)]
async fn a_stored_part_of_another_file_counts_only_without_verify() {
    for (verifies, parts_sent) in [(true, 3), (false, 2)] {
        let (asked, api) = (Recorder::new(), mock(half_filled_bucket).build().unwrap());
        let bucket = recorded(&asked).upload_id("id").verify(verifies);
        api.upload(bucket, vec![1; 2 * PART + 1]).await.unwrap();
        assert_eq!(asked.seen().iter().filter(|it| it.operation == UploadPart).count(), parts_sent);
    }
}

#[apply(server_test)]
async fn a_small_file_is_put_with_the_signed_headers_and_none_of_the_clients() {
    let signed =
        Signed::url(format!("{}/echo?a=%2B", other_origin())).header("x-amz-acl", "private");
    let api = builder().header("X-Api-Key", "secret").query(&[("key", "secret")]).build().unwrap();
    let bucket = Bucket::new(move |_| ready(Ok(signed.clone())));
    let seen: Value =
        api.upload(bucket, Upload::bytes("é").mime("text/plain")).json().await.unwrap();

    assert_eq!([&seen["method"], &seen["url"], &seen["body"]], ["PUT", "/echo?a=%2B", "é"]);
    let headers = &seen["headers"];
    assert_eq!([&headers["content-type"], &headers["x-amz-acl"]], ["text/plain", "private"]);
    assert_eq!(headers["x-api-key"], Value::Null);
}

#[apply(offline_test)]
async fn a_back_end_creates_and_completes_by_itself() {
    let (ids, api) = (Recorder::new(), mock(half_filled_bucket).build().unwrap());
    let keep = ids.sink();
    let bucket = Bucket::new(|request| {
        ready(Ok(match request.operation {
            CreateMultipartUpload => Signed::result("id"),
            CompleteMultipartUpload => Signed::result(json!({ "saved": request.upload_id })),
            _ => Signed::url("https://bucket.example/part"),
        }))
    })
    .on_upload_id(move |id| keep(id.to_owned()));
    let result: Value = api.upload(bucket, Upload::bytes("ab").chunk_size(1)).json().await.unwrap();
    assert_eq!((result, ids.seen()), (json!({ "saved": "id" }), vec!["id".to_owned()]));
}

#[apply(offline_test)]
async fn bad_input_is_refused_before_anything_is_signed() {
    let (asked, api) = (Recorder::new(), mock(half_filled_bucket).build().unwrap());
    let (bucket, file) = (|| recorded(&asked), || Upload::bytes("a"));
    for (request, culprit) in [
        (api.upload(bucket().parallel(0), file()), "`parallel`"),
        (api.upload(bucket(), file().chunk_size(0)), "`chunk_size`"),
        (api.upload(bucket(), file().upload_url("/tus/1")), "for tus"),
        (api.upload(bucket(), file()).body_text("b"), "`body`"),
        (api.cancel_upload(bucket()).into(), "`upload_id`"),
        (api.cancel_upload(bucket().upload_id("")).into(), "`upload_id`"),
    ] {
        assert_mentions(&failure(ErrorKind::Usage, request).await, culprit);
    }
    assert_eq!(asked.count(), 0);
}
