//! Uploads to a bucket that speaks S3, by URLs that the app's server signs.

mod answer;
mod operations;
mod parts;
mod progress;
mod s3;
mod session;
mod sign;
mod xml;

use std::future::ready;

pub(crate) use answer::Answer;
pub use sign::{BucketOperation, CompletedPart, SignRequest};

use self::operations::{Operations, Task};
use self::s3::{Failure, Reason};
use self::session::Session;
use super::upload::{CreationHook, ResumableUpload, UploadRules, make_pattern};
use crate::features::most_in_flight;
use crate::model::SizeLimit;
use crate::pipeline::{Assembly, Feature, Place, Settings, Stage};
use crate::sync::{Shared, hook};
use crate::{BoxFuture, Error, Next, Request, Response, Result};

const USUAL_PARALLEL: u32 = 4;

/// A list of 10,000 parts takes about 3 MB.
const LARGEST_ANSWER: SizeLimit = SizeLimit { bytes: 8 << 20, option: "limit for a bucket's XML" };

pub(crate) type Signer = hook!(Fn(&SignRequest) -> BoxFuture<'static, Result<Answer>>);

#[derive(Clone)]
pub(crate) struct Bucket {
    pub(crate) sign: Signer,
    /// An upload to continue, or to delete.
    pub(crate) upload_id: Option<String>,
    /// What the face calls that option.
    pub(crate) id_option: &'static str,
    pub(crate) on_upload_id: Option<CreationHook>,
    pub(crate) parallel: Option<u32>,
}

pub(crate) struct BucketCall {
    pub(crate) bucket: Bucket,
    /// Without one, the call deletes the bucket's upload.
    pub(crate) upload: Option<ResumableUpload>,
}

impl Feature for BucketCall {
    fn install(self: Shared<Self>, settings: &Settings, call: &mut Assembly) -> Result<()> {
        match &self.upload {
            Some(upload) if upload.is_for_tus() => {
                return Err(Error::usage(
                    "`metadata` and upload URLs are for tus, and not for a bucket",
                ));
            }
            Some(upload) => upload.install(settings, call)?,
            None if self.bucket.upload_id.is_none() => {
                return Err(Error::invalid(self.bucket.id_option, "given to cancel an upload"));
            }
            // The stage lets a 404 through only if the upload is gone already.
            None => call.status_check = Some(Shared::new(|_| Box::pin(ready(Ok(true))))),
        }
        // More parts than slots would only let their signatures grow old in the queue.
        let slots = most_in_flight(settings);
        let parallel = self.bucket.parallel.unwrap_or(USUAL_PARALLEL).min(slots) as usize;
        if parallel == 0 {
            return Err(Error::invalid("parallel", "at least 1"));
        }
        call.reader.read_all();
        if call.reader.limit.bytes > LARGEST_ANSWER.bytes {
            call.reader.limit = LARGEST_ANSWER;
        }
        let rules = UploadRules::new(settings, &call.request.url, &[])?;
        call.add(Place::Transfer, Shared::new(SendToBucket { call: self, rules, parallel }));
        Ok(())
    }
}

struct SendToBucket {
    call: Shared<BucketCall>,
    rules: UploadRules,
    parallel: usize,
}

impl Stage for SendToBucket {
    async fn handle(&self, request: Request, next: Next) -> Result<Response> {
        let BucketCall { bucket, upload } = &*self.call;
        let mut operations = Operations::new(&bucket.sign, &self.rules, request, next);
        if let Some(upload) = upload {
            make_pattern(&mut operations.pattern)?;
            let length = upload.file.length().await?;
            return Session::new(bucket, upload, &operations, length).run(self.parallel).await;
        }
        let task = Task::new(BucketOperation::AbortMultipartUpload, bucket.upload_id.clone());
        match operations.start(task).await.1 {
            Ok(reply) => Ok(reply.response),
            Err(Failure { error, reason }) => {
                let gone = error.response().filter(|_| reason == Reason::Gone);
                gone.map(Response::view).ok_or(error)
            }
        }
    }
}
