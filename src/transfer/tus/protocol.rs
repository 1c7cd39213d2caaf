//! The requests and answers of tus 1.0: its core, and the extensions creation and termination.

use crate::host::body::{self, RequestBody};
use crate::message::text::{find, split_at_any, trim_end, trim_start};
use crate::transfer::upload::breach;
use crate::{Error, Request, Response, Result, host};

pub(super) const VERSION_HEADER: &str = "Tus-Resumable";
pub(super) const CONFLICTS: [u16; 2] = [409, 423];

/// A request like `base`, in the protocol's version.
fn request(base: &Request, method: &str) -> Result<Request> {
    let mut request = base.clone();
    request.method = method.into();
    request.headers.remove("Content-Type");
    request.headers.set(VERSION_HEADER, "1.0.0")?;
    Ok(request)
}

pub(super) fn creation(
    base: &Request,
    length: u64,
    metadata: &[(String, String)],
) -> Result<Request> {
    let mut request = request(base, "POST")?;
    request.headers.set("Upload-Length", &format!("{length}"))?;
    if !metadata.is_empty() {
        request.headers.set("Upload-Metadata", &Metadata::write(metadata)?)?;
    }
    Ok(request)
}

/// That of an upload, as the answer to a `HEAD` shows it.
pub(super) struct Metadata(Option<String>);

impl Metadata {
    pub(super) fn write(metadata: &[(String, String)]) -> Result<String> {
        let mut pairs = String::new();
        for (key, value) in metadata {
            if key.is_empty() || !key.bytes().all(|byte| byte.is_ascii_graphic() && byte != b',') {
                return Err(Error::invalid(
                    "metadata",
                    "keyed by ASCII text without spaces or commas",
                ));
            }
            pairs += format!(",{key} {}", host::base64(value.as_bytes())?).trim_ascii_end();
        }
        Ok(trim_start(&pairs, b",").into())
    }

    pub(super) fn of(head: &Response) -> Self {
        Self(head.header("Upload-Metadata").filter(|pairs| !pairs.is_empty()))
    }

    pub(super) fn is_shown(&self) -> bool {
        self.0.is_some()
    }

    /// The value of `key`, in base64 without its padding.
    pub(super) fn get(&self, key: &str) -> Option<&str> {
        let pairs = self.0.as_ref()?.split(',');
        let mut pairs = pairs.map(|pair| split_at_any(pair.trim_ascii(), b" "));
        Some(trim_end(pairs.find(|(other, _)| *other == key)?.1.trim_ascii(), b"="))
    }

    /// Whether `key` has `value`, if it is there.
    pub(super) fn has(&self, key: &str, value: &str) -> Result<Option<bool>> {
        let encoded = host::base64(value.as_bytes())?;
        Ok(self.get(key).map(|stored| stored == trim_end(&encoded, b"=")))
    }
}

pub(super) fn inquiry(upload: &Request) -> Result<Request> {
    let mut request = request(upload, "HEAD")?;
    request.init.avoid_cache();
    Ok(request)
}

pub(super) fn patch(upload: &Request, offset: u64, chunk: RequestBody) -> Result<Request> {
    let mut request = request(upload, "PATCH")?;
    request.headers.set("Upload-Offset", &format!("{offset}"))?;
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

/// What a status that ends an upload means.
pub(super) fn explanation(request: &Request, response: &Response) -> Option<String> {
    Some(match (response.status(), request.headers.get("Upload-Length")) {
        (404 | 405 | 501, _) if response.header(VERSION_HEADER).is_none() => {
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

/// Whether the server no longer has the upload. Only to a `HEAD` may it say so with a 403.
pub(super) fn is_gone(method: &str, status: u16) -> bool {
    matches!((method, status), (_, 404 | 410) | ("HEAD", 403))
}

/// Whether a 409 blames the request's offset, in the words of tusd or of `@tus/server`. It then says
/// nothing of the file.
pub(super) fn is_about_offset(response: &Response) -> bool {
    let short = response.buffer().filter(|body| response.status() == 409 && body.len() < 1024);
    let text = short.and_then(|body| body.to_vec().ok()).unwrap_or_default();
    ["mismatched offset", "Upload-Offset conflict"].iter().any(|words| find(&text, words).is_some())
}

/// Whether another request holds the upload, or has moved its offset.
pub(super) fn is_conflict(status: u16) -> bool {
    CONFLICTS.contains(&status)
}
