//! The headers that a browser adds to a request, and those that it accepts in a response.

use far_fetch::reqwest::ClientBuilder;
use far_fetch::reqwest::header::{ACCEPT_ENCODING, HeaderMap};
use futures_util::future::join;
use tokio::io::{AsyncBufReadExt, AsyncWriteExt, BufReader};
use tokio::net::TcpListener;

use crate::support::*;

const AGENT: &str = concat!("far-fetch/", env!("CARGO_PKG_VERSION"));

fn sending_by(configure: impl FnOnce(ClientBuilder) -> ClientBuilder) -> FarFetch {
    builder().configure_reqwest(configure).build().unwrap()
}

/// The outcome of a GET whose answer has exactly these header lines.
async fn answered_with(lines: &str) -> far_fetch::Result<Response> {
    let listener = TcpListener::bind("127.0.0.1:0").await.unwrap();
    let call = FarFetch::new().get(format!("http://{}", listener.local_addr().unwrap())).send();
    let answer = async {
        let mut request = BufReader::new(listener.accept().await.unwrap().0).lines();
        while !request.next_line().await.unwrap().unwrap().is_empty() {}
        // A client that refuses the head may leave before its end.
        _ = request.get_mut().write_all(format!("HTTP/1.1 204 \r\n{lines}\r\n").as_bytes()).await;
    };
    join(call, answer).await.0
}

#[apply(server_test)]
async fn the_user_agent_names_this_crate_unless_the_caller_sets_one() {
    for (api, agent) in [
        (api(), AGENT),
        (sending_by(|own| own), AGENT),
        (sending_by(|own| own.user_agent("own")), "own"),
    ] {
        for path in ["/echo", "/redirect"] {
            assert_eq!(echo(api.get(path)).await.header("user-agent"), Some(agent));
            let named = api.get(path).header("User-Agent", "mine");
            assert_eq!(echo(named).await.header("user-agent"), Some("mine"));
        }
    }
}

#[apply(server_test)]
async fn compression_is_offered_except_for_a_range() {
    let only_br = HeaderMap::from_iter([(ACCEPT_ENCODING, "br".parse().unwrap())]);
    for (api, offer) in [
        (api(), "gzip, deflate, br"),
        (sending_by(|own| own), "gzip, deflate, br"),
        (sending_by(|own| own.default_headers(only_br)), "br"),
    ] {
        for path in ["/echo", "/redirect"] {
            assert_eq!(echo(api.get(path)).await.header("accept-encoding"), Some(offer));
            let range = api.get(path).header("Range", "bytes=1-");
            assert_eq!(echo(range.clone()).await.header("accept-encoding"), Some("identity"));
            let chosen = range.header("Accept-Encoding", "gzip");
            assert_eq!(echo(chosen).await.header("accept-encoding"), Some("gzip"));
        }
    }
}

#[apply(offline_test)]
async fn a_response_may_have_a_thousand_headers() {
    let lines = |count| (0..count).map(|index| format!("x-{index}: 1\r\n")).collect::<String>();
    for count in [120, 1000] {
        assert_eq!(answered_with(&lines(count)).await.unwrap().headers().iter().len(), count);
    }
    let error = failure(ErrorKind::Network, answered_with(&lines(1001))).await;
    assert_mentions(&error, "head is too large");
}

#[apply(offline_test)]
async fn untidy_header_lines_are_read_as_a_browser_reads_them() {
    for lines in ["a: 1\r\n 2\r\n", "a : 1 2\r\n", "no colon\r\na: 1 2\r\n"] {
        let response = answered_with(lines).await.unwrap();
        assert_eq!(Vec::from_iter(response.headers()), [("a", "1 2")], "{lines:?}");
    }
}

#[apply(offline_test)]
async fn each_set_cookie_stays_apart_until_it_is_replaced() {
    let response =
        answered_with("Set-Cookie: b=1, 2\r\nz: 1\r\nSet-Cookie: a=3\r\n").await.unwrap();
    let mut headers = response.headers().clone();
    assert_eq!(Vec::from_iter(headers.get_all("Set-Cookie")), ["b=1, 2", "a=3"]);
    assert_eq!(headers.get("set-cookie"), Some("b=1, 2"));

    headers.set("Set-Cookie", "c=4").unwrap();
    assert_eq!(Vec::from_iter(&headers), [("Set-Cookie", "c=4"), ("z", "1")]);
    let mut headers = response.headers().clone();
    headers.remove("set-cookie");
    assert_eq!(Vec::from_iter(&headers), [("z", "1")]);
}
