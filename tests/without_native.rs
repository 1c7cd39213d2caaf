//! A native target without `native`: a client can be built, moved and dropped, but cannot send.

#![cfg(not(any(target_arch = "wasm32", feature = "native")))]

use std::rc::Rc;
use std::thread;
use std::time::Duration;

use far_fetch::{Auth, Error, ErrorKind, FarFetch, Items, Next, Options, Request, Retry, Xsrf};
use futures_util::FutureExt;

#[path = "behaviour/bounds.rs"]
mod bounds;

/// Holds `Rc` state, which must not be dropped on another thread.
fn client() -> FarFetch {
    let token = Rc::new(String::from("token"));
    FarFetch::builder()
        .base_url("/api")
        .header("X-App", "test")
        .query(&serde_json::json!({ "version": 2 }))
        .credentials(web_sys::RequestCredentials::Include)
        .init("keepalive", true)
        .timeout(Duration::from_secs(10))
        .retry(Retry::default())
        .auth(Auth::bearer_with(move || Some(token.to_string())))
        .xsrf(Xsrf::default())
        .allowed_origins(["https://example.test"])
        .dedupe(true)
        .concurrency(2)
        .middleware(|request: Request, next: Next| async move { next.run(request).await })
        .dynamic_options(|| async { Ok(Options::new()) })
        .build()
        .unwrap()
}

#[track_caller]
fn assert_refused<T>(outcome: impl IntoFuture<Output = Result<T, Error>>) {
    let outcome = outcome.into_future().now_or_never().expect("it should not wait");
    let error = outcome.err().expect("it should fail");
    assert_eq!(error.kind(), ErrorKind::Usage);
    assert!(error.to_string().contains("WebAssembly"), "{error}");
    assert!(error.to_string().contains("`native`"), "{error}");
}

#[track_caller]
fn assert_stream_refused<T>(mut stream: Items<T>) {
    assert_refused(stream.next().map(Option::unwrap));
    assert!(stream.next().now_or_never().unwrap().is_none());
}

#[test]
fn a_client_and_its_requests_move_between_threads() {
    let api = thread::spawn(client).join().unwrap();
    let (request, future) = (api.post("/people").data(&1), api.get("/people").text());
    let moved = thread::spawn(move || {
        assert_refused(request);
        assert_refused(future);
        assert_refused(api.extend().build().unwrap().get("/people"));
    });
    moved.join().unwrap();
}

#[test]
fn every_way_to_send_is_a_clear_error() {
    let request = client().post("/people").error_noun("person");
    assert_refused(request.clone().json::<u8>());
    assert_refused(request.clone().bytes());
    assert_refused(request.clone().blob());
    assert_refused(request.clone().body_text("text"));
    assert_refused(request.clone().body_bytes([1, 2]));
    assert_refused(request.files("photos", None::<web_sys::FileList>));
    assert_refused(FarFetch::new().get("/").streaming());
}

#[test]
fn a_stream_gives_one_clear_error_and_ends() {
    assert_stream_refused(client().get("/events").events());
    assert_stream_refused(client().get("/lines").ndjson::<u8>());
}

#[test]
fn a_mistake_in_the_defaults_is_found_natively_too() {
    let error = FarFetch::builder().header("X-App", "two\nlines").build().unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Usage);
    assert!(error.to_string().contains("X-App"), "{error}");
}

#[test]
fn an_error_is_cloned_boxed_and_read_on_another_thread() {
    let error = Error::new(ErrorKind::Callback, "no session");
    let boxed: Box<dyn std::error::Error + Send + Sync> = error.clone().into();
    assert_eq!(thread::spawn(move || boxed.to_string()).join().unwrap(), "no session");
    assert_eq!((error.status(), error.body::<String>(), error.body_text()), (None, None, None));
}

#[test]
fn an_error_of_a_thrown_value_is_read_on_another_thread() {
    let error = Error::thrown(ErrorKind::Callback, wasm_bindgen::JsValue::NULL);
    assert_eq!(thread::spawn(move || error.to_string()).join().unwrap(), "callback");
}

/// A tower body is `Send` in every build, though what it wraps need not be.
#[cfg(feature = "tower")]
#[test]
fn a_body_that_holds_an_rc_cannot_be_read_on_another_thread() {
    use far_fetch::tower::{Body, HttpService};
    use http_body_util::{BodyExt, Full};

    let count = Rc::new(());
    let held = count.clone();
    let service = tower::service_fn(move |_| {
        let held = held.clone();
        let body = Full::new(&b"a"[..]).map_frame(move |frame| (held.clone(), frame).1);
        async { Ok::<_, Error>(http::Response::new(body)) }
    });
    let answer = service.answer(http::Request::new(Body::default())).now_or_never().unwrap();
    let mut body = answer.unwrap().into_body();
    let read = |body: &mut Body| body.frame().now_or_never().is_some();
    assert!(thread::scope(|scope| scope.spawn(|| read(&mut body)).join()).is_err());
    assert!(read(&mut body));
    assert_eq!(Rc::strong_count(&count), 2);
}
