//! Carries out one operation on a bucket: has it signed, sends it, and tries again after a failure.

use super::BucketOperation::*;
use super::answer::{Grant, SignAnswer, SignedUrl};
use super::progress::PartProgress;
use super::proof::Habit;
use super::refusal::{Failure, Reason};
use super::s3::Reply;
use super::signed_request::CONTENT_MD5;
use super::{BucketCall, BucketOperation, SendToBucket, SignRequest, Signer, s3, signed_request};
use crate::features::concurrency::Perishable;
use crate::features::idle_timeout::{SLOW_ANSWER_FACTOR, SlowAnswer};
use crate::features::retry::{NoRetry, PassingFailure};
use crate::host::File;
use crate::message::TimeLimit;
use crate::pipeline::within;
use crate::sync::{Lock, Shared};
use crate::transfer::md5::unquoted;
use crate::transfer::upload::UploadRules;
use crate::{BoxFuture, Error, ErrorKind, Next, Request, Response, Result, host};

pub(super) type Outcome = Result<Box<Reply>, Failure>;

/// The bytes that an operation sends.
pub(super) struct PartBody {
    pub(super) file: File,
    pub(super) progress: Shared<PartProgress>,
    /// Whether an earlier copy may have been damaged.
    pub(super) is_doubtful: bool,
}

pub(super) struct Operation {
    pub(super) asked: SignRequest,
    pub(super) content: Option<PartBody>,
}

impl Operation {
    pub(super) fn new(operation: BucketOperation, upload_id: Option<String>) -> Self {
        Self { asked: SignRequest::new(operation, upload_id), content: None }
    }
}

pub(super) struct Operations<'a> {
    stage: &'a SendToBucket,
    pub(super) rules: &'a UploadRules,
    /// The call's own request, which is never sent itself.
    pub(super) pattern: Request,
    next: Next,
    seen: Lock<Seen>,
}

#[derive(Default)]
struct Seen {
    /// Each operation counts its own failures, so that one outage is one failure however many parts
    /// it cuts. That count starts again when any of them succeeds.
    successes: u64,
    is_under_way: bool,
    /// Whether any of the file has got through, so that CORS is not at fault.
    has_delivered: bool,
    /// That of the latest signed URL.
    origin: String,
    key: Option<String>,
}

impl<'a> Operations<'a> {
    pub(super) fn new(stage: &'a SendToBucket, pattern: Request, next: Next) -> Self {
        let operations = Self { stage, rules: &stage.rules, pattern, next, seen: Lock::default() };
        operations.seen.with(|seen| seen.key.clone_from(&stage.call.bucket.key));
        operations
    }

    pub(super) fn key(&self) -> Option<String> {
        self.seen.with(|seen| seen.key.clone())
    }

    pub(super) fn note_under_way(&self) {
        self.seen.with(|seen| seen.is_under_way = true);
    }

    pub(super) fn origin(&self) -> String {
        self.seen.with(|seen| seen.origin.clone())
    }

