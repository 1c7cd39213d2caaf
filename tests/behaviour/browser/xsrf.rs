//! The anti-forgery header.

use far_fetch::Xsrf;

use crate::support::*;

#[apply(server_test)]
async fn the_cookie_goes_only_with_unsafe_methods_to_trusted_origins() {
    set_cookie("XSRF-TOKEN=a%3Db");
    let scenario = Scenario::echoing().await;
    let api = builder().xsrf(Xsrf::default()).build().unwrap();
    api.post(scenario.path()).await.unwrap();
    api.delete(scenario.path()).await.unwrap();
    api.get(scenario.path()).await.unwrap();
    api.post(scenario.path()).xsrf(None).await.unwrap();
    api.post(format!("{}{}", other_origin(), scenario.path())).await.unwrap();
    assert_eq!(scenario.headers("x-xsrf-token").await, ["a=b", "a=b", "none", "none", "none"]);
}
