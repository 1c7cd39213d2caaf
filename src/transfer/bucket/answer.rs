//! What the app's `sign` answers, read from either face's values.

use std::mem::take;

use super::BucketOperation::{self, *};
use super::listing::ListedPart;
use super::s3::Reply;
use crate::encoding::{Data, Shape};
use crate::{Error, ErrorKind, Result, host};

type Pairs = Vec<(String, String)>;

pub(crate) struct SignAnswer {
    pub(super) grant: Grant,
    pub(super) key: Option<String>,
}

pub(super) enum Grant {
    Signed(Box<SignedUrl>),
    /// The app's server has carried out the operation by itself.
    Done(Box<Reply>),
}

pub(crate) struct SignedUrl {
    pub(super) url: String,
    pub(super) headers: Pairs,
    /// Those of a POST policy, if it is one.
    pub(super) fields: Pairs,
}

impl SignedUrl {
    /// Where a POST policy has the bucket redirect once it has stored the file.
    pub(super) fn success_url(&self) -> Option<&str> {
        let is_it = |name: &str| {
            matches!(&*name.to_ascii_lowercase(), "success_action_redirect" | "redirect")
        };
        self.fields.iter().find(|(name, url)| is_it(name) && !url.is_empty()).map(|(_, url)| &**url)
    }
}

impl SignAnswer {
    /// The error quotes nothing of `value`, which may hold a signature.
    pub(crate) fn read<D: Data>(value: &D, operation: BucketOperation) -> Result<Self> {
        let fields = entries(value);
        let (is_object, fields) = (fields.is_some(), fields.unwrap_or_default());
        let grant = match (given(&fields, "url"), find(&fields, "result")) {
            // The AWS SDK gives `undefined` for no parts, and JSON then leaves the key out.
            (None, result)
                if operation == ListParts && is_object && result.is_none_or(D::is_null) =>
            {
                Some(Grant::Done(Reply::new(host::new_response(204, &[], &[])?)))
            }
            (None, Some(result)) => done(result, operation).map(Grant::Done),
            (url, _) => signed(url.unwrap_or(value), &fields, operation).map(Grant::Signed),
        };
        let key = given(&fields, "key").and_then(text).filter(|key| !key.is_empty());
        grant.map(|grant| Self { grant, key }).ok_or_else(|| {
            let result = match operation {
                CreateMultipartUpload => ", or { result } with the id",
                ListParts => ", or { result } with a list of { PartNumber, ETag, Size }",
                CompleteMultipartUpload | AbortMultipartUpload => ", or { result }",
                _ => "",
            };
            let message = format!(
                "For {operation:?}, `sign` must return an absolute URL, or {{ url, headers }}{result}"
            );
            Error::new(ErrorKind::Callback, message)
        })
    }
}

fn signed<D: Data>(
    url: &D,
    all: &[(String, D)],
    operation: BucketOperation,
) -> Option<Box<SignedUrl>> {
    let url = text(url).filter(|url| url.starts_with("https://") || url.starts_with("http://"))?;
    host::origin_of(&url)?;
    let (headers, fields) = (pairs(given(all, "headers"))?, pairs(given(all, "fields"))?);
    (fields.is_empty() || operation == PutObject)
        .then(|| Box::new(SignedUrl { url, headers, fields }))
}

fn done<D: Data>(result: &D, operation: BucketOperation) -> Option<Box<Reply>> {
    let json = result.json().ok()?.map(String::from).unwrap_or_default();
    let headers = [("Content-Type", "application/json")];
    let mut reply = Reply::new(host::new_response(200, &headers, json.as_bytes()).ok()?);
    match (operation, &result.shape("sign").ok()?) {
        (CreateMultipartUpload, _) => {
            reply.upload_id = result.as_text().map(String::from).filter(|id| !id.is_empty())?;
        }
        (ListParts, Shape::List(parts)) => {
            for part in parts {
                let fields = entries(part)?;
                let field = |key: &str| given(&fields, key).and_then(text).unwrap_or_default();
                reply.parts.push(ListedPart::read(&field)?);
            }
        }
        (CompleteMultipartUpload | AbortMultipartUpload, _) => {}
        _ => return None,
    }
    Some(reply)
}

fn entries<D: Data>(value: &D) -> Option<Vec<(String, D)>> {
    let Ok(Shape::Map(entries)) = &mut value.shape("sign") else { return None };
    Some(take(entries))
}

fn text(value: &impl Data) -> Option<String> {
    let Ok(Shape::Scalar(text)) = &value.shape("sign") else { return None };
    Some(text.clone().into())
}

fn pairs(object: Option<&impl Data>) -> Option<Pairs> {
    let mut pairs = Vec::new();
    for (name, value) in &object.map_or(Some(Vec::new()), entries)? {
        if !value.is_null() {
            pairs.push((name.clone(), text(value)?));
        }
    }
    Some(pairs)
}

fn find<'a, D>(fields: &'a [(String, D)], key: &str) -> Option<&'a D> {
    fields.iter().find(|(other, _)| other == key).map(|(_, value)| value)
}

/// Many servers write `null` for a field that they leave out.
fn given<'a, D: Data>(fields: &'a [(String, D)], key: &str) -> Option<&'a D> {
    find(fields, key).filter(|value| !value.is_null())
}
