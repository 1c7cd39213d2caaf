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
async fn without_a_base_url_only_the_page_is_trusted() {
    let api = FarFetch::builder().auth(Auth::bearer("a")).build().unwrap();
    let request = api.get(elsewhere());
    assert_eq!(authorization(request.clone().auth(Auth::bearer("own"))).await, "Bearer own");
    if cfg!(target_arch = "wasm32") {
        assert_eq!(authorization(request).await, "none");
    } else {
        assert_mentions(&failure(ErrorKind::Usage, request).await, "origins");
    }
}

#[apply(server_test)]
async fn a_request_that_before_send_moves_away_goes_without_what_the_client_holds() {
    let move_away = |request: &mut Request| {
        request.url = request.url.replace(origin(), other_origin());
        Ok(())
    };
    let api = builder().header("X-Key", "a").query(&[("key", "a")]).before_send(move_away);
    let request = api.build().unwrap().get("/echo?typed=1").query(&[("own", 1)]);
    let seen = echo(request.header("X-Own", "1")).await;
    assert_eq!(seen.query_text(), "typed=1&own=1");
    assert_eq!((seen.header("x-key"), seen.header("x-own")), (None, Some("1")));
}

#[cfg(feature = "tower")]
#[apply(offline_test)]
async fn a_service_holds_for_a_request_that_asks_for_no_defaults() {
    let api = FarFetch::builder().service(axum::Router::new().fallback(async || "mock"));
    let api = api.build().unwrap();
    assert_eq!(api.delete("/people/1").without_defaults().text().await.unwrap(), "mock");
}

#[cfg(not(target_arch = "wasm32"))]
#[apply(server_test)]
async fn a_redirect_drops_a_key_once_it_leaves_the_origin() {
    let back = json!({ "Location": format!("{}/echo", origin()) });
    let and_back = format!("{}/redirect?headers={back}", other_origin());
    for (location, expected) in [("/echo", Some("a")), (&elsewhere(), None), (&and_back, None)] {
        let request = reply(json!({ "status": 307, "headers": { "Location": location } }));
        let seen = echo(request.auth(Auth::header("X-Api-Key", "a"))).await;
        assert_eq!(seen.header("x-api-key"), expected, "{location}");
    }
}
