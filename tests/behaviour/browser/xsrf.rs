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

#[apply(server_test)]
async fn other_names_are_read_for_each_request() {
    let request = api().post("/echo").xsrf(Xsrf::new("csrf", "X-CSRF"));
    assert_eq!(echo(request.clone()).await.header("x-csrf"), None);
    set_cookie("csrf=c");
    assert_eq!(echo(request).await.header("x-csrf"), Some("c"));
}

#[apply(server_test)]
async fn a_redirect_does_not_carry_the_header_to_another_origin() {
    set_cookie("redirected=r");
    let target = Scenario::echoing().await;
    let location = format!("{}{}", other_origin(), target.path());
    let redirect = json!({ "status": 307, "headers": { "Location": location } });
    let request = api().post("/reply").query(&redirect).xsrf(Xsrf::new("redirected", "X-R"));
    failure(ErrorKind::Network, request.clone()).await;
    failure(ErrorKind::Network, request.data(&1).on_upload_progress(drop)).await;
    assert_eq!(target.count().await, 0);
}
