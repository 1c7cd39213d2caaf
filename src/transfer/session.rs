//! One run of a resumable upload: the order of its requests, and how it goes on after a failure.

use super::chunk_size::ChunkSize;
use super::recovery::Recovery;
use super::trust::withhold_credentials;
use super::tus;
use super::upload::{SendChunks, UploadUrl};
use crate::features::Meter;
use crate::model::{Activity, Observers, StatusHint};
use crate::sync::Shared;
use crate::{Error, Next, Request, Response, Result, host};

pub(super) struct Session<'a> {
    stage: &'a SendChunks,
    endpoint: Request,
    /// The endpoint's request, as it may be sent to the address of the upload.
    upload: Request,
    next: Next,
    length: u64,
    recovery: Recovery,
    chunk_size: ChunkSize,
    meter: Option<Shared<Meter>>,
    /// The upload that the caller named may be gone, and so may one of ours: but no more.
    creations_left: u32,
    /// The failing status that the server answered to the latest request, if it did.
    status: Option<u16>,
    /// That of the latest chunk, if it failed.
    failed_chunk: Option<FailedChunk>,
}

struct FailedChunk {
    start: u64,
    /// The server's answer, unless that was lost.
    refusal: Option<Error>,
}

/// What to do next.
enum Step {
    Create,
    /// Ask the server for its offset.
    Inquire,
    /// Send the chunk from this offset. An empty one asks whether the whole file is accepted.
    Patch(u64),
    End(Result<Response>),
}

impl<'a> Session<'a> {
    pub(super) fn new(
        stage: &'a SendChunks,
        mut endpoint: Request,
        next: Next,
        length: u64,
    ) -> Self {
        Self {
            stage,
            recovery: Recovery::new(&stage.policy, &mut endpoint),
            upload: endpoint.clone(),
            endpoint,
            next,
            length,
            chunk_size: ChunkSize::new(stage.upload.chunk_size.map(|(bytes, _)| bytes)),
            meter: None,
            creations_left: 2,
            status: None,
            failed_chunk: None,
        }
    }

    pub(super) async fn run(mut self) -> Result<Response> {
        let mut step = Step::Create;
        if let Some((url, option)) = &self.stage.upload.url {
            let url = host::resolve(url, &self.endpoint.url);
            self.move_to(url.ok_or_else(|| Error::invalid(option, "a URL"))?);
            step = Step::Inquire;
        }
        loop {
            self.status = None;
            let outcome = match step {
                Step::Create => self.create().await,
                Step::Inquire => self.inquire().await,
                Step::Patch(offset) => self.patch(offset).await,
                Step::End(outcome) => return outcome,
            };
            step = match outcome {
                Ok(next) => next,
                Err(error) => self.recover(step, error).await?,
            };
        }
    }

    /// The step after one that failed.
    async fn recover(&mut self, step: Step, error: Error) -> Result<Step> {
        let is_gone = |method| self.status.is_some_and(|status| tus::is_gone(method, status));
        let is_transient = self.stage.policy.rules.is_transient(&error);
        match (&step, self.status) {
            // What stands in the way of a new upload is no other request.
            (Step::Create, Some(409)) => return Err(error),
            (Step::Patch(offset), Some(status)) if *offset == self.length && status != 401 => {
                return Err(error);
            }
            (Step::Inquire, _) if is_gone("HEAD") => return self.start_over(error),
            (Step::Patch(_), _) if is_gone("PATCH") => return self.start_over(error),
            (Step::Patch(_), Some(status))
                if !is_transient
                    && !matches!(status, 401 | 413)
                    && self.chunk_size.stop_shrinking() => {}
            _ if !self.recovery.survives(&error).await? => return Err(error),
            _ => {}
        }
        match step {
            Step::Patch(start) if start < self.length => {
                // A browser that sends a cut request again is at an offset that the server has passed.
                let is_lost = error.response().is_some_and(tus::is_about_offset);
                let refusal = (self.status.is_some() && !is_lost).then_some(error);
                self.failed_chunk = Some(FailedChunk { start, refusal });
                Ok(Step::Inquire)
            }
            again => Ok(again),
        }
    }

