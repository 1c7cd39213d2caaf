//! Carries out one operation on a bucket: has it signed, sends it, and tries again after a failure.

use std::ops::Range;

use super::BucketOperation::{self, *};
use super::answer::{Answer, SignedUrl};
use super::progress::PartProgress;
use super::s3::{self, Failure, Reason, Reply};
use super::{SignRequest, Signer};
use crate::features::Presigned;
use crate::host::{self, File, Form};
use crate::model::{Activity, Observers};
use crate::platform::body;
use crate::sync::{Lock, Shared};
use crate::transfer::recovery::Recovery;
use crate::transfer::trust::withhold_credentials;
use crate::transfer::upload::UploadRules;
use crate::{BoxFuture, Error, ErrorKind, Next, Request, Result};

const CONTENT_TYPE: &str = "Content-Type";

type Outcome = Result<Box<Reply>, Failure>;

/// The bytes that an operation sends.
pub(super) struct Content {
    pub(super) file: File,
    pub(super) range: Range<u64>,
    pub(super) progress: Shared<PartProgress>,
}

pub(super) struct Task {
    pub(super) asked: SignRequest,
    pub(super) content: Option<Content>,
    /// Whether an attempt has failed that the bucket may have carried out.
    pub(super) was_repeated: bool,
}

impl Task {
    pub(super) fn new(operation: BucketOperation, upload_id: Option<String>) -> Box<Self> {
        Box::new(Self {
            asked: SignRequest::new(operation, upload_id),
            content: None,
            was_repeated: false,
        })
    }
}

pub(super) struct Operations<'a> {
    sign: &'a Signer,
    pub(super) rules: &'a UploadRules,
    /// The call's own request, which is never sent itself.
    pub(super) pattern: Request,
    next: Next,
    /// Each operation counts its own failures, so that one outage is one failure however many parts
    /// it cuts. That count starts again when any of them succeeds.
    successes: Lock<u64>,
}

impl<'a> Operations<'a> {
    pub(super) fn new(
        sign: &'a Signer,
        rules: &'a UploadRules,
        pattern: Request,
        next: Next,
    ) -> Self {
        Self { sign, rules, pattern, next, successes: Lock::default() }
    }

    /// The task comes back with its outcome.
    pub(super) fn start(&self, mut task: Box<Task>) -> BoxFuture<'_, (Box<Task>, Outcome)> {
        let mut pattern = self.pattern.clone();
        let recovery = Recovery::new(&self.rules.policy, &mut pattern);
        Box::pin(async move {
            let mut was_signed_afresh = false;
            loop {
                let mut failure = match self.attempt(&task, &pattern).await {
                    Ok(reply) => {
                        self.successes.with(|count| *count += 1);
                        return (task, Ok(reply));
                    }
                    Err(failure) => failure,
                };
                was_signed_afresh = failure.reason == Reason::Signature && !was_signed_afresh;
                if was_signed_afresh {
                    continue;
                }
                recovery.reached(self.successes.with(|count| *count));
                if failure.reason != Reason::Gone {
                    match recovery.survives(&failure.error).await {
                        Ok(true) => {
                            task.was_repeated = true;
                            continue;
                        }
                        Ok(false) => {}
                        Err(error) => failure.error = error,
                    }
                }
                return (task, Err(failure));
            }
        })
    }

    async fn attempt(&self, Task { asked, content, .. }: &Task, pattern: &Request) -> Outcome {
        let signed = match (self.sign)(asked).await {
            Ok(Answer::Signed(signed)) => signed,
            Ok(Answer::Done(reply)) => return Ok(reply),
            Err(error) => return Err(self.failure_to_sign(asked, error)),
        };
        let mut request = pattern.clone();
        self.address(&mut request, asked, &signed)?;
        if let Some(Content { file, range, progress }) = content {
            let slice = file.range(range.start, range.end)?;
            request.body = match &*signed.fields {
                [] => slice,
                fields => policy_form(fields, &file.with_content(slice))?,
            };
            let progress = progress.clone();
            Observers::add(&mut request, move |activity| match activity {
                Activity::Sending { loaded, .. } => progress.reach(loaded),
                _ => Ok(()),
            });
        }
        let marker = asked.part_number_marker.unwrap_or_default();
        let outcome = match self.next.run(request.clone()).await {
            Ok(response) => s3::read(asked.operation, marker, &request, response),
            Err(error) => Err(with_cors_hint(error, &request).into()),
        };
        outcome.map_err(|Failure { error, reason }| Failure {
            error: error
                .with_request(Some(self.next.call.summary_of(&request.method, &request.url))),
            reason,
        })
    }

    /// A server that lists or completes by itself says with a 404 that the upload is gone.
    fn failure_to_sign(&self, asked: &SignRequest, error: Error) -> Failure {
        let is_gone = matches!(asked.operation, ListParts | CompleteMultipartUpload)
            && self.rules.policy.rules.cause_of(&error).status() == Some(404);
        Failure { error, reason: if is_gone { Reason::Gone } else { Reason::Other } }
    }

    /// Gives `request` all but the bytes of the file.
    fn address(
        &self,
        request: &mut Request,
        asked: &SignRequest,
        signed: &SignedUrl,
    ) -> Result<()> {
        let SignedUrl { url, headers, fields } = signed;
        let is_form = !fields.is_empty();
        if !self.rules.trust.trusts_signed(url) {
            withhold_credentials(request);
        } else if is_form || url.split('&').any(is_signature) {
            // The one exception to the trust in an origin.
            request.headers.remove("Authorization");
            request.extensions.insert(Presigned);
        }
        request.url.clone_from(url);
        request.method = if is_form { "POST".into() } else { asked.method.clone() };
        request.headers.remove(CONTENT_TYPE);
        if let Some(parts) = &asked.parts {
            request.headers.set(CONTENT_TYPE, "application/xml")?;
            request.body = body::from_text(s3::completion(parts).as_str().into());
        } else if let Some(mime) = asked.content_type.as_ref().filter(|_| !is_form) {
            request.headers.set(CONTENT_TYPE, mime)?;
        } else if request.is_get_or_head() {
            request.init.avoid_cache();
        }
        headers.iter().try_for_each(|(name, value)| request.headers.set(name, value))
    }
}

/// As `X-Amz-Signature=..` and `X-Goog-Signature=..` are.
fn is_signature(pair: &str) -> bool {
    pair.split_once('=').is_some_and(|(name, _)| name.ends_with("Signature"))
}

/// S3 ignores any field after the file.
fn policy_form(fields: &[(String, String)], file: &File) -> Result<body::Body> {
    let mut form = Form::multipart()?;
    for (name, value) in fields {
        form.add_text(name, &value.as_str().into())?;
    }
    form.add_file("file", file)?;
    Ok(form.into_body())
}

/// A browser gives one error for a refusal by CORS and for a broken link.
fn with_cors_hint(error: Error, request: &Request) -> Error {
    if error.kind() != ErrorKind::Network
        || host::page_origin().is_none()
        || host::is_page_origin(&request.url)
    {
        return error;
    }
    error.with_message(format!(
        "{} failed on the network, or the bucket has no CORS rule for it. See the manual: \
         docs/buckets.md#cors",
        request.label()
    ))
}
