//! What an upload tells its caller, so that it can be shown and continued.

use std::future::ready;

use far_fetch::{Auth, Bucket, BucketOperation::*, Retry, SignRequest, Signed, Upload};

use crate::support::*;

/// A signer that gives these replies, and then a URL of the bucket.
async fn open(mut replies: Vec<Value>) -> (Scenario, Scenario) {
    let bucket = Scenario::new(json!([{}])).await;
    let signed = Signed::url(format!("{}{}", other_origin(), bucket.path())).key("ada/1");
    replies.push(json!({ "json": signed }));
    (Scenario::new(replies.into()).await, bucket)
}

async fn asked_of(signer: Scenario, index: usize) -> SignRequest {
    serde_json::from_str(signer.log().await[index].body.as_ref().unwrap()).unwrap()
}

fn quickly() -> Retry {
    Retry::default().delay(Duration::from_millis(1))
}

#[apply(server_test)]
async fn a_signing_endpoint_gets_what_the_client_holds_and_gives_the_key() {
    let (signer, bucket) = open(vec![json!({ "status": 503 })]).await;
    let api = builder().auth(Auth::bearer("secret")).retry(quickly()).build().unwrap();
    let file = Upload::bytes("a").metadata("album", "Tríp");
    let response = api.upload(Bucket::signed_at(signer.path()), file).await.unwrap();

    assert_eq!(response.key(), Some("ada/1"));
    assert_eq!(signer.headers("authorization").await, ["Bearer secret"; 2]);
    assert_eq!(bucket.headers("authorization").await, ["none"]);
    let asked = asked_of(signer, 1).await;
    assert_eq!(asked.metadata, [("album".into(), "Tríp".into())]);

    let kept = Bucket::signed_at(signer.path()).upload_id("id").key("ada/1");
    api.cancel_upload(kept).await.unwrap();
    let asked = asked_of(signer, 2).await;
    assert_eq!((asked.operation, asked.key.as_deref()), (AbortMultipartUpload, Some("ada/1")));
}

#[apply(server_test)]
async fn a_signing_endpoint_that_refuses_or_is_a_page_fails_the_call() {
    let (signer, bucket) = open(vec![json!({ "status": 403 }), json!({ "body": "<p>" })]).await;
    let upload = || api().upload(Bucket::signed_at(signer.path()), Upload::bytes("a"));
    assert_eq!(failure(ErrorKind::Status, upload()).await.status(), Some(403));
    assert_mentions(&failure(ErrorKind::Decode, upload()).await, "signing endpoint");
    assert_eq!(bucket.count().await, 0);
}

#[apply(server_test)]
async fn the_answer_of_a_signing_endpoint_is_utf8_whatever_its_label() {
    let signed = Signed::url(format!("{}/echo", other_origin())).key("zoë/1");
    let reply = json!({ "type": "application/json; charset=iso-8859-1", "json": signed });
    let (signer, _) = open(vec![reply]).await;
    let response = api().upload(Bucket::signed_at(signer.path()), Upload::bytes("a")).await;
    assert_eq!(response.unwrap().key(), Some("zoë/1"));
}

#[apply(server_test)]
async fn only_a_patient_upload_outlasts_failures_before_its_first_answer() {
    let (signer, _) = open(vec![json!({ "status": 502 }); 12]).await;
    let upload = |file| api().upload(Bucket::signed_at(signer.path()), file).retry(quickly());
    failure(ErrorKind::Status, upload(Upload::bytes("ab"))).await;

    let seen = Recorder::new();
    let note = seen.sink();
    let file = Upload::bytes("ab").on_status(move |it| note((it.confirmed, it.reconnecting)));
    upload(file.patient(true)).await.unwrap();
    assert_eq!(seen.seen(), [(0, true), (0, false), (2, false)]);
}

/// A client that plays a tus server and a bucket, and notes each method.
fn noting(seen: &Recorder<String>) -> FarFetch {
    let note = seen.sink();
    let headers = [("Location", "https://tus.example/1"), ("Upload-Offset", "2"), ("ETag", "a")];
    let answer = move |request: Request| {
        note(request.method.clone());
        Response::new(200, &headers, "")
    };
    mock(answer).build().unwrap()
}

fn back_end() -> Bucket {
    Bucket::new(|request| {
        ready(Ok(match request.operation {
            UploadPart => Signed::url(format!("https://bucket.example/{}", request.key.unwrap())),
            _ => Signed::result("id").key("ada/1"),
        }))
    })
}

#[apply(offline_test)]
async fn what_continues_an_upload_is_stored_before_anything_is_sent() {
    let seen = Recorder::new();
    let (api, note) = (noting(&seen), seen.sink());
    let store = move |value: String| {
        let note = note.clone();
        async move {
            pause().await;
            note(value);
            Ok(())
        }
    };
    let file = || Upload::bytes("ab");
    api.upload("https://tus.example", file().on_upload_url_async(store.clone())).await.unwrap();
    let bucket = back_end()
        .on_key_async(store.clone())
        .on_upload_id_async(move |id, key| store(format!("{id} {}", key.unwrap())));
    api.upload(bucket, file().chunk_size(1)).await.unwrap();
    assert_eq!(seen.seen(), ["POST", "https://tus.example/1", "PATCH", "ada/1", "id ada/1", "PUT"]);
}

#[apply(offline_test)]
async fn nothing_is_sent_if_that_cannot_be_stored() {
    let seen = Recorder::new();
    let (api, file) = (noting(&seen), || Upload::bytes("ab").chunk_size(1));
    let full = || ready(Err(Error::new(ErrorKind::Callback, "The disk is full")));
    for request in [
        api.upload("https://tus.example", file().on_upload_url_async(move |_| full())),
        api.upload(back_end().on_key_async(move |_| full()), file()),
        api.upload(back_end().on_upload_id_async(move |_, _| full()), file()),
    ] {
        assert_mentions(&failure(ErrorKind::Callback, request).await, "disk is full");
    }
    assert_eq!(seen.seen(), ["POST"]);
}
