//! Forms made of parts.

use far_fetch::Part;

use crate::support::*;

#[apply(server_test)]
async fn parts_follow_the_fields_under_the_names_given() {
    let table = Part::bytes("a,b").file_name("ü.csv").mime("text/csv");
    let request = api().post("/echo").part("table[0]", table).part("note", Part::text("é"));
    let seen = echo(request.data(&json!({ "id": u64::MAX, "nested": { "b": 1 } }))).await;
    assert_eq!(
        seen.form(),
        ["id=18446744073709551615", r#"nested={"b":1}"#, "table[0]=ü.csv:a,b", "note=é"]
    );
    assert_eq!(seen.parts[2].media_type.as_deref(), Some("text/csv"));
}

#[apply(server_test)]
async fn bytes_with_no_name_or_type_get_those_that_a_browser_gives() {
    let seen = echo(api().post("/echo").part("f", Part::bytes("1"))).await;
    assert_eq!(seen.form(), ["f=blob:1"]);
    assert_eq!(seen.parts[0].media_type.as_deref(), Some("application/octet-stream"));
}

#[apply(server_test)]
async fn names_are_escaped_and_line_breaks_normalized_as_a_browser_does() {
    let file = Part::bytes("a\nb").file_name("x\"\r\ny.txt");
    let seen = echo(api().post("/echo").part("a\"b c", file).part("é", Part::text("a\nb"))).await;
    assert_eq!(seen.form(), ["a%22b c=x%22%0D%0Ay.txt:a\nb", "é=a\r\nb"]);
}

#[apply(server_test)]
async fn a_configured_content_type_does_not_hide_the_boundary() {
    let api = builder().header("Content-Type", "application/json").build().unwrap();
    assert_eq!(echo(api.post("/echo").part("a", Part::text("1"))).await.form(), ["a=1"]);
}

#[apply(server_test)]
async fn a_body_beside_a_file_is_refused_in_either_order() {
    let scenario = Scenario::echoing().await;
    let post = || api().post(scenario.path());
    for request in [
        post().body_text("lost").text_file("f", "a.txt", "1"),
        post().text_file("f", "a.txt", "1").body_text("lost"),
        post().body_bytes([1]).part("a", Part::text("1")),
        post().body_json(&1).part("a", Part::text("1")),
    ] {
        assert_mentions(&failure(ErrorKind::Usage, request).await, "body");
    }
    assert_eq!(scenario.count().await, 0);
}
