//! Why an operation has failed, by S3's codes.

use super::BucketOperation;
use super::BucketOperation::HeadObject;
use crate::features::retry::PassingFailure;
use crate::{Error, Request, Response};

/// These pass, whatever their status.
const PASSING: [&str; 6] = [
    "BadDigest",
    "ConditionalRequestConflict",
    "InternalError",
    "OperationAborted",
    "RequestTimeout",
    "SlowDown",
];

/// How the codes start that a second try would meet again. Inside a 200, any other may pass.
const LASTING: [&str; 7] =
    ["Access", "Entity", "Invalid", "Malformed", "NoSuch", "Precondition", "Signature"];

pub(super) struct Failure {
    pub(super) error: Error,
    pub(super) reason: Reason,
    /// Whether an earlier attempt has failed that the bucket may have carried out.
    pub(super) was_repeated: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Reason {
    /// The bucket no longer has the upload.
    Gone,
    /// It has no object at the key.
    Absent,
    /// It has one, and was told to write over none.
    Taken,
    /// The signature may have expired on its way.
    Signature,
    /// The bytes are not those of their `Content-MD5`.
    Damaged,
    /// The list of parts may lack their checksums.
    Parts,
    Other,
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self { error, reason: Reason::Other, was_repeated: false }
    }
}

/// Only the code is quoted, since the rest of the body can repeat the signature.
pub(super) fn refusal(
    operation: BucketOperation,
    (code, message): (&str, &str),
    request: &Request,
    mut response: Response,
) -> Failure {
    let is_word = code.len() <= 64 && code.bytes().all(|byte| byte.is_ascii_alphanumeric());
    let code = if is_word && !code.is_empty() { code } else { "no code" };
    response.explain(&format!("The bucket refused {operation:?} with {code}"));
    if PASSING.contains(&code) || response.ok() && !LASTING.iter().any(|it| code.starts_with(it)) {
        response.extensions.insert(PassingFailure);
    }
    let reason = match (code, response.status()) {
        ("NoSuchUpload", _) => Reason::Gone,
        (_, 404) if operation == HeadObject => Reason::Absent,
        ("PreconditionFailed", _) | (_, 412) => Reason::Taken,
        ("ExpiredToken", _) | (_, 403) => Reason::Signature,
        // As Garage says it.
        (_, 400) if message.ends_with("Date is too old") => Reason::Signature,
        ("BadDigest", _) => Reason::Damaged,
        ("InvalidRequest" | "InvalidPart", 400) => Reason::Parts,
        _ => Reason::Other,
    };
    Failure { reason, ..Error::bad_status(&request.label(), response).into() }
}
