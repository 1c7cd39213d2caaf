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
