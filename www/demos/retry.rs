use far_fetch::{FarFetch, Result, Retry};
use serde_json::{Value, json};
use std::time::Duration;

pub async fn call_flaky(
    api: &FarFetch,
    failures: u32,
    run: &str,
    show_wait: impl Fn(Duration) + 'static,
) -> Result<Value> {
    let retry = Retry::times(4)
        .on_retry(move |_, _, delay| show_wait(delay));
    api.get("/flaky")
        .query(&json!({ "failures": failures, "run": run }))
        .timeout(Duration::from_secs(2)) // for each attempt
        .retry(retry)
        .json()
        .await
}
