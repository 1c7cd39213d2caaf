//! Sending by something other than `fetch`.

use far_fetch::{Auth, Retry};
use wasm_bindgen::JsCast;
use wasm_bindgen_futures::JsFuture;

use crate::support::*;

#[wasm_bindgen_test]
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
    assert_eq!(request.body, "[2]");
}

#[wasm_bindgen_test]
async fn raw_web_sys_values_go_out_and_come_in() {
    let by_web_sys = |request: Request| async move {
        let sent = web_sys::window().unwrap().fetch_with_request(&request.to_raw()?);
        let answer = JsFuture::from(sent).await;
        let raw = answer.map_err(|thrown| Error::thrown(ErrorKind::Network, thrown))?;
        Ok(raw.unchecked_into::<web_sys::Response>().into())
    };
    let api = builder().transport(by_web_sys).build().unwrap();
    let upload = api.post("/echo").file("f", &file("a.txt", "1"));
    assert_eq!(echo(upload).await.form(), ["f=a.txt:1"]);
    assert_eq!(api.get("/sse").events().next().await.unwrap().unwrap().data, "0");
    assert_mentions(&failure(ErrorKind::Network, api.get("/malformed")).await, "TypeError");
}

#[wasm_bindgen_test]
async fn a_transport_that_hangs_is_timed_out() {
    let request = api().get("/").transport(|_| std::future::pending());
    failure(ErrorKind::Timeout, request.timeout(Duration::from_millis(10))).await;
}
