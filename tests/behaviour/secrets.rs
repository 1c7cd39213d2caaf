//! Nothing that is printed holds a credential.

use far_fetch::{Auth, ClientBuilder, Options};

use crate::support::*;

const SECRET: &str = "hunter2";

fn with_secrets() -> ClientBuilder {
    builder().auth(Auth::bearer(SECRET)).header("X-Key", SECRET).query(&json!({ "key": SECRET }))
}

#[track_caller]
fn assert_discreet(printed: &str) {
    assert!(!printed.is_empty() && !printed.contains(SECRET), "{printed}");
}

#[apply(server_test)]
async fn no_builder_prints_one() {
    let request = with_secrets().build().unwrap().post(format!("/?key={SECRET}")).data(SECRET);
    let auth = (Auth::bearer(SECRET), Auth::basic(SECRET, SECRET));
    let options = Options::new().header("X-Key", SECRET);
    let client = (with_secrets(), with_secrets().build());
    assert_discreet(&format!("{client:?} {auth:?} {options:?} {request:#?}"));
    assert_discreet(&format!("{:?} {:?}", request.clone().send(), request.events()));
}

#[apply(server_test)]
async fn no_request_response_or_log_record_prints_one() {
    let printed = Recorder::new();
    let (print, print_record) = (printed.sink(), printed.sink());
    let spy = move |request: Request, next: Next| {
        print(format!("{request:?} {next:?}"));
        async move { next.run(request).await }
    };
    let api = with_secrets().middleware(spy).log(move |record| print_record(format!("{record:?}")));
    let response = api.build().unwrap().post("/echo").data(SECRET).await.unwrap();

    assert_discreet(&format!("{response:?}"));
    assert_eq!(printed.seen().len(), 2);
    assert_discreet(&printed.seen().concat());
    assert!(response.text().await.unwrap().contains(&format!("Bearer {SECRET}")));
}

#[apply(server_test)]
async fn no_error_prints_one() {
    let api = with_secrets().build().unwrap();
    let with_password = origin().replace("//", &format!("//user:{SECRET}@"));
    let broken = format!("{SECRET}\n{SECRET}");
    for request in [
        api.get("/reply?status=401&echo=true"),
        api.get("/malformed"),
        api.get("/stall").timeout(Duration::from_millis(1)),
        api.get("/echo").max_response_size(1),
        api.get("/echo").allowed_origins([other_origin()]),
        api.get("/echo").auth(Auth::bearer(&broken)),
        api.get("/echo").header("X-Key", broken),
        api.get("http://["),
        api.get(&with_password),
        api.post("http://[").data(&1).on_upload_progress(drop),
    ] {
        let error = request.await.unwrap_err();
        assert_discreet(&format!("{error} {error:#?}"));
    }
}

#[apply(server_test)]
async fn no_decode_error_quotes_a_token_that_the_server_sent() {
    let token = reply(json!({ "json": { "token": SECRET } }));
    let wrong_type = token.json::<std::collections::HashMap<String, u32>>();
    let error = failure(ErrorKind::Decode, wrong_type).await;
    assert_discreet(&format!("{error} {error:?}"));
}
