//! The bodies that S3 takes and gives.

use super::BucketOperation::{self, *};
use super::{CompletedPart, xml};
use crate::encoding::text;
use crate::features::PassingFailure;
use crate::transfer::upload::breach;
use crate::{Error, Request, Response};

pub(super) const MOST_PARTS: u16 = 10_000;

/// Far above that of any service, so that no list can fill the memory.
const LONGEST_ETAG: usize = 1024;

/// The outcome of an operation that has succeeded.
pub(crate) struct Reply {
    pub(super) response: Response,
    /// Of `CreateMultipartUpload`.
    pub(super) upload_id: String,
    /// Of `ListParts`.
    pub(super) parts: Vec<ListedPart>,
    /// Where its next page starts, if there is one.
    pub(super) next_marker: Option<u16>,
}

impl Reply {
    pub(super) fn new(response: Response) -> Box<Self> {
        Box::new(Self { response, upload_id: String::new(), parts: Vec::new(), next_marker: None })
    }
}

pub(super) struct ListedPart {
    pub(super) number: u16,
    pub(super) etag: String,
    pub(super) size: u64,
}

impl ListedPart {
    pub(super) fn new(number: &str, etag: String, size: &str) -> Option<Self> {
        let part = Self { number: part_number(number)?, size: size.parse().ok()?, etag };
        (1..=LONGEST_ETAG).contains(&part.etag.len()).then_some(part)
    }
}

fn part_number(text: &str) -> Option<u16> {
    let number: u64 = text.parse().ok()?;
    (1..=MOST_PARTS.into()).contains(&number).then_some(number as u16)
}

pub(super) struct Failure {
    pub(super) error: Error,
    pub(super) reason: Reason,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Reason {
    /// The bucket no longer has the upload.
    Gone,
    /// The signature may have expired on its way.
    Signature,
    Other,
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self { error, reason: Reason::Other }
    }
}

/// Those elements of an answer that matter, whichever operation it is to.
#[derive(Default)]
struct Document<'a> {
    root: &'a str,
    is_whole: bool,
    code: &'a str,
    upload_id: &'a str,
    parts: Vec<ListedPart>,
    has_bad_part: bool,
    is_truncated: bool,
    next_marker: &'a str,
}

impl<'a> Document<'a> {
    fn read(xml: &'a str) -> Self {
        let (mut document, mut part) = (Self::default(), ["", "", ""]);
        for (name, text) in xml::tags(xml) {
            document.is_whole = name.strip_prefix('/') == Some(document.root);
            match name {
                _ if document.root.is_empty() => document.root = name,
                "Code" => document.code = text,
                "UploadId" => document.upload_id = text,
                "IsTruncated" => document.is_truncated = text == "true",
                "NextPartNumberMarker" => document.next_marker = text,
                "PartNumber" => part[0] = text,
                "ETag" => part[1] = text,
                "Size" => part[2] = text,
                "/Part" => {
                    let [number, etag, size] = std::mem::take(&mut part);
                    match ListedPart::new(number, xml::unescape(etag), size) {
                        Some(part) => document.parts.push(part),
                        None => document.has_bad_part = true,
                    }
                }
                _ => {}
            }
        }
        document
    }
}

/// S3 may send its status before it knows the outcome, so the body decides too. `marker` is that of
/// the request, or 0.
pub(super) fn read(
    operation: BucketOperation,
    marker: u16,
    request: &Request,
    mut response: Response,
) -> Result<Box<Reply>, Failure> {
    let xml = String::from(text::of(&response, false)?);
    let document = Document::read(&xml);
    if !response.ok() || document.root == "Error" {
        return Err(refusal(operation, document.code, request, response));
    }
    let root = match operation {
        CreateMultipartUpload => Some("InitiateMultipartUploadResult"),
        ListParts => Some("ListPartsResult"),
        CompleteMultipartUpload => Some("CompleteMultipartUploadResult"),
        _ => None,
    };
    let next_marker = part_number(document.next_marker).filter(|next| *next > marker);
    let problem = if document.root == "html" {
        "a page. Is it a bucket?"
    } else if root.is_some_and(|root| root != document.root || !document.is_whole) {
        response.extensions.insert(PassingFailure);
        "XML that is cut short, or is not S3's"
    } else if operation == CreateMultipartUpload && document.upload_id.is_empty() {
        "no `UploadId`"
    } else if document.has_bad_part {
        "an impossible `Part`"
    } else if document.is_truncated && next_marker.is_none() {
        "a page that does not advance. Does `sign` pass on `partNumberMarker`?"
    } else {
        let next_marker = next_marker.filter(|_| document.is_truncated);
        let upload_id = xml::unescape(document.upload_id);
        return Ok(Box::new(Reply { response, upload_id, parts: document.parts, next_marker }));
    };
    Err(breach(request, &response, &format!("answered {operation:?} with {problem}")).into())
}

/// Only the code is quoted, since the rest of the body can repeat the signature.
fn refusal(
    operation: BucketOperation,
    code: &str,
    request: &Request,
    mut response: Response,
) -> Failure {
    let is_word = code.len() <= 64 && code.bytes().all(|byte| byte.is_ascii_alphanumeric());
    let code = if is_word && !code.is_empty() { code } else { "no code" };
    let explanation = format!("The bucket refused {operation:?} with {code}");
    response.explain(&explanation);
    if matches!(code, "SlowDown" | "RequestTimeout" | "InternalError") {
        response.extensions.insert(PassingFailure);
    }
    let reason = match (code, response.status()) {
        ("NoSuchUpload", _) => Reason::Gone,
        ("ExpiredToken", _) | (_, 403) => Reason::Signature,
        _ => Reason::Other,
    };
    Failure { error: Error::bad_status(&request.label(), response), reason }
}

/// The body of `CompleteMultipartUpload`.
pub(super) fn completion(parts: &[CompletedPart]) -> String {
    let mut xml = String::from("<CompleteMultipartUpload>");
    for CompletedPart { part_number, etag } in parts {
        xml += &format!("<Part><PartNumber>{part_number}</PartNumber><ETag>");
        xml::push_escaped(&mut xml, etag);
        xml += "</ETag></Part>";
    }
    xml + "</CompleteMultipartUpload>"
}

/// Whether the answer to `HeadObject` shows an object that was joined from that many parts. S3 ends
/// the `ETag` of such an object with their number.
pub(super) fn shows_object(head: &Response, length: u64, parts: u16) -> bool {
    let etag = head.header("ETag").unwrap_or_default();
    head.header("Content-Length") == Some(format!("{length}"))
        && etag.strip_suffix('"').unwrap_or(&etag).ends_with(&format!("-{parts}"))
}
