//! Sending by something other than the host.

use far_fetch::{Auth, Retry};

use crate::support::*;

#[apply(server_test)]
async fn a_mock_gets_the_finished_request_and_the_whole_pipeline() {
    let requests = Recorder::<Request>::new();
    let (record, earlier) = (requests.sink(), requests.clone());
    let mock = move |request| {
        let status = if earlier.seen().is_empty() { 503 } else { 200 };
        record(request);
        async move { Response::new(status, &[], "[1]") }
    };
    let api = builder().auth(Auth::bearer("t")).transport(mock).build().unwrap();
    let request = api.put("/people").query(&json!({ "a": 1 })).data(&[2]);
    let request = request.retry(Retry::default().delay(Duration::ZERO));
    assert_eq!(request.json::<Vec<u8>>().await.unwrap(), [1]);

    let [_, request] = &requests.seen()[..] else { panic!("expected two attempts") };
    assert_eq!((&*request.method, &request.url), ("PUT", &format!("{}/people?a=1", origin())));
    assert_eq!(request.headers.get("authorization"), Some("Bearer t"));
    assert_eq!(request.body_bytes().unwrap(), b"[2]");
    #[cfg(target_arch = "wasm32")]
    assert_eq!(request.body, "[2]");
}

#[apply(offline_test)]
async fn a_transport_that_hangs_is_timed_out() {
    let request = FarFetch::new().get("/").transport(|_| std::future::pending());
    failure(ErrorKind::Timeout, request.timeout(Duration::from_millis(10))).await;
}