    pub(super) fn run(&self, task: Operation) -> BoxFuture<'_, Outcome> {
        Box::pin(async move {
            let mut pattern = self.pattern.clone();
            let recovery = self.rules.recovery(&mut pattern);
            let (mut was_signed_afresh, mut was_repeated, mut damages) = (false, false, 0);
            loop {
                let failure = match self.attempt(&task, &pattern).await {
                    Ok(reply) => {
                        self.seen.with(|seen| seen.successes += 1);
                        self.rules.status.note_answer()?;
                        return Ok(reply);
                    }
                    Err(failure) => Failure { was_repeated, ..failure },
                };
                was_signed_afresh = failure.reason == Reason::Signature && !was_signed_afresh;
                if was_signed_afresh {
                    continue;
                }
                let (successes, is_under_way) =
                    self.seen.with(|it| (it.successes, it.is_under_way));
                recovery.reached(successes);
                if is_under_way {
                    recovery.note_under_way();
                }
                // Damage is no outage, and waiting would not end it.
                damages += u32::from(failure.reason == Reason::Damaged);
                if failure.reason == Reason::Gone || damages > self.rules.policy.rules.retries() {
                    return Err(failure);
                }
                match recovery.survives(&failure.error).await {
                    Ok(true) => was_repeated = true,
                    Ok(false) => return Err(failure),
                    Err(error) => return Err(error.into()),
                }
                // The silence that led here may have been the bucket's work on the whole file.
                if task.asked.operation == CompleteMultipartUpload {
                    pattern.extensions.insert(SlowAnswer);
                }
            }
        })
    }

    /// Runs an operation that makes the object, which should get `etag`. An attempt whose answer was
    /// lost may have done that, and the next then finds the upload gone or the key taken.
    pub(super) async fn make_object(&self, task: Operation, etag: Option<String>) -> Outcome {
        let failure = match self.run(task).await {
            Ok(reply) if reply.is_unseen => return self.look_behind_redirect(reply).await,
            Ok(reply) => return Ok(reply),
            Err(failure) => failure,
        };
        // So may an earlier call, and a browser can send a cut request again without a word.
        let bucket = &self.stage.call.bucket;
        let may_be_done = failure.was_repeated
            || bucket.upload_id.is_some()
            || bucket.key.is_some()
            || host::page_origin().is_some();
        if !may_be_done || !matches!(failure.reason, Reason::Gone | Reason::Taken) {
            return Err(failure);
        }
        let is_ours = |head: &Reply| etag.as_deref() == Some(unquoted(&head.etag));
        match self.run(Operation::new(HeadObject, None)).await {
            Ok(head) if is_ours(&head) => Ok(head),
            _ if failure.reason == Reason::Taken => Err(failure),
            _ => {
                let message = "The outcome is unknown: CompleteMultipartUpload met NoSuchUpload, and \
                               HeadObject does not show the `ETag` that these parts give";
                Err(failure.error.with_message(message.into()).into())
            }
        }
    }

    /// A browser hides where a redirect leads, so the object is asked for, if that is allowed.
    async fn look_behind_redirect(&self, redirect: Box<Reply>) -> Outcome {
        match self.glance_at_object().await {
            Err(failure) if failure.reason != Reason::Absent => Ok(redirect),
            outcome => outcome,
        }
    }

    /// Asks only once, since neither `sign` nor the CORS rule need allow it.
    pub(super) async fn glance_at_object(&self) -> Outcome {
        let mut pattern = self.pattern.clone();
        pattern.extensions.insert(NoRetry);
        self.attempt(&Operation::new(HeadObject, None), &pattern).await
    }

    async fn attempt(
        &self,
        Operation { asked, content }: &Operation,
        pattern: &Request,
    ) -> Outcome {
        let _turn = self.stage.turns.take().await;
        let answer = self.sign(asked.clone(), pattern).await;
        let SignAnswer { grant, key } =
            answer.map_err(|error| self.failure_to_sign(asked, error))?;
        if let Some(key) = key
            && self.seen.with(|seen| seen.key.replace(key.clone())).as_ref() != Some(&key)
            && let Some(hook) = &self.stage.call.bucket.on_key
        {
            hook(key, None).await?;
        }
        let signed = match grant {
            Grant::Signed(signed) => signed,
            Grant::Done(reply) => return Ok(reply),
        };
        let origin = host::origin_of(&signed.url).unwrap_or_default();
        let offers_md5 = content.as_ref().is_some_and(|content| content.is_doubtful)
            || self.stage.habits.has(&origin, Habit::TakesMd5);
        self.seen.with(|seen| seen.origin = origin);
        let request = signed_request::make(pattern, &self.rules.trust, asked, &signed, content)?;
        if let Some(md5) = asked.md5.as_ref().filter(|_| offers_md5 && signed.fields.is_empty())
            && request.headers.get(CONTENT_MD5).is_none()
        {
            let mut offer = request.clone();
            offer.headers.set(CONTENT_MD5, md5)?;
            // Neither the signature nor the CORS rule need allow that header.
            match self.send(asked, &signed, offer).await {
                Err(it) if it.reason == Reason::Signature || may_be_cors(&it.error, &request) => {}
                outcome => return outcome,
            }
        }
        self.send(asked, &signed, request).await
    }

    async fn sign(&self, mut asked: SignRequest, pattern: &Request) -> Result<SignAnswer> {
        let BucketCall { bucket, upload } = &*self.stage.call;
        asked.key = self.key();
        asked.metadata = upload.as_ref().map(|it| it.metadata.clone()).unwrap_or_default();
        // A back end may join the parts by itself.
        let factor = if asked.parts.is_some() { SLOW_ANSWER_FACTOR } else { 1 };
        let mut signing = match &bucket.sign {
            Signer::Hook(hook) => hook(asked),
            Signer::Endpoint(endpoint) => return endpoint.ask(&asked, pattern, &self.next).await,
        };
        // Its own request may hang on a dead link like any other, or may only be waiting for a slot.
        let Some(limit) = self.stage.silence else { return signing.await };
        let limit = TimeLimit { duration: limit.duration.saturating_mul(factor), ..limit };
        loop {
            match within(limit.duration, &mut signing).await {
                Some(answer) => return answer,
                None if self.stage.turns.is_crowded() => {}
                None => return Err(limit.exceeded_by("`sign`")),
            }
        }
    }

    /// A server that lists or completes by itself says with a 404 that the upload is gone.
    fn failure_to_sign(&self, asked: &SignRequest, error: Error) -> Failure {
        let is_gone = matches!(asked.operation, ListParts | CompleteMultipartUpload)
            && self.rules.policy.rules.cause_of(&error).status() == Some(404);
        Failure { reason: if is_gone { Reason::Gone } else { Reason::Other }, ..error.into() }
    }

    async fn send(&self, asked: &SignRequest, signed: &SignedUrl, mut request: Request) -> Outcome {
        let has_waited = Perishable::default();
        request.extensions.insert(has_waited.clone());
        let read = |mut response: Response| {
            // Its signature may have expired in the queue.
            if has_waited.0.take().is_some() && response.status() == 403 {
                response.extensions.insert(PassingFailure);
            }
            s3::read(asked, signed, &request, response)
        };
        let outcome = match self.next.run(request.clone()).await {
            Ok(response) => read(response),
            Err(error) => Err(self.with_cors_hint(error, &request).into()),
        };
        let summary = self.next.call.summary_of(&request.method, &request.url);
        let reply =
            outcome.map_err(|it| Failure { error: it.error.with_request(Some(summary)), ..it })?;
        self.seen.with(|seen| {
            seen.is_under_way = true;
            seen.has_delivered |= asked.md5.is_some();
        });
        Ok(reply)
    }

    fn with_cors_hint(&self, error: Error, request: &Request) -> Error {
        if !may_be_cors(&error, request) || self.seen.with(|seen| seen.has_delivered) {
            return error;
        }
        error.with_message(format!(
            "{} failed on the network, or the bucket has no CORS rule for it. See the manual: \
             docs/buckets.md#cors",
            request.label()
        ))
    }
}

/// A browser gives one error for a refusal by CORS and for a broken link.
fn may_be_cors(error: &Error, request: &Request) -> bool {
    error.kind() == ErrorKind::Network
        && host::page_origin().is_some()
        && !host::is_page_origin(&request.url)
}
