//! Uploads to a bucket that speaks S3, by URLs that the app's server signs.

mod answer;
mod endpoint;
mod listing;
mod operations;
mod part_sender;
mod parts;
mod progress;
mod proof;
mod refusal;
mod s3;
mod session;
mod sign;
mod signed_request;
mod xml;

use std::future::ready;

use self::operations::{Operation, Operations};
use self::proof::EtagHabits;
use self::refusal::{Failure, Reason};
use self::session::BucketSession;
use super::upload::{KeepHook, ResumableUpload, UploadRules, make_pattern};
use crate::features::concurrency::Turns;
use crate::message::{SizeLimit, TimeLimit};
use crate::pipeline::{Assembly, Feature, Place, Settings, Stage};
use crate::sync::{Shared, hook};
use crate::{BoxFuture, Error, Next, Request, Response, Result};

pub(crate) use answer::SignAnswer;
pub(crate) use endpoint::SigningEndpoint;
pub use sign::{BucketOperation, CompletedPart, SignRequest};

const USUAL_PARALLEL: u32 = 4;

/// A list of 10,000 parts takes about 3 MB.
const LARGEST_ANSWER: SizeLimit = SizeLimit { bytes: 8 << 20, option: "limit for a bucket's XML" };

#[derive(Clone)]
pub(crate) enum Signer {
    Hook(hook!(Fn(SignRequest) -> BoxFuture<'static, Result<SignAnswer>>)),
    /// It is at the call's URL.
    Endpoint(SigningEndpoint),
}

/// The extension of the response that ends an upload whose key is known.
pub(crate) struct ObjectKey(pub(crate) String);

#[derive(Clone)]
pub(crate) struct BucketSettings {
    pub(crate) sign: Signer,
    /// An upload to continue, or to delete.
    pub(crate) upload_id: Option<String>,
    /// What the face calls that option.
    pub(crate) id_option: &'static str,
    pub(crate) on_upload_id: Option<KeepHook>,
    /// That of an earlier call.
    pub(crate) key: Option<String>,
    pub(crate) on_key: Option<KeepHook>,
    pub(crate) parallel: Option<u32>,
    /// Whether its `ETag`s are compared with the file.
    pub(crate) verifies: bool,
}

impl BucketSettings {
    fn parallel(&self) -> usize {
        self.parallel.unwrap_or(USUAL_PARALLEL) as usize
    }
}

pub(crate) struct BucketCall {
    pub(crate) bucket: BucketSettings,
    /// Without one, the call deletes the bucket's upload.
    pub(crate) upload: Option<ResumableUpload>,
}

impl Feature for BucketCall {
    fn install(self: Shared<Self>, settings: &Settings, call: &mut Assembly) -> Result<()> {
        let mut silence = None;
        match &self.upload {
            Some(upload) if upload.is_for_tus() => {
                return Err(Error::usage("Upload URLs are for tus, and not for a bucket"));
            }
            Some(upload) => silence = upload.install(settings, call)?,
            None if self.bucket.upload_id.is_none() => {
                return Err(Error::invalid(self.bucket.id_option, "given to cancel an upload"));
            }
            // The stage lets a 404 through only if the upload is gone already.
            None => call.status_check = Some(Shared::new(|_| Box::pin(ready(Ok(true))))),
        }
        if self.bucket.parallel() == 0 {
            return Err(Error::invalid("parallel", "at least 1"));
        }
        call.reader.read_all();
        if call.reader.limit.bytes > LARGEST_ANSWER.bytes {
            call.reader.limit = LARGEST_ANSWER;
        }
        let rules = UploadRules::new(self.upload.as_ref(), settings, &call.request.url, &[])?;
        let (turns, habits) = (Turns::of(settings)?, EtagHabits::of(settings)?);
        let stage = SendToBucket { call: self, rules, turns, habits, silence };
        call.add(Place::Transfer, Shared::new(stage));
        Ok(())
    }
}

struct SendToBucket {
    call: Shared<BucketCall>,
    rules: UploadRules,
    turns: Turns,
    habits: EtagHabits,
    /// The limit for `sign`.
    silence: Option<TimeLimit>,
}

impl Stage for SendToBucket {
    async fn handle(&self, request: Request, next: Next) -> Result<Response> {
        let BucketCall { bucket, upload } = &*self.call;
        let mut operations = Operations::new(self, request, next);
        if let Some(upload) = upload {
            make_pattern(&mut operations.pattern)?;
            let length = upload.file.length().await?;
            let (operations, habits) = (&operations, &self.habits);
            return BucketSession { bucket, upload, operations, habits, length }.run().await;
        }
        let task = Operation::new(BucketOperation::AbortMultipartUpload, bucket.upload_id.clone());
        match operations.run(task).await {
            Ok(reply) => Ok(reply.response),
            Err(Failure { error, reason, .. }) => {
                let gone = error.response().filter(|_| reason == Reason::Gone);
                gone.map(Response::view).ok_or(error)
            }
        }
    }
}
