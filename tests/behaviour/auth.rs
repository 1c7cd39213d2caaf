//! Which credentials go where.

use far_fetch::{Auth, RequestBuilder};

use crate::support::*;

async fn authorization(request: RequestBuilder) -> String {
    echo(request).await.header("authorization").unwrap_or("none").into()
}

fn elsewhere() -> String {
    format!("{}/echo", other_origin())
}

#[apply(server_test)]
async fn each_kind_of_credential_makes_its_header() {
    let api = builder().auth(Auth::bearer("inherited")).build().unwrap();
    for (auth, expected) in [
        (Some(Auth::bearer("a")), "Bearer a"),
        (Some(Auth::bearer_with(|| None)), "none"),
        (Some(Auth::bearer_async(|| async { Ok(Some("b".into())) })), "Bearer b"),
        (Some(Auth::basic("zoë", "p:€")), "Basic em/DqzpwOuKCrA=="),
        (None, "none"),
    ] {
        assert_eq!(authorization(api.get("/echo").auth(auth)).await, expected);
    }
    assert_eq!(authorization(api.get("/echo").header("authorization", "Own")).await, "Own");
}

#[apply(server_test)]
async fn another_origin_gets_the_token_only_if_it_is_listed() {
    let request = api().get(elsewhere());
    assert_eq!(authorization(request.clone().auth(Auth::bearer("a"))).await, "none");
    let listed = Auth::bearer("a").origins([other_origin()]);
    assert_eq!(authorization(request.auth(listed)).await, "Bearer a");
}

#[apply(server_test)]
async fn without_a_base_url_only_the_page_is_trusted() {
    let request = FarFetch::new().get(elsewhere()).auth(Auth::bearer("a"));
    if cfg!(target_arch = "wasm32") {
        assert_eq!(authorization(request).await, "none");
    } else {
        assert_mentions(&failure(ErrorKind::Usage, request).await, "origins");
    }
}

#[apply(server_test)]
async fn neither_middleware_nor_a_redirect_carries_the_token_away() {
    let api = builder().auth(Auth::bearer("a")).build().unwrap();
    let divert = |mut request: Request, next: Next| async move {
        request.url = elsewhere();
        next.run(request).await
    };
    assert_eq!(authorization(api.get("/echo").middleware(divert)).await, "none");
    let redirect = api.get("/redirect").query(&json!({ "headers": { "Location": elsewhere() } }));
    assert_eq!(authorization(redirect).await, "none");
}
