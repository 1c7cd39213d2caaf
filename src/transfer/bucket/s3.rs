//! The bodies that S3 takes and gives.

use super::BucketOperation::*;
use super::answer::SignedUrl;
use super::listing::{ListedPart, checksums, part_number};
use super::refusal::{Failure, refusal};
use super::signed_request::CONTENT_MD5;
use super::{CompletedPart, SignRequest, xml};
use crate::encoding::text;
use crate::features::retry::PassingFailure;
use crate::message::text::split_at_any;
use crate::message::url;
use crate::pipeline::{BecameGet, OnlyMoved};
use crate::transfer::upload::breach;
use crate::{Request, Response, Result, host};

/// The outcome of an operation that has succeeded.
pub(crate) struct Reply {
    pub(super) response: Response,
    /// Empty if it is missing or hidden.
    pub(super) etag: String,
    pub(super) checksums: Vec<(String, String)>,
    /// Whether the request had the right `Content-MD5`.
    pub(super) was_checked: bool,
    /// Whether it is only known to have been a redirect.
    pub(super) is_unseen: bool,
    /// Of `CreateMultipartUpload`.
    pub(super) upload_id: String,
    /// Of `ListParts`.
    pub(super) parts: Vec<ListedPart>,
    /// Where its next page starts, if there is one.
    pub(super) next_marker: Option<u16>,
}

impl Reply {
    pub(super) fn new(response: Response) -> Box<Self> {
        let etag = response.header("ETag").unwrap_or_default();
        let (checksums, was_checked, is_unseen, upload_id, parts, next_marker) = Default::default();
        Box::new(Self {
            response,
            etag,
            checksums,
            was_checked,
            is_unseen,
            upload_id,
            parts,
            next_marker,
        })
    }
}

/// Those elements of an answer that matter, whichever operation it is to.
#[derive(Default)]
struct S3Document<'a> {
    root: &'a str,
    is_whole: bool,
    code: &'a str,
    message: &'a str,
    upload_id: &'a str,
    parts: Vec<ListedPart>,
    has_bad_part: bool,
    is_truncated: bool,
    next_marker: &'a str,
}

impl<'a> S3Document<'a> {
    fn read(xml: &'a str) -> Self {
        let (mut document, mut part) = (Self::default(), Vec::new());
        for (name, text) in xml::tags(xml) {
            document.is_whole = name.strip_prefix('/') == Some(document.root);
            match name {
                _ if document.root.is_empty() => document.root = name,
                "Code" => document.code = text,
                "Message" => document.message = text,
                "UploadId" => document.upload_id = text,
                "IsTruncated" => document.is_truncated = text == "true",
                "NextPartNumberMarker" => document.next_marker = text,
                "Part" => part.clear(),
                "/Part" => {
                    let text = |wanted: &str| part.iter().find(|(name, _)| *name == wanted);
                    match ListedPart::read(&|name| xml::unescape(text(name).map_or("", |it| it.1)))
                    {
                        Some(part) => document.parts.push(part),
                        None => document.has_bad_part = true,
                    }
                    part.clear();
                }
                _ => part.push((name, text)),
            }
        }
        document
    }
}

