//! The bytes of a multipart form. A server's parser would hide how its names were escaped.

use far_fetch::Part;
use hyper::Version;

use super::tls_server::TlsServer;
use crate::support::*;

#[apply(offline_test)]
async fn only_quotes_and_line_breaks_are_escaped_in_names() {
    let name = "a\\b\\\\\"\n%é;";
    let request = TlsServer::start(Version::HTTP_11).await.api().post("/echo");
    let file = Part::bytes("1").file_name(name).mime("Text/CSV; a=b");
    let sent = request.part(name, file).part(name, Part::text("2")).text().await.unwrap();
    let boundary = sent.lines().next().unwrap();
    assert_eq!(
        Vec::from_iter(sent.split("\r\n")),
        [
            boundary,
            r#"Content-Disposition: form-data; name="a\b\\%22%0D%0A%é;"; filename="a\b\\%22%0A%é;""#,
            "Content-Type: text/csv; a=b",
            "",
            "1",
            boundary,
            r#"Content-Disposition: form-data; name="a\b\\%22%0D%0A%é;""#,
            "",
            "2",
            &format!("{boundary}--"),
            "",
        ]
    );
}

#[apply(server_test)]
async fn the_type_of_a_part_cannot_add_a_header() {
    let part = Part::bytes("1").mime("text/plain\r\nx-added: 1");
    assert_mentions(&failure(ErrorKind::Usage, api().post("/echo").part("f", part)).await, "mime");
}
