//! Defaults and their precedence.

use far_fetch::Options;

use crate::support::*;

fn layered() -> FarFetch {
    let dynamic = || async { Ok(Options::new().header("x-b", "dynamic").header("x-c", "dynamic")) };
    let defaults = builder().header("X-A", "client").header("X-B", "client");
    defaults.dynamic_options(dynamic).build().unwrap()
}

fn layers(seen: &Echo) -> [&str; 3] {
    ["x-a", "x-b", "x-c"].map(|name| seen.header(name).unwrap_or("none"))
}

#[apply(server_test)]
async fn a_child_inherits_and_leaves_its_parent_alone() {
    let parent = layered();
    let child = parent.extend().header("X-A", "child").build().unwrap();
    assert_eq!(layers(&echo(child.get("/echo")).await), ["child", "dynamic", "dynamic"]);
    assert_eq!(layers(&echo(parent.get("/echo")).await), ["client", "dynamic", "dynamic"]);
    assert!(parent == parent.clone() && parent != child);
}

#[apply(server_test)]
async fn the_names_and_methods_of_the_http_crate_are_taken() {
    use http::header::{ACCEPT_LANGUAGE, CONTENT_TYPE, FROM};

    let api = builder().header(ACCEPT_LANGUAGE, "de").header(FROM, "a@b.test").build().unwrap();
    let request = api.request(http::Method::PATCH, "/echo").without_header(FROM);
    let response =
        request.auth(far_fetch::Auth::header(http::header::IF_MATCH, "key")).await.unwrap();
    assert_eq!(response.header(CONTENT_TYPE).as_deref(), Some("application/json"));
    assert_eq!(response.headers().get(CONTENT_TYPE), Some("application/json"));

    let seen: Echo = response.json().await.unwrap();
    assert_eq!((&*seen.method, seen.header("accept-language")), ("PATCH", Some("de")));
    assert_eq!((seen.header("from"), seen.header("if-match")), (None, Some("key")));
}