/// S3 may send its status before it knows the outcome, so the body decides too.
pub(super) fn read(
    asked: &SignRequest,
    signed: &SignedUrl,
    request: &Request,
    mut response: Response,
) -> Result<Box<Reply>, Failure> {
    if let Some(reply) = signed.success_url().and_then(|url| success_redirect(url, &response)) {
        return Ok(reply?);
    }
    let (operation, xml) = (asked.operation, String::from(text::of(&response)?));
    let document = S3Document::read(&xml);
    if !response.ok() || document.root == "Error" {
        return Err(refusal(operation, (document.code, document.message), request, response));
    }
    let root = match operation {
        CreateMultipartUpload => Some("InitiateMultipartUploadResult"),
        ListParts => Some("ListPartsResult"),
        CompleteMultipartUpload => Some("CompleteMultipartUploadResult"),
        _ => None,
    };
    let marker = asked.part_number_marker.unwrap_or_default();
    let next_marker = part_number(document.next_marker).filter(|next| *next > marker);
    let problem = if is_page(&response, &xml, document.root) {
        "a page. Is it a bucket?"
    } else if asked.md5.is_some() && may_answer_get(&response, &xml, document.root) {
        "a redirect to something else, such as a sign-in page"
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
        let mut reply = Reply::new(response);
        reply.checksums = checksums(&|algorithm| {
            let name = format!("x-amz-checksum-{algorithm}");
            let sent = request.headers.get(&name).map(String::from);
            reply.response.header(&name).or(sent).unwrap_or_default()
        });
        reply.was_checked =
            asked.md5.is_some() && request.headers.get(CONTENT_MD5) == asked.md5.as_deref();
        // An object that takes no second write cannot be sent again to find that out.
        if operation == PutObject
            && request.headers.get("If-None-Match").is_some()
            && hides_md5(&reply.response)
        {
            reply.etag.clear();
        }
        reply.next_marker = next_marker.filter(|_| document.is_truncated);
        (reply.upload_id, reply.parts) = (xml::unescape(document.upload_id), document.parts);
        return Ok(reply);
    };
    Err(breach(request, &response, &format!("answered {operation:?} with {problem}")).into())
}

/// Whether the bucket says that it encrypts in a way under which an `ETag` is no MD5.
fn hides_md5(response: &Response) -> bool {
    let encryption = |suffix| response.header(format!("x-amz-server-side-encryption{suffix}"));
    encryption("").is_some_and(|it| it.starts_with("aws:kms"))
        || encryption("-customer-algorithm").is_some()
}

/// GCS calls its empty answers HTML, and its XML too.
fn is_page(response: &Response, body: &str, root: &str) -> bool {
    let is_s3s = body.is_empty() || root.ends_with("Result") || root == "PostResponse";
    root.eq_ignore_ascii_case("html") || response.media_type.mentions("html") && !is_s3s
}

/// A browser does not tell whether a redirect has kept the method, but a bucket's answer to a write
/// has no body of another kind.
fn may_answer_get(response: &Response, body: &str, root: &str) -> bool {
    let is_unknown = response.redirected() && !response.extensions.contains::<OnlyMoved>();
    response.extensions.contains::<BecameGet>()
        || is_unknown && !body.is_empty() && root != "PostResponse"
}

/// The bucket adds the object's `etag` to the query of a POST policy's `success_url`.
fn success_redirect(success_url: &str, response: &Response) -> Option<Result<Box<Reply>>> {
    let is_unseen = response.status() == 0;
    let is_asked_for = |location: &String| {
        let address = |url| host::resolve(split_at_any(url, b"?#").0, url::NO_PAGE);
        address(location) == address(success_url)
    };
    let location = response.location().filter(is_asked_for).or(is_unseen.then(String::new))?;
    let etag = url::pairs(&location).filter_map(|pair| pair.strip_prefix("etag=")).last();
    let etag = String::from_utf8(url::decoded(etag.unwrap_or_default())).unwrap_or_default();
    Some(host::new_response(204, &[], &[]).map(|response| {
        let mut reply = Reply::new(response);
        (reply.etag, reply.is_unseen) = (etag, is_unseen);
        reply
    }))
}

/// The body of `CompleteMultipartUpload`.
pub(super) fn completion(parts: &[CompletedPart]) -> String {
    let mut xml = String::from("<CompleteMultipartUpload>");
    for CompletedPart { part_number, etag, checksums } in parts {
        xml += &format!("<Part><PartNumber>{part_number}</PartNumber>");
        xml::push_element(&mut xml, "ETag", etag);
        checksums.iter().for_each(|(name, value)| xml::push_element(&mut xml, name, value));
        xml += "</Part>";
    }
    xml + "</CompleteMultipartUpload>"
}
