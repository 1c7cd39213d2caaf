//! An axum `Router` as the transport.

use axum::body::Body;
use axum::extract::{Multipart, Path};
use axum::http::{HeaderMap, StatusCode, Uri};
use axum::routing::{get, post};
use axum::{Extension, Json, Router};
use far_fetch::{Auth, Part, Progress, Retry};
use futures_util::TryStreamExt;
use tower::{BoxError, ServiceExt, service_fn};
use tower_http::add_extension::AddExtensionLayer;
use tower_http::compression::CompressionLayer;
use tower_http::decompression::DecompressionLayer;

use crate::support::*;

async fn describe_form(mut form: Multipart) -> Json<Vec<String>> {
    let mut seen = Vec::new();
    while let Some(field) = form.next_field().await.unwrap() {
        let head = format!("{}:{}", field.name().unwrap(), field.file_name().unwrap_or("-"));
        seen.push(format!("{head}:{}", field.bytes().await.unwrap().len()));
    }
    Json(seen)
}

fn router() -> Router {
    Router::new()
        .route("/json", post(async |Json(numbers): Json<Vec<u8>>| Json(numbers.iter().sum::<u8>())))
        .route(
            "/names/{name}",
            get(async |Path(name): Path<String>, uri: Uri| format!("{name} {uri}")),
        )
        .route("/form", post(describe_form))
        .route("/echo", post(async |body: Body| body))
        .route(
            "/lenient",
            post(async |body: Body| axum::body::to_bytes(body, 9).await.map_or("half", |_| "all")),
        )
        .route("/empty", get(async || StatusCode::NO_CONTENT))
        .route("/long", get(async || "a".repeat(1000)))
        .route("/user", get(async |Extension(user): Extension<&'static str>| user))
}

fn served() -> FarFetch {
    FarFetch::builder().service(router()).build().unwrap()
}

#[apply(offline_test)]
async fn it_answers_with_no_socket() {
    let api = served();
    assert_eq!(api.post("/json").data(&[1, 2]).json::<u8>().await.unwrap(), 3);
    assert_eq!(api.get("/empty").await.unwrap().status(), 204);
    assert_eq!(api.head("/long").text().await.unwrap(), "");
    let error = failure(ErrorKind::Status, api.post("/json").data("x")).await;
    assert_eq!((error.status(), &*error.response().unwrap().url()), (Some(422), "/json"));
    assert!(error.body_text().unwrap().contains("expected a sequence"));
}

#[apply(offline_test)]
async fn a_url_is_encoded_as_a_host_would_send_it() {
    let answer = served().get("/names/zoë k#top").query(&[("a", "b c")]).text().await;
    assert_eq!(answer.unwrap(), "zoë k /names/zo%C3%AB%20k?a=b+c");
    let answer = served().get("https://api.test/names/a").text().await;
    assert_eq!(answer.unwrap(), "a https://api.test/names/a");
    assert_eq!(
        served().get("//api.test/names/a").text().await.unwrap(),
        "a http://api.test/names/a"
    );
    assert_mentions(&failure(ErrorKind::Usage, served().get("http://[")).await, "url");
}

#[apply(offline_test)]
async fn it_reads_a_multipart_request_with_progress() {
    let reports = Recorder::<Progress>::new();
    let request = served().post("/form").data(&[("id", 7)]).file_of_zeros("big", 1);
    let request = request.part("small", Part::bytes("ab")).on_upload_progress(reports.sink());
    let seen: Vec<String> = request.json().await.unwrap();
    assert_eq!(seen, ["id:-:1", "big:zeros.bin:1048576", "small:blob:2"]);
    assert!(reports.count() > 3);
    assert_eq!(reports.seen().last().unwrap().percent, Some(100.0));
}

#[apply(offline_test)]
async fn bodies_stream_both_ways_at_once() {
    let (writer, stream) = pipe();
    let response = served().post("/echo").body_stream(stream).streaming().await.unwrap();
    let mut answers = response.bytes_stream();
    for text in ["a", "b"] {
        writer.unbounded_send(Ok(text)).unwrap();
        assert_eq!(answers.try_next().await.unwrap().unwrap(), text.as_bytes());
    }
    drop(writer);
    assert_eq!(answers.try_next().await.unwrap(), None);
}

#[apply(offline_test)]
async fn a_stream_that_fails_is_no_success_whatever_the_handler_says() {
    for path in ["/lenient", "/echo"] {
        let request = served().post(path).body_stream(failing_after("a")).text();
        assert_mentions(&failure(ErrorKind::Usage, request).await, "fire");
    }
}

#[apply(offline_test)]
async fn retry_and_refresh_send_a_form_again() {
    let tokens = Recorder::new();
    let (hear, earlier) = (tokens.sink(), tokens.clone());
    let handler = async move |headers: HeaderMap, form: Multipart| {
        hear(headers["x-key"].clone());
        (
            StatusCode::from_u16([503, 419, 200][earlier.count() - 1]).unwrap(),
            describe_form(form).await,
        )
    };
    let auth = Auth::header("X-Key", "a").refresh(|_| async { Ok(()) }).refresh_on([419]);
    let api =
        FarFetch::builder().base_url("/").auth(auth).retry(Retry::default().delay(Duration::ZERO));
    let api = api.service(Router::new().fallback(handler)).build().unwrap();
    let seen: Vec<String> = api.put("/").text_file("f", "a.txt", "1").json().await.unwrap();
    assert_eq!((seen, tokens.seen()), (vec!["f:a.txt:1".into()], vec!["a".parse().unwrap(); 3]));
}

#[apply(offline_test)]
async fn extensions_reach_it_from_a_layer_and_from_a_caller_of_the_service() {
    let pass = |request: Request, next: Next| async move { next.run(request).await };
    let request = served().get("/user").layer(AddExtensionLayer::new("Ada")).middleware(pass);
    assert_eq!(request.text().await.unwrap(), "Ada");

    let request = http::Request::get("/user").extension("Grace").body(String::new()).unwrap();
    assert_eq!(served().into_service().oneshot(request).await.unwrap().status(), 200);
}

#[apply(offline_test)]
async fn a_layer_decodes_what_the_router_has_compressed() {
    let codings = Recorder::new();
    let hear = codings.sink();
    let spy = move |request: Request, next: Next| {
        let hear = hear.clone();
        async move { next.run(request).await.inspect(|it| hear(it.header("content-encoding"))) }
    };
    let api = FarFetch::builder().layer(DecompressionLayer::new()).middleware(spy);
    let api = api.service(router().layer(CompressionLayer::new())).build().unwrap();
    assert_eq!(api.get("/long").text().await.unwrap(), "a".repeat(1000));
    assert_eq!(codings.seen(), [Some("gzip".into())]);
}

#[apply(offline_test)]
async fn the_error_of_a_service_is_one_of_the_network() {
    let down = service_fn(async |_| Err::<http::Response<String>, _>(BoxError::from("refused")));
    let error = failure(ErrorKind::Network, FarFetch::new().get("/a?secret").service(down)).await;
    assert_eq!(error.to_string(), "GET /a failed: refused");
}

#[apply(server_test)]
async fn one_client_can_be_the_transport_of_another() {
    let request = FarFetch::new().post("/echo").service(api().into_service());
    assert_eq!(echo(request.data(&1)).await.body.unwrap(), "1");
}
