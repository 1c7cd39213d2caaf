//! The jar.

use far_fetch::{Auth, CookieJar, RequestBuilder, RequestCredentials, RequestRedirect, Upload};

use crate::support::*;

fn keeping() -> FarFetch {
    builder().cookies(true).build().unwrap()
}

async fn set(api: &FarFetch, cookie: &str) {
    api.get("/reply").query(&json!({ "headers": { "Set-Cookie": cookie } })).await.unwrap();
}

async fn sent(request: RequestBuilder) -> String {
    echo(request).await.header("cookie").unwrap_or("none").into()
}

#[apply(server_test)]
async fn each_hop_of_a_login_gets_the_cookies_of_those_before() {
    let hop = |status, cookie, to| json!({ "status": status, "headers": { "Set-Cookie": cookie, "Location": to } });
    let replies = json!([
        hop(303, "step=1; Path=/", "?2"),
        hop(302, "session=a; Path=/", "?3"),
        hop(302, "step=; Path=/; Max-Age=0", "/echo")
    ]);
    let (scenario, api) = (Scenario::new(replies).await, keeping());
    assert_eq!(sent(api.post(scenario.path()).form(&[("name", "Ada")])).await, "session=a");
    assert_eq!(scenario.headers("cookie").await, ["none", "step=1", "session=a; step=1"]);
    assert_eq!(sent(api.clone().get("/echo").without_defaults()).await, "session=a");
}

#[apply(server_test)]
async fn the_cookie_of_a_redirect_that_is_not_followed_is_kept() {
    let login = json!({ "headers": { "Set-Cookie": "session=a; Path=/", "Location": "/echo" } });
    for (mode, kind) in
        [(RequestRedirect::Error, ErrorKind::Network), (RequestRedirect::Manual, ErrorKind::Status)]
    {
        let api = keeping();
        failure(kind, api.post("/redirect").query(&login).redirect(mode)).await;
        assert_eq!(sent(api.get("/echo")).await, "session=a", "{mode:?}");
    }
}

#[apply(server_test)]
async fn none_are_kept_unless_asked() {
    for api in [api(), keeping().extend().cookies(false).build().unwrap()] {
        set(&api, "a=1").await;
        assert_eq!((&*sent(api.get("/echo")).await, api.cookie_jar().is_none()), ("none", true));
    }
}

#[apply(server_test)]
async fn children_and_clients_of_one_builder_stay_apart_unless_they_are_given_a_jar() {
    for start in [builder().cookies(true), builder().cookie_jar(CookieJar::new())] {
        let parent = start.build().unwrap();
        set(&parent, "parent=1").await;
        let child = parent.extend();
        let [ada, bob] = [child.clone(), child.clone()].map(|child| child.build().unwrap());
        let twin = child.cookie_jar(parent.cookie_jar()).build().unwrap();
        set(&ada, "ada=1").await;
        set(&twin, "twin=1").await;
        for (api, expected) in [(ada, "ada=1"), (bob, "none"), (parent, "parent=1; twin=1")] {
            assert_eq!(sent(api.get("/echo")).await, expected);
        }
    }
}

#[apply(server_test)]
async fn a_refresh_has_the_jar_of_its_client() {
    let renewed = json!({ "headers": { "Set-Cookie": "session=new; Path=/" } });
    let scenario = Scenario::new(json!([{ "status": 401 }, renewed, {}])).await;
    let auth = Auth::bearer_with(|| None)
        .refresh(move |client| async move { client.post(scenario.path()).await.map(drop) });
    let api = builder().cookies(true).auth(auth).build().unwrap();
    api.cookie_jar().unwrap().add(origin(), "session=old");
    api.get(scenario.path()).await.unwrap();
    assert_eq!(scenario.headers("cookie").await, ["session=old", "session=old", "session=new"]);
}

#[apply(server_test)]
async fn a_header_of_the_callers_wins_and_omit_leaves_the_jar_out() {
    let api = keeping();
    set(&api, "a=1").await;
    set(&api, "b=1").await;
    assert_eq!(sent(api.get("/echo").header("Cookie", "b=own; c=own")).await, "b=own; c=own; a=1");

    let omitting = api.extend().cookie_jar(api.cookie_jar()).credentials(RequestCredentials::Omit);
    let omitting = omitting.build().unwrap();
    set(&omitting, "a=2").await;
    assert_eq!(sent(omitting.get("/echo")).await, "none");
    assert_eq!(
        sent(omitting.get("/echo").credentials(RequestCredentials::Include)).await,
        "a=1; b=1"
    );
}

#[apply(server_test)]
async fn an_upload_address_on_an_untrusted_origin_gets_none() {
    let elsewhere =
        Scenario::new(json!([{ "status": 204, "headers": { "Upload-Offset": "1" } }])).await;
    let location = format!("{}{}", other_origin(), elsewhere.path());
    let endpoint =
        Scenario::new(json!([{ "status": 201, "headers": { "Location": location } }])).await;
    let api = keeping();
    set(&api, "a=1").await;
    api.upload(endpoint.path(), Upload::bytes("1")).await.unwrap();
    assert_eq!(endpoint.headers("cookie").await, ["a=1"]);
    assert_eq!(elsewhere.headers("cookie").await, ["none"]);
}

#[apply(offline_test)]
async fn a_transport_has_it_too_and_a_cookie_goes_only_where_it_belongs() {
    let api = mock(|request| {
        let cookies = [
            "host=1",
            "wide=1; Domain=a.test",
            "safe=1; Secure",
            "deep=1; Path=/in",
            "alien=1; Domain=b.test",
            "broken",
        ];
        let headers = cookies.map(|cookie| ("Set-Cookie", cookie));
        let headers = if request.method == "POST" { &headers[..] } else { &[] };
        Response::new(200, headers, request.headers.get("cookie").unwrap_or("none"))
    });
    let api = api.cookies(true).build().unwrap();
    api.post("https://a.test/").await.unwrap();
    let jar = api.cookie_jar().unwrap();
    for unfit in [&format!("huge={}", "x".repeat(5000)), "bell=\u{7}", "euro=€"] {
        jar.add("https://a.test", unfit);
    }
    for (url, expected) in [
        ("https://a.test/in/1", "deep=1; host=1; safe=1; wide=1"),
        ("http://a.test/", "host=1; wide=1"),
        ("https://www.a.test/", "wide=1"),
        ("https://b.test/", "none"),
    ] {
        assert_eq!(api.get(url).text().await.unwrap(), expected, "{url}");
    }
    jar.clear();
    assert_eq!(api.get("https://a.test/").text().await.unwrap(), "none");
}

#[cfg(feature = "tower")]
#[apply(offline_test)]
async fn a_login_works_on_a_router_under_a_layer_that_follows_redirects() {
    use axum::routing::{get, post};

    let login = async || ([("Set-Cookie", "session=a")], axum::response::Redirect::to("/me"));
    let me = async |headers: http::HeaderMap| headers["cookie"].as_bytes().to_vec();
    let router = axum::Router::new().route("/login", post(login)).route("/me", get(me));
    let api = FarFetch::builder().base_url("http://a.test").cookies(true).service(router);
    let api = api.layer(tower_http::follow_redirect::FollowRedirectLayer::new()).build().unwrap();
    assert_eq!(api.post("/login").form(&[("name", "Ada")]).text().await.unwrap(), "session=a");
}
