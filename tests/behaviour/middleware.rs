//! The user's own stages.

use far_fetch::{Middleware, Retry};

use crate::support::*;

/// Adds `mark` to a header.
fn marking(mark: &'static str) -> impl Middleware {
    move |mut request: Request, next: Next| async move {
        let trail = format!("{}{mark}", request.headers.get("X-Trail").unwrap_or_default());
        request.headers.set("X-Trail", &trail)?;
        next.run(request).await
    }
}

#[apply(server_test)]
async fn the_first_added_is_outermost_and_each_attempt_starts_afresh() {
    let scenario = Scenario::new(json!([{ "status": 503 }, {}])).await;
    let api = builder().middleware(marking("a")).middleware(marking("b")).build().unwrap();
    let request = api.get(scenario.path()).retry(Retry::default().delay(Duration::ZERO));
    request.clone().middleware(marking("c")).await.unwrap();
    request.without_middleware().middleware(marking("d")).await.unwrap();
    assert_eq!(scenario.headers("x-trail").await, ["abc", "abc", "d"]);
}

#[apply(server_test)]
async fn next_resolves_for_any_status_and_can_run_again() {
    let fall_back = |mut request: Request, next: Next| async move {
        let status = next.clone().run(request.clone()).await?.status();
        request.url = format!("{}/echo/after-{status}", origin());
        next.run(request).await
    };
    let seen = echo(api().post("/reply?status=404").data(&7).middleware(fall_back)).await;
    assert_eq!((&*seen.url, seen.body.as_deref()), ("/echo/after-404", Some("7")));
}

#[apply(server_test)]
async fn an_error_passes_through_and_leaves_the_client_usable() {
    let api = builder().concurrency(1).build().unwrap();
    let refuse = |_: Request, _: Next| async { Err(Error::new(ErrorKind::Callback, "offline")) };
    let error = failure(ErrorKind::Callback, api.get("/echo").middleware(refuse)).await;
    assert_eq!(error.to_string(), "offline");
    api.get("/echo").await.unwrap();
}
