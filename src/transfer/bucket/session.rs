//! One run of an upload to a bucket: how it begins or goes on, and how it ends.

use super::BucketOperation::*;
use super::listing::Listing;
use super::operations::{Operation, Operations, Outcome};
use super::part_sender::PartSender;
use super::parts::{FilePart, Layout, joined_etag};
use super::proof::EtagHabits;
use super::refusal::{Failure, Reason};
use super::{BucketOperation, BucketSettings, ObjectKey};
use crate::transfer::md5::{Md5, unquoted};
use crate::transfer::upload::{MOST_CREATIONS, ResumableUpload, USUAL_CHUNK_SIZE};
use crate::{Error, Response, Result};

pub(super) struct BucketSession<'a> {
    pub(super) bucket: &'a BucketSettings,
    pub(super) upload: &'a ResumableUpload,
    pub(super) operations: &'a Operations<'a>,
    pub(super) habits: &'a EtagHabits,
    pub(super) length: u64,
}

impl BucketSession<'_> {
    pub(super) async fn run(&self) -> Result<Response> {
        let (mut upload_id, mut creations) = (self.bucket.upload_id.clone(), 0);
        loop {
            creations += u32::from(upload_id.is_none());
            let mut sender = PartSender::new(self, upload_id.take());
            let object = match self.send(&mut sender).await {
                Ok(object) => Some(object),
                Err(failure) if failure.reason != Reason::Gone || creations == MOST_CREATIONS => {
                    return Err(failure.error);
                }
                Err(_) if creations == 0 && self.bucket.key.is_some() => self.own_object().await?,
                Err(_) => None,
            };
            let status = &self.operations.rules.status;
            let Some(mut object) = object else {
                status.confirm(0)?;
                continue;
            };
            if let Some(key) = self.operations.key() {
                object.extensions.insert(ObjectKey(key));
            }
            status.confirm(self.length)?;
            return sender.progress.finish().map(|()| object);
        }
    }

    /// The upload of an earlier call may be gone because that call completed it, unseen.
    async fn own_object(&self) -> Result<Option<Response>> {
        let Ok(head) = self.operations.glance_at_object().await else { return Ok(None) };
        let mut parts = self.new_parts();
        for part in &mut parts {
            part.stored.etag = self.md5_of(part).await?.hex();
        }
        let is_ours = joined_etag(&parts).as_deref() == Some(unquoted(&head.etag));
        Ok(is_ours.then_some(head.response))
    }

    fn new_parts(&self) -> Vec<FilePart> {
        let chunk_size = self.upload.chunk_size.map(|(bytes, _)| bytes);
        Layout::choose(self.length, chunk_size, &Listing::default()).parts()
    }

    async fn md5_of(&self, part: &FilePart) -> Result<Md5> {
        Md5::of(part.of(&self.upload.file)?.blocks()?).await
    }

    async fn send(&self, sender: &mut PartSender<'_>) -> Result<Response, Failure> {
        let chunk_size = self.upload.chunk_size.map(|(bytes, _)| bytes);
        if sender.upload_id.is_some() {
            self.operations.note_under_way();
            let stored = sender.list().await?;
            sender.parts = self.parts_that_fit(chunk_size, &stored)?;
            self.keep_stored(sender, &stored).await?;
        } else if self.length <= chunk_size.unwrap_or(USUAL_CHUNK_SIZE) {
            sender.parts = Layout::whole(self.length).parts();
        } else {
            sender.upload_id = Some(self.create().await?);
            sender.parts = self.new_parts();
        }
        sender.send_missing().await?;
        if self.bucket.verifies {
            sender.prove().await?;
        }
        match sender.object.take() {
            Some(object) => Ok(object),
            None => Ok(self.complete(sender).await?.response),
        }
    }

    /// An operation that tells the bucket of the whole file.
    pub(super) fn task_for_file(&self, operation: BucketOperation) -> Operation {
        let (mut task, mime) = (Operation::new(operation, None), self.upload.file.mime());
        task.asked.content_type = Some(mime).filter(|mime| !mime.is_empty());
        task.asked.size = Some(self.length);
        task
    }

    async fn create(&self) -> Result<String, Failure> {
        let reply = self.operations.run(self.task_for_file(CreateMultipartUpload)).await?;
        if let Some(hook) = &self.bucket.on_upload_id {
            hook(reply.upload_id.clone(), self.operations.key()).await?;
        }
        Ok(reply.upload_id)
    }

    fn parts_that_fit(&self, chunk_size: Option<u64>, stored: &Listing) -> Result<Vec<FilePart>> {
        let layout = Layout::choose(self.length, chunk_size, stored);
        let Some(number) = layout.misfit(stored) else { return Ok(layout.parts()) };
        Err(Error::usage(format!(
            "`{}` is the upload of another file, or in parts of another size: its part {number} does \
             not fit a file of {} bytes",
            self.bucket.id_option, self.length
        )))
    }

    /// Counts those of the `stored` parts that are this file's.
    async fn keep_stored(&self, sender: &mut PartSender<'_>, stored: &Listing) -> Result<()> {
        // A later part on its own may be the last of larger ones.
        let is_layout_sure = self.upload.chunk_size.is_some()
            || !stored.versions(1).is_empty()
            || stored.numbers().count() > 1;
        let mut kept = 0;
        for part in &mut sender.parts {
            let version = match stored.versions(part.number()) {
                [] => None,
                [only] if !self.bucket.verifies && is_layout_sure && only.size.is_some() => {
                    Some(only)
                }
                _ => {
                    part.md5 = Some(self.md5_of(part).await?);
                    part.proven_version(stored)
                }
            };
            if let Some(version) = version {
                part.stored = version.part.clone();
                kept += part.size();
            }
        }
        self.operations.rules.status.confirm(kept)?;
        sender.progress.add(kept)
    }

    async fn complete(&self, sender: &mut PartSender<'_>) -> Outcome {
        let has_checksums =
            |parts: &[FilePart]| parts.iter().all(|it| !it.stored.checksums.is_empty());
        let refusal = match self.join(sender).await {
            Err(failure) if failure.reason == Reason::Parts && !has_checksums(&sender.parts) => {
                failure
            }
            outcome => return outcome,
        };
        // The upload may have been created with a checksum algorithm, whose headers CORS hides.
        let stored = sender.list().await?;
        for part in &mut sender.parts {
            let same =
                stored.versions(part.number()).iter().find(|it| it.part.etag == part.stored.etag);
            same.inspect(|same| part.stored = same.part.clone());
        }
        if has_checksums(&sender.parts) { self.join(sender).await } else { Err(refusal) }
    }

    async fn join(&self, sender: &PartSender<'_>) -> Outcome {
        let mut task = Operation::new(CompleteMultipartUpload, sender.upload_id.clone());
        task.asked.parts = Some(sender.parts.iter().map(|part| part.stored.clone()).collect());
        self.operations.make_object(task, joined_etag(&sender.parts)).await
    }
}
