//! Sends the parts of one upload, or a whole file as its only part, and learns their `ETag`s.

use futures_util::future::select_all;

use super::BucketOperation::*;
use super::listing::{Listing, MOST_PARTS};
use super::operations::{Operation, PartBody};
use super::parts::FilePart;
use super::progress::{FileProgress, PartProgress};
use super::refusal::Failure;
use super::s3::Reply;
use super::session::BucketSession;
use crate::sync::Shared;
use crate::transfer::md5::Md5;
use crate::{BoxFuture, Error, ErrorKind, Response};

pub(super) struct PartSender<'a> {
    pub(super) session: &'a BucketSession<'a>,
    /// Without one, the only part goes as a `PutObject`.
    pub(super) upload_id: Option<String>,
    pub(super) parts: Vec<FilePart>,
    pub(super) progress: Shared<FileProgress>,
    /// The answer to that `PutObject`.
    pub(super) object: Option<Response>,
}

/// Why a part is sent.
#[derive(Clone, Copy, PartialEq)]
enum Occasion {
    Missing,
    Doubtful,
}

impl<'a> PartSender<'a> {
    pub(super) fn new(session: &'a BucketSession<'a>, upload_id: Option<String>) -> Self {
        let progress = FileProgress::new(session.operations.rules, session.length);
        Self { session, upload_id, parts: Vec::new(), progress, object: None }
    }

    pub(super) async fn list(&self) -> Result<Listing, Failure> {
        let (mut stored, mut entries, mut marker) = (Listing::default(), 0, None);
        loop {
            let mut task = Operation::new(ListParts, self.upload_id.clone());
            task.asked.part_number_marker = marker;
            let reply = self.session.operations.run(task).await?;
            (entries, marker) = (entries + reply.parts.len(), reply.next_marker);
            reply.parts.into_iter().for_each(|version| stored.add(version));
            // A part that is left out is only sent again.
            if marker.is_none() || entries > 2 * usize::from(MOST_PARTS) {
                return Ok(stored);
            }
        }
    }

    pub(super) fn send_missing(&mut self) -> impl Future<Output = Result<(), Failure>> {
        self.send(&FilePart::lacks_etag, Occasion::Missing)
    }

    pub(super) fn send_again(
        &mut self,
        is_doubtful: &(dyn Fn(&FilePart) -> bool + Sync),
    ) -> impl Future<Output = Result<(), Failure>> {
        self.send(is_doubtful, Occasion::Doubtful)
    }

    async fn send(
        &mut self,
        is_due: &(dyn Fn(&FilePart) -> bool + Sync),
        occasion: Occasion,
    ) -> Result<(), Failure> {
        let Self { session, upload_id, parts, progress, object } = self;
        let mut due = parts.iter_mut().filter(|part| is_due(part));
        let mut in_flight: Vec<BoxFuture<_>> = Vec::new();
        loop {
            while in_flight.len() < session.bucket.parallel()
                && let Some(part) = due.next()
            {
                // Its bytes have been counted once already.
                let size = if occasion == Occasion::Missing { part.size() } else { 0 };
                let progress = PartProgress::new(progress, size);
                in_flight.push(Box::pin(send_part(session, upload_id, part, progress, occasion)));
            }
            if in_flight.is_empty() {
                break;
            }
            let outcome;
            (outcome, _, in_flight) = select_all(in_flight).await;
            // A failure aborts the others.
            *object = Some(outcome?).filter(|_| upload_id.is_none());
        }
        drop(in_flight);
        self.learn_hidden_etags().await
    }

    /// CORS may hide them from all but the list.
    async fn learn_hidden_etags(&mut self) -> Result<(), Failure> {
        if self.upload_id.is_none() || !self.parts.iter().any(FilePart::lacks_etag) {
            return Ok(());
        }
        let stored = self.list().await?;
        for part in self.parts.iter_mut().filter(|part| part.lacks_etag()) {
            let any = stored.versions(part.number()).iter().rfind(|it| it.fits(&part.range));
            let Some(version) = part.proven_version(&stored).or(any) else {
                let message = format!("The bucket gives no `ETag` for part {}", part.number());
                return Err(Error::new(ErrorKind::Decode, message).into());
            };
            part.stored = version.part.clone();
        }
        Ok(())
    }
}

async fn send_part(
    session: &BucketSession<'_>,
    upload_id: &Option<String>,
    part: &mut FilePart,
    progress: Shared<PartProgress>,
    occasion: Occasion,
) -> Result<Response, Failure> {
    let file = part.of(&session.upload.file)?;
    let md5 = *part.md5.insert(Md5::of(file.blocks_before_sending()?).await?);
    let mut task = session.task_for_file(PutObject);
    if upload_id.is_some() {
        task = Operation::new(UploadPart, upload_id.clone());
        (task.asked.part_number, task.asked.size) = (Some(part.number()), Some(part.size()));
    }
    task.asked.md5 = Some(md5.base64()?);
    let is_doubtful = occasion == Occasion::Doubtful;
    task.content = Some(PartBody { file, progress: progress.clone(), is_doubtful });
    let Reply { response, etag, checksums, was_checked, .. } = *match upload_id {
        Some(_) => session.operations.run(task).await?,
        None => session.operations.make_object(task, Some(md5.hex())).await?,
    };
    (part.stored.etag, part.stored.checksums, part.was_checked) = (etag, checksums, was_checked);
    progress.finish()?;
    Ok(response)
}
