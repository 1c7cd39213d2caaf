//! Redirects are followed as `fetch` follows them.

use far_fetch::{Auth, RequestBuilder, RequestRedirect};

use crate::support::*;

async fn redirected(method: &str, status: u16, location: &str) -> RequestBuilder {
    let scenario =
        Scenario::new(json!([{ "status": status, "headers": { "Location": location } }]));
    api().request(method, scenario.await.path())
}

#[apply(server_test)]
async fn the_status_decides_whether_the_method_and_the_body_are_kept() {
    for (method, status, expected) in [
        ("POST", 301, "GET"),
        ("POST", 302, "GET"),
        ("PUT", 302, "PUT"),
        ("PUT", 303, "GET"),
        ("POST", 307, "POST"),
        ("POST", 308, "POST"),
    ] {
        let seen = echo(redirected(method, status, "/echo").await.data(&7)).await;
        let content = if expected == "GET" { (None, "") } else { (Some("application/json"), "7") };
        assert_eq!(seen.method, expected, "{method} {status}");
        assert_eq!((seen.header("content-type"), seen.body.as_deref().unwrap()), content);
    }
}

#[apply(server_test)]
async fn a_form_goes_whole_and_once_to_each_url_with_or_without_progress() {
    let first = Scenario::new(json!([{ "status": 307, "headers": { "Location": "/echo" } }])).await;
    let request = api().post(first.path()).text_file("f", "a.txt", "1");
    for request in [request.clone(), request.on_upload_progress(drop)] {
        assert_eq!(echo(request).await.form(), ["f=a.txt:1"]);
    }
    assert_eq!(first.count().await, 2);
}

#[apply(server_test)]
async fn credentials_stay_within_the_origin() {
    let elsewhere = format!("{}/echo", other_origin());
    let onwards = format!("{}/redirect", other_origin());
    let back = json!({ "Location": format!("{}/echo", origin()) });
    let and_back = format!("{onwards}?headers={back}");
    for (location, expected) in
        [("/echo", Some("Bearer a")), (&elsewhere, None), (&onwards, None), (&and_back, None)]
    {
        let request = redirected("POST", 307, location).await.data(&1);
        for request in
            [request.clone().auth(Auth::bearer("a")), request.header("Authorization", "Bearer a")]
        {
            assert_eq!(echo(request).await.header("authorization"), expected, "{location}");
        }
    }
}

#[apply(server_test)]
async fn a_loop_is_a_network_error() {
    let scenario =
        Scenario::new(json!([{ "status": 302, "headers": { "Location": "?again" } }])).await;
    failure(ErrorKind::Network, api().get(scenario.path())).await;
    assert!((2..=21).contains(&scenario.count().await));
}

#[apply(server_test)]
async fn a_redirect_can_be_refused_or_left_unfollowed() {
    let target = Scenario::echoing().await;
    let request = redirected("GET", 302, &target.path()).await;
    failure(ErrorKind::Network, request.clone().redirect(RequestRedirect::Error)).await;
    let manual = request.redirect(RequestRedirect::Manual).validate_status(|_| true);
    // A browser hides the status of a redirect.
    let status = if cfg!(target_arch = "wasm32") { 0 } else { 302 };
    assert_eq!((manual.await.unwrap().status(), target.count().await), (status, 0));
}

#[apply(server_test)]
async fn a_location_that_cannot_be_fetched_is_a_network_error() {
    for location in ["http://[", "data:,a"] {
        failure(ErrorKind::Network, redirected("GET", 302, location).await).await;
    }
}

#[apply(server_test)]
async fn a_status_that_is_no_redirect_or_has_no_location_is_the_answer() {
    for request in [redirected("GET", 300, "/echo").await, reply(json!({ "status": 302 }))] {
        assert!(matches!(failure(ErrorKind::Status, request).await.status(), Some(300 | 302)));
    }
}
