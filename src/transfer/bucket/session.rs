//! One run of an upload to a bucket: how it begins or goes on, and how it ends.

use super::Bucket;
use super::BucketOperation::{self, *};
use super::delivery::Delivery;
use super::listing::Listing;
use super::operations::{Operations, Outcome, Task};
use super::parts::{Layout, Part, joined_etag};
use super::proof::EtagHabits;
use super::refusal::{Failure, Reason};
use crate::transfer::md5::Md5;
use crate::transfer::upload::{MOST_CREATIONS, ResumableUpload, USUAL_CHUNK_SIZE};
use crate::{Error, Response, Result};

pub(super) struct Session<'a> {
    pub(super) bucket: &'a Bucket,
    pub(super) upload: &'a ResumableUpload,
    pub(super) operations: &'a Operations<'a>,
    pub(super) habits: &'a EtagHabits,
    pub(super) length: u64,
}

impl Session<'_> {
    pub(super) async fn run(&self) -> Result<Response> {
        let (mut upload_id, mut creations) = (self.bucket.upload_id.clone(), 0);
        loop {
            creations += u32::from(upload_id.is_none());
            let mut delivery = Delivery::new(self, upload_id.take());
            match self.send(&mut delivery).await {
                Ok(response) => return delivery.progress.finish().map(|()| response),
                Err(failure) if failure.reason == Reason::Gone && creations < MOST_CREATIONS => {}
                Err(failure) => return Err(failure.error),
            }
        }
    }

    async fn send(&self, delivery: &mut Delivery<'_>) -> Result<Response, Failure> {
        let chunk_size = self.upload.chunk_size.map(|(bytes, _)| bytes);
        if delivery.upload_id.is_some() {
            self.operations.note_under_way();
            let stored = delivery.list().await?;
            delivery.parts = self.parts_that_fit(chunk_size, &stored)?;
            self.keep_stored(delivery, &stored).await?;
        } else if self.length <= chunk_size.unwrap_or(USUAL_CHUNK_SIZE) {
            delivery.parts = Layout::whole(self.length).parts();
        } else {
            delivery.upload_id = Some(self.create().await?);
            delivery.parts = Layout::choose(self.length, chunk_size, &Listing::default()).parts();
        }
        delivery.send_missing().await?;
        if self.bucket.verifies {
            delivery.prove().await?;
        }
        match delivery.object.take() {
            Some(object) => Ok(object),
            None => Ok(self.complete(delivery).await?.response),
        }
    }

    /// An operation that tells the bucket of the whole file.
    pub(super) fn task_for_file(&self, operation: BucketOperation) -> Task {
        let (mut task, mime) = (Task::new(operation, None), self.upload.file.mime());
        task.asked.content_type = Some(mime).filter(|mime| !mime.is_empty());
        task.asked.size = Some(self.length);
        task
    }

    async fn create(&self) -> Result<String, Failure> {
        let reply = self.operations.run(self.task_for_file(CreateMultipartUpload)).await?;
        if let Some(hook) = &self.bucket.on_upload_id {
            hook(reply.upload_id.clone()).await?;
        }
        Ok(reply.upload_id)
    }

    fn parts_that_fit(&self, chunk_size: Option<u64>, stored: &Listing) -> Result<Vec<Part>> {
        let layout = Layout::choose(self.length, chunk_size, stored);
        let Some(number) = layout.misfit(stored) else { return Ok(layout.parts()) };
        Err(Error::usage(format!(
            "`{}` is the upload of another file, or in parts of another size: its part {number} does \
             not fit a file of {} bytes",
            self.bucket.id_option, self.length
        )))
    }

    /// Counts those of the `stored` parts that are this file's.
    async fn keep_stored(&self, delivery: &mut Delivery<'_>, stored: &Listing) -> Result<()> {
        // A later part on its own may be the last of larger ones.
        let is_layout_sure = self.upload.chunk_size.is_some()
            || !stored.versions(1).is_empty()
            || stored.numbers().count() > 1;
        let mut kept = 0;
        for part in &mut delivery.parts {
            let version = match stored.versions(part.number()) {
                [] => None,
                [only] if !self.bucket.verifies && is_layout_sure && only.size.is_some() => {
                    Some(only)
                }
                _ => {
                    part.md5 = Some(Md5::of(part.of(&self.upload.file)?.blocks()?).await?);
                    part.proven_version(stored)
                }
            };
            if let Some(version) = version {
                part.stored = version.part.clone();
                kept += part.size();
            }
        }
        delivery.progress.add(kept)
    }

    async fn complete(&self, delivery: &mut Delivery<'_>) -> Outcome {
        let has_checksums = |parts: &[Part]| parts.iter().all(|it| !it.stored.checksums.is_empty());
        let refusal = match self.join(delivery).await {
            Err(failure) if failure.reason == Reason::Parts && !has_checksums(&delivery.parts) => {
                failure
            }
            outcome => return outcome,
        };
        // The upload may have been created with a checksum algorithm, whose headers CORS hides.
        let stored = delivery.list().await?;
        for part in &mut delivery.parts {
            let same =
                stored.versions(part.number()).iter().find(|it| it.part.etag == part.stored.etag);
            same.inspect(|same| part.stored = same.part.clone());
        }
        if has_checksums(&delivery.parts) { self.join(delivery).await } else { Err(refusal) }
    }

    async fn join(&self, delivery: &Delivery<'_>) -> Outcome {
        let mut task = Task::new(CompleteMultipartUpload, delivery.upload_id.clone());
        task.asked.parts = Some(delivery.parts.iter().map(|part| part.stored.clone()).collect());
        self.operations.make_object(task, joined_etag(&delivery.parts)).await
    }
}
