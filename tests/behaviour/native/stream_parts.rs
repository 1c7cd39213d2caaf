//! What only a server can do with a stream: state its length, and put it in a form.

use far_fetch::Part;

use crate::support::*;

#[apply(server_test)]
async fn a_length_is_sent_where_it_is_known() {
    let put = || api().put("/echo");
    for (request, length) in [
        (put().body_stream(chunks(["a", "b"])), None),
        (put().body_stream_with_length(chunks(["a", "b"]), 2), Some("2")),
        (put().body_stream(chunks(["a", "b"])).header("Content-Length", "2"), Some("2")),
    ] {
        let seen = echo(request).await;
        assert_eq!((seen.header("content-length"), seen.body.as_deref()), (length, Some("ab")));
    }
}

#[apply(server_test)]
async fn a_form_takes_streams_and_has_a_length_if_they_all_do() {
    let known = || Part::stream_with_length(chunks(["a", "b"]), 2).file_name("a.txt");
    let seen = echo(api().post("/echo").part("a", known()).part("b", known())).await;
    assert_eq!(seen.form(), ["a=a.txt:ab", "b=a.txt:ab"]);
    assert!(seen.header("content-length").is_some());

    let seen =
        echo(api().post("/echo").part("a", Part::stream(chunks(["c"]))).part("b", known())).await;
    assert_eq!(seen.form(), ["a=blob:c", "b=a.txt:ab"]);
    assert_eq!(seen.header("content-length"), None);
}

#[apply(server_test)]
async fn the_server_never_gets_the_end_of_a_body_that_is_wrong() {
    for (case, length) in [("body", 2), ("body", 9), ("header", 2), ("part", 2), ("part", 9)] {
        let (scenario, (writer, stream)) = (Scenario::echoing().await, pipe());
        let request = api().put(scenario.path());
        let call = spawn(match case {
            "body" => request.body_stream_with_length(stream, length),
            "header" => request.body_stream(stream).header("Content-Length", length.to_string()),
            _ => request.part("f", Part::stream_with_length(stream, length)),
        });
        ["a", "b"].into_iter().try_for_each(|text| writer.unbounded_send(Ok(text))).unwrap();
        until("the request", async || scenario.count().await == 1).await;
        pause().await;
        writer.unbounded_send(Ok("c")).unwrap();
        drop(writer);
        assert_mentions(&failure(ErrorKind::Usage, call).await, "than its stated");
        scenario.is_closed(0).await;
    }
}

#[apply(server_test)]
async fn a_length_that_is_no_number_or_too_large_is_a_mistake() {
    let huge = || Part::stream_with_length(chunks([]), u64::MAX);
    for (request, words) in [
        (
            api().put("/echo").body_stream(chunks([])).header("Content-Length", "x"),
            "Content-Length",
        ),
        (api().put("/echo").part("a", huge()).part("b", huge()), "too large"),
    ] {
        assert_mentions(&failure(ErrorKind::Usage, request).await, words);
    }
}

#[apply(server_test)]
async fn only_a_redirect_that_drops_the_body_is_followed() {
    let post = async |status: u16| {
        let scenario =
            Scenario::new(json!([{ "status": status, "headers": { "Location": "/echo" } }]));
        api().post(scenario.await.path()).body_stream(chunks(["a"]))
    };
    assert_eq!(echo(post(303).await).await.method, "GET");
    assert_mentions(&failure(ErrorKind::Network, post(307).await).await, "cannot be sent again");
}

#[cfg(not(feature = "send"))]
#[apply(server_test)]
async fn a_stream_need_not_be_send() {
    use futures_util::TryStreamExt;

    let suffix = std::rc::Rc::new("!");
    let stream = chunks(["a"]).map_ok(move |text| format!("{text}{suffix}"));
    assert_eq!(echo(api().put("/echo").body_stream(stream)).await.body.unwrap(), "a!");
}
