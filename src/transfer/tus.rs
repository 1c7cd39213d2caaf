//! The requests and answers of tus 1.0: its core, and the extensions creation and termination.

use crate::features::Origins;
use crate::platform::body::{self, Body};
use crate::{Error, ErrorKind, Headers, Request, Response, Result, host};

/// A request like `base`, in the protocol's version.
fn request(base: &Request, method: &str) -> Result<Request> {
    let mut request = base.clone();
    request.method = method.into();
    request.headers.remove("Content-Type");
    request.headers.set("Tus-Resumable", "1.0.0")?;
    Ok(request)
}

/// `base` as it may be sent to `url`. The server chose that, so another origin than the endpoint's
/// gets none of the caller's headers or cookies unless it is trusted.
pub(super) fn addressed(base: &Request, url: &str, trusted: Option<&Origins>) -> Request {
    let mut request = base.clone();
    let is_home = host::origin_of(url) == host::origin_of(&base.url);
    if !is_home && !trusted.is_some_and(|trusted| trusted.contain(url)) {
        withhold_credentials(&mut request);
    }
    request.url = url.into();
    request
}

/// Any header may be an API key.
pub(super) fn withhold_credentials(request: &mut Request) {
    request.headers = Headers::default();
    request.init.withhold_cookies();
}

pub(super) fn creation(
    base: &Request,
    length: u64,
    metadata: &[(String, String)],
) -> Result<Request> {
    let mut request = request(base, "POST")?;
    request.headers.set("Upload-Length", &length.to_string())?;
    let mut pairs = Vec::new();
    for (key, value) in metadata {
        if key.is_empty() || !key.bytes().all(|byte| byte.is_ascii_graphic() && byte != b',') {
            return Err(Error::invalid("metadata", "keyed by ASCII text without spaces or commas"));
        }
        pairs.push(format!("{key} {}", host::base64(value)?).trim_ascii_end().to_owned());
    }
    if !pairs.is_empty() {
        request.headers.set("Upload-Metadata", &pairs.join(","))?;
    }
    Ok(request)
}

pub(super) fn inquiry(upload: &Request) -> Result<Request> {
    let mut request = request(upload, "HEAD")?;
    request.init.avoid_cache();
    Ok(request)
}

pub(super) fn patch(upload: &Request, offset: u64, chunk: Body) -> Result<Request> {
    let mut request = request(upload, "PATCH")?;
    request.headers.set("Upload-Offset", &offset.to_string())?;
    request.headers.set("Content-Type", "application/offset+octet-stream")?;
    request.body = chunk;
    Ok(request)
}

pub(super) fn deletion(upload: &Request) -> Result<Request> {
    request(upload, "DELETE")
}

/// The absolute URL of the upload that `response` created.
pub(super) fn location(request: &Request, response: &Response) -> Result<String> {
    let location = required(request, response, "Location")?;
    let answered = response.url();
    host::resolve(&location, if answered.is_empty() { &request.url } else { &answered })
        .ok_or_else(|| breach(request, response, "answered with a `Location` that is no URL"))
}

/// How many bytes the server has, which can be no more than `most`.
pub(super) fn offset(request: &Request, response: &Response, most: u64) -> Result<u64> {
    let offset = whole_number(&required(request, response, "Upload-Offset")?);
    offset.filter(|offset| *offset <= most).ok_or_else(|| {
        let problem = format!("answered with an impossible `Upload-Offset`, not 0 to {most}");
        breach(request, response, &problem)
    })
}

/// The length of the whole upload.
pub(super) fn length(request: &Request, response: &Response) -> Result<u64> {
    whole_number(&required(request, response, "Upload-Length")?)
        .ok_or_else(|| breach(request, response, "answered with an impossible `Upload-Length`"))
}

/// `parse` alone would allow a sign.
fn whole_number(text: &str) -> Option<u64> {
    text.parse().ok().filter(|_| !text.starts_with('+'))
}

fn required(request: &Request, response: &Response, name: &str) -> Result<String> {
    response.header(name).ok_or_else(|| {
        let mut problem = format!("answered without `{name}`. Is it a tus server");
        if response.head.hides_headers() {
            problem += ", and does it list that header in `Access-Control-Expose-Headers`";
        }
        breach(request, response, &(problem + "?"))
    })
}

pub(super) fn breach(request: &Request, response: &Response, problem: &str) -> Error {
    let message = format!("{} {problem}", request.label());
    Error::new(ErrorKind::Decode, message).with_response(response.view())
}

/// What a status that ends an upload means.
pub(super) fn explanation(request: &Request, response: &Response) -> Option<String> {
    Some(match (response.status(), request.headers.get("Upload-Length")) {
        (404 | 405 | 501, _) if response.header("Tus-Resumable").is_none() => {
            "Is it a tus server?".into()
        }
        (412, _) => "The server does not speak tus 1.0.0".into(),
        (413, Some(length)) => match response.header("Tus-Max-Size") {
            Some(most) => format!("The server refuses the size: {length} bytes, of at most {most}"),
            None => format!("The server refuses the size: {length} bytes"),
        },
        (413, None) => {
            let size = body::size(&request.body)?;
            format!("The server refuses a chunk of {size} bytes. Set a smaller chunk size")
        }
        _ => return None,
    })
}

/// Whether the server no longer has the upload.
pub(super) fn is_gone(status: u16) -> bool {
    matches!(status, 404 | 410)
}
