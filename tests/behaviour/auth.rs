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
    let request = FarFetch::new().get(elsewhere()).auth(Auth::bearer("a"));
    if cfg!(target_arch = "wasm32") {
        assert_eq!(authorization(request).await, "none");
    } else {
        assert_mentions(&failure(ErrorKind::Usage, request).await, "origins");
    }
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
