//! Relative URLs, where there is no page.

use far_fetch::Auth;

use crate::support::*;

#[apply(server_test)]
async fn a_relative_url_goes_to_the_server_origin_with_the_credentials() {
    let on_server = || FarFetch::builder().server_origin(origin()).auth(Auth::bearer("a"));
    for (builder, path) in [(on_server().base_url("/echo"), "/a"), (on_server(), "/echo/a")] {
        let child = builder.build().unwrap().extend().build().unwrap();
        let seen = echo(child.get(path)).await;
        assert_eq!((&*seen.url, seen.header("authorization")), ("/echo/a", Some("Bearer a")));
        let elsewhere = echo(child.get(format!("{}/echo", other_origin()))).await;
        assert_eq!(elsewhere.header("authorization"), None);
    }
}

#[apply(server_test)]
async fn an_absolute_base_url_wins() {
    let api = builder().server_origin(other_origin()).build().unwrap();
    assert_eq!(echo(api.get("/echo")).await.header("host"), origin().strip_prefix("http://"));
}

#[apply(offline_test)]
async fn without_one_the_error_names_it_and_nothing_is_retried() {
    let retries = Recorder::new();
    let record = retries.sink();
    let retry = far_fetch::Retry::default().on_retry(move |attempt, _, _| record(attempt));
    let api = FarFetch::builder().base_url("/api").retry(retry).build().unwrap();
    let error = failure(ErrorKind::Usage, api.get("/people?key=hunter2")).await;
    assert_mentions(&error, "server_origin");
    assert!(!format!("{error:?}").contains("hunter2"), "{error:?}");
    assert_eq!(retries.count(), 0);
}

#[apply(offline_test)]
async fn one_that_is_no_url_is_a_usage_error() {
    let call = async { FarFetch::builder().server_origin("no url").build()?.get("/").await };
    assert_mentions(&failure(ErrorKind::Usage, call).await, "server_origin");
}
