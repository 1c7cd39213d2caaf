//! What the browser's settings and values mean natively.

use far_fetch::reqwest::redirect::Policy;
use far_fetch::{Auth, RequestCache, RequestCredentials, RequestMode, RequestRedirect, Xsrf};
use futures_util::FutureExt;

use crate::support::*;

/// Asks reqwest to follow redirects by itself, past the guards.
fn following() -> far_fetch::ClientBuilder {
    builder().configure_reqwest(|own| own.user_agent("own").redirect(Policy::limited(5)))
}

#[apply(server_test)]
async fn the_settings_of_a_browser_change_nothing() {
    let plain = api().post("/echo").data(&1);
    let request = plain.clone().credentials(RequestCredentials::Include).mode(RequestMode::Cors);
    let request =
        request.cache(RequestCache::Default).init("keepalive", true).xsrf(Xsrf::default());
    assert_eq!(echo(request).await.headers, echo(plain).await.headers);
}

#[apply(server_test)]
async fn a_hash_that_cannot_be_checked_is_refused() {
    let request = api().get("/echo").init("integrity", "sha256-wrong");
    assert!(failure(ErrorKind::Usage, request).await.to_string().contains("`integrity`"));
    assert!(builder().init("integrity", "sha256-wrong").build().is_err());
}

#[apply(server_test)]
async fn no_cookie_is_kept_for_the_next_request() {
    let api = api();
    api.get("/reply").query(&json!({ "headers": { "Set-Cookie": "session=a" } })).await.unwrap();
    assert_eq!(echo(api.get("/echo")).await.header("cookie"), None);
    assert_eq!(echo(api.get("/echo").header("Cookie", "b=1")).await.header("cookie"), Some("b=1"));
}

#[apply(server_test)]
async fn a_forwarded_cookie_follows_no_redirect_to_another_origin() {
    let own = following().build().unwrap();
    for (api, path) in [(api(), "/echo"), (api(), "/redirect"), (own, "/redirect")] {
        let redirect = json!({ "headers": { "Location": format!("{}{path}", other_origin()) } });
        let request = api.get("/redirect").query(&redirect).header("Cookie", "session=a");
        assert_eq!(echo(request).await.header("cookie"), None, "{path}");
    }
}

#[apply(offline_test)]
async fn asking_for_a_web_sys_value_is_an_error() {
    let request = answering(200, "application/x-www-form-urlencoded", "a=1").get("/");
    assert_mentions(&failure(ErrorKind::Usage, request.clone().blob()).await, "browser");
    failure(ErrorKind::Usage, request.await.unwrap().form_data()).await;
    let raw = mock(|request| request.to_raw().and_then(|_| Response::new(200, &[], "")));
    failure(ErrorKind::Usage, raw.build().unwrap().get("/")).await;
}

#[apply(server_test)]
async fn a_configured_reqwest_sends_for_a_client_and_its_children_under_the_guards() {
    let child = following().build().unwrap().extend().build().unwrap();
    assert_eq!(echo(child.get("/echo")).await.header("user-agent"), Some("own"));

    let redirect = child.get("/redirect");
    assert!(redirect.clone().await.unwrap().redirected());
    let manual = redirect.clone().redirect(RequestRedirect::Manual);
    assert_eq!(failure(ErrorKind::Status, manual).await.status(), Some(302));

    let target = Scenario::echoing().await;
    let location = format!("{}{}", other_origin(), target.path());
    let away = redirect.query(&json!({ "headers": { "Location": location } }));
    failure(ErrorKind::Network, away.clone().redirect(RequestRedirect::Error)).await;
    away.auth(Auth::header("X-Api-Key", "a")).await.unwrap();
    assert_eq!(target.headers("x-api-key").await, ["none"]);
}

#[cfg(feature = "cookies")]
#[apply(server_test)]
async fn a_configured_reqwest_keeps_the_cookie_of_a_login() {
    let login = json!({ "headers": { "Set-Cookie": "session=a; Path=/", "Location": "/echo" } });
    let api = following().cookies(true).build().unwrap();
    assert_eq!(echo(api.post("/redirect").query(&login)).await.header("cookie"), Some("session=a"));
}

#[test]
fn a_setting_that_reqwest_refuses_fails_the_build() {
    let error = FarFetch::builder().configure_reqwest(|own| own.user_agent("\n")).build();
    assert_mentions(&error.unwrap_err(), "cannot be set up");
}

#[test]
fn a_mock_needs_no_runtime() {
    let number = answering(200, "application/json", "7").get("/").json::<u8>();
    assert_eq!(number.now_or_never(), Some(Ok(7)));
}

#[test]
#[ignore = "needs the test server, which `npm test` starts"]
fn sending_outside_a_runtime_is_an_error_that_names_tokio() {
    for request in [api().get("/echo"), api().get("/echo").timeout(NEVER)] {
        let error = request.send().now_or_never().expect("it should not wait").unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Usage);
        assert_mentions(&error, "tokio");
    }
}

#[test]
#[ignore = "needs the test server, which `npm test` starts"]
fn a_client_outlives_the_runtime_that_it_first_sent_from() {
    let api = api();
    for _ in 0..3 {
        let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build().unwrap();
        assert_eq!(runtime.block_on(api.post("/echo").send()).unwrap().status(), 200);
    }
}
