//! The base URL, the query and path parameters.

use far_fetch::QueryFormat;
use serde::Serialize;

use crate::support::*;

#[apply(server_test)]
async fn a_struct_becomes_a_query_after_the_existing_one() {
    #[derive(Serialize)]
    struct Filter {
        text: &'static str,
        after: u64,
        before: i64,
        page: Option<u32>,
        active: bool,
    }
    let filter =
        Filter { text: "a&b=#é+\"", after: u64::MAX, before: i64::MIN, page: None, active: false };
    assert_eq!(
        echo(api().get("/echo?z=1#top").data(&filter)).await.url,
        "/echo?z=1&text=a%26b%3D%23%C3%A9%2B%22&after=18446744073709551615\
         &before=-9223372036854775808&active=false"
    );
}

#[apply(server_test)]
async fn each_query_format_writes_lists_and_maps() {
    let data = json!({ "a": [1, 9007199254740993u64], "m": { "k": "v" } });
    for (format, expected) in [
        (QueryFormat::Json, r#"a=[1,9007199254740993]&m={"k":"v"}"#),
        (QueryFormat::Repeat, "a=1&a=9007199254740993&m[k]=v"),
        (QueryFormat::Brackets, "a[]=1&a[]=9007199254740993&m[k]=v"),
        (QueryFormat::Indices, "a[0]=1&a[1]=9007199254740993&m[k]=v"),
        (QueryFormat::Comma, "a=1,9007199254740993&m=k,v"),
    ] {
        let seen = echo(api().get("/echo").query_format(format).data(&data)).await;
        assert_eq!(seen.query_text(), expected);
    }
}

#[apply(server_test)]
async fn pairs_become_a_query_in_order() {
    let seen = echo(api().get("/echo").query(&[("b", "1"), ("a", "2"), ("b", "3")])).await;
    assert_eq!(seen.query_text(), "b=1&a=2&b=3");
}

#[apply(server_test)]
async fn a_path_parameter_is_one_segment() {
    let request = api().get("/echo/{name}/{id}").path_param("id", u64::MAX);
    let seen = echo(request.clone().path_param("name", "../a?b#é")).await;
    assert_eq!(seen.url, "/echo/..%2Fa%3Fb%23%C3%A9/18446744073709551615");

    for value in ["", ".", ".."] {
        let refused = request.clone().path_param("name", value);
        assert_mentions(&failure(ErrorKind::Usage, refused).await, "name");
    }
    assert_mentions(&failure(ErrorKind::Usage, request).await, "name");
}

#[apply(offline_test)]
async fn a_long_query_in_the_url_is_merged_with_a_long_one_of_the_client_and_of_the_call() {
    let pairs = |from: u32, value| (from..from + 16_000).map(move |n| (format!("k{n}"), value));
    let text = |(key, value)| format!("{key}={value}");
    let api = mock(|request| Response::new(200, &[], &request.url));
    let api = api.query(&pairs(8_000, "default").collect::<Vec<_>>()).build().unwrap();
    let url = format!("http://a.test/?{}", pairs(0, "url").map(text).collect::<Vec<_>>().join("&"));
    let own: Vec<_> = pairs(20_000, "own").collect();

    let added = pairs(16_000, "default").take(4_000).chain(own.clone()).map(text);
    let expected = format!("{url}&{}", added.collect::<Vec<_>>().join("&"));
    assert!(api.get(url).query(&own).text().await.unwrap() == expected);
}

#[apply(server_test)]
async fn a_form_is_never_the_query() {
    let fields = [("password", "a b")];
    let seen = echo(api().delete("/echo").form(&fields)).await;
    assert_eq!((&*seen.url, seen.body.as_deref()), ("/echo", Some("password=a+b")));
    assert_mentions(&failure(ErrorKind::Usage, api().get("/echo").form(&fields)).await, "form");
}