    fn start_over(&mut self, gone: Error) -> Result<Step> {
        // A server may delete a file that it has refused, and the refusal says why.
        let refusal = self.failed_chunk.take().and_then(|chunk| chunk.refusal);
        if self.creations_left == 0 {
            return Err(refusal.unwrap_or(gone));
        }
        self.recovery.start_over();
        Ok(Step::Create)
    }

    fn move_to(&mut self, url: String) {
        self.upload = self.endpoint.clone();
        if !self.stage.trust.judge(&url, &self.endpoint.url) {
            withhold_credentials(&mut self.upload);
        }
        self.upload.url = url;
        self.meter = self.stage.on_progress.as_ref().map(Meter::new).map(Shared::new);
    }

    async fn create(&mut self) -> Result<Step> {
        let upload = &self.stage.upload;
        let request = tus::creation(&self.endpoint, self.length, &upload.all_metadata())?;
        let response = self.send(&request).await?;
        self.move_to(tus::location(&request, &response)?);
        self.creations_left = self.creations_left.saturating_sub(1);
        if let Some(hook) = &upload.on_url {
            hook(self.upload.url.clone()).await?;
        }
        self.go_on(0, response)
    }

    async fn inquire(&mut self) -> Result<Step> {
        let request = tus::inquiry(&self.upload)?;
        let response = self.send(&request).await?;
        if let Some((_, option)) = &self.stage.upload.url {
            let length = tus::length(&request, &response)?;
            if length != self.length {
                return Err(Error::usage(format!(
                    "`{option}` is an upload of another length: {length} bytes, and the file has {}",
                    self.length
                )));
            }
        }
        let offset = tus::offset(&request, &response, self.length)?;
        let Some(FailedChunk { start, refusal }) = self.failed_chunk.take() else {
            return self.go_on(offset, response);
        };
        // Any other conflict may be with a first try too.
        let is_conflict = refusal.as_ref().and_then(Error::status).is_some_and(tus::is_conflict);
        match refusal {
            Some(_) if offset == self.length && is_conflict => return Ok(Step::Patch(offset)),
            // It has every byte, and has refused the file.
            Some(refusal) if offset == self.length => return Ok(Step::End(Err(refusal))),
            _ if offset >= self.end_of_chunk(start) => {
                self.chunk_size.count_delivered(offset - start)
            }
            Some(_) if !(is_conflict && offset > start) => {}
            _ => self.chunk_size.count_cut(),
        }
        self.go_on(offset, response)
    }

    fn end_of_chunk(&self, start: u64) -> u64 {
        start.saturating_add(self.chunk_size.bytes()).min(self.length)
    }

    async fn patch(&mut self, start: u64) -> Result<Step> {
        let end = self.end_of_chunk(start);
        let chunk = self.stage.upload.file.slice(start, end).await?;
        let mut request = tus::patch(&self.upload, start, chunk)?;
        if let Some(meter) = self.meter.clone() {
            let total = Some(self.length);
            Observers::add(&mut request, move |activity| match activity {
                Activity::Sending { loaded, .. } => meter.report(start + loaded, total),
                _ => Ok(()),
            });
        }
        let response = self.send(&request).await?;
        let offset = tus::offset(&request, &response, end)?;
        if offset <= start && offset < self.length {
            let problem =
                format!("answered with an `Upload-Offset` that does not advance past {start}");
            return Err(tus::breach(&request, &response, &problem));
        }
        self.chunk_size.count_delivered(offset - start);
        self.go_on(offset, response)
    }

    fn go_on(&self, offset: u64, mut response: Response) -> Result<Step> {
        self.recovery.reached(offset);
        let is_done = offset == self.length;
        match &self.meter {
            Some(meter) if is_done => meter.finish(offset)?,
            Some(meter) => meter.report(offset, Some(self.length))?,
            None => {}
        }
        if !is_done {
            return Ok(Step::Patch(offset));
        }
        response.extensions.insert(UploadUrl(self.upload.url.clone()));
        Ok(Step::End(Ok(response)))
    }

    /// A status that is no success is an error that names this request.
    async fn send(&mut self, request: &Request) -> Result<Response> {
        let mut response = self.next.run(request.clone()).await?;
        if response.ok() {
            return Ok(response);
        }
        self.status = Some(response.status());
        if let Some(explanation) = tus::explanation(request, &response) {
            response.extensions.insert(StatusHint::Explanation(explanation));
        }
        Err(Error::bad_status(&request.label(), response))
    }
}
