//! One run of a resumable upload: the order of its requests, and how it goes on after a failure.

use std::ops::ControlFlow::{self, Break, Continue};

use super::chunk_size::ChunkSize;
use super::identity::Identity;
use super::protocol as tus;
use crate::features::idle_timeout::SlowAnswer;
use crate::features::progress::Meter;
use crate::host::body::RequestBody;
use crate::message::text::split_at_any;
use crate::pipeline::{Activity, Observers};
use crate::sync::Shared;
use crate::transfer::recovery::Recovery;
use crate::transfer::trust::withhold_credentials;
use crate::transfer::upload::{MOST_CREATIONS, ResumableUpload, UploadRules, breach};
use crate::{Error, Next, Request, Response, Result, host};

/// A server may store only the start of a chunk. But a `fetch` that cannot send a file sends `{}` or
/// `[object File]`, which would pass for that.
const LONGEST_STAND_IN: u64 = 16;

/// The extension of the response that ends an upload.
pub(crate) struct UploadUrl(pub(crate) String);

pub(super) struct TusSession<'a> {
    options: &'a ResumableUpload,
    rules: &'a UploadRules,
    endpoint: Request,
    /// The endpoint's request, as it may be sent to the address of the upload.
    upload: Request,
    /// Whether that lacks any of its headers or cookies.
    has_withheld: bool,
    next: Next,
    length: u64,
    identity: Identity<'a>,
    recovery: Recovery,
    chunk_size: ChunkSize,
    meter: Option<Shared<Meter>>,
    creations_left: u32,
    /// The failing status that the server answered to the latest request, if it did.
    status: Option<u16>,
    /// Whether this run has sent the file's last byte to the upload.
    has_sent_end: bool,
    /// That of the latest chunk, if it failed.
    failed_chunk: Option<FailedChunk>,
}

struct FailedChunk {
    start: u64,
    /// The server's answer, unless that was lost.
    refusal: Option<Error>,
}

/// What to do next.
#[derive(Clone, Copy)]
enum TusStep {
    Create,
    /// Ask whether the upload that the caller named is this file's, and for its offset.
    Recognise,
    /// Ask the server for its offset.
    Inquire,
    /// Send the chunk from this offset. An empty one asks whether the whole file is accepted.
    Patch(u64),
}

/// The next step, or the outcome of the upload.
type Then = ControlFlow<Result<Response>, TusStep>;

impl<'a> TusSession<'a> {
    pub(super) fn new(
        options: &'a ResumableUpload,
        rules: &'a UploadRules,
        mut endpoint: Request,
        next: Next,
        length: u64,
    ) -> Self {
        Self {
            options,
            rules,
            recovery: rules.recovery(&mut endpoint),
            upload: endpoint.clone(),
            has_withheld: false,
            endpoint,
            next,
            length,
            identity: Identity::new(options),
            chunk_size: ChunkSize::new(options.chunk_size.map(|(bytes, _)| bytes)),
            meter: None,
            creations_left: MOST_CREATIONS,
            status: None,
            has_sent_end: false,
            failed_chunk: None,
        }
    }

    pub(super) async fn run(&mut self) -> Result<Response> {
        let mut step = TusStep::Create;
        if let Some((url, option)) = &self.options.url {
            let url = host::resolve(url, &self.endpoint.url);
            self.move_to(url.ok_or_else(|| Error::invalid(option, "a URL"))?);
            self.recovery.note_under_way();
            step = TusStep::Recognise;
        }
        loop {
            self.status = None;
            step = match self.take(step).await {
                Ok(Continue(next)) => next,
                Ok(Break(outcome)) => return outcome,
                Err(error) => self.recover(step, error).await?,
            };
        }
    }

    async fn take(&mut self, step: TusStep) -> Result<Then> {
        let request = match step {
            TusStep::Create => {
                let metadata = self.identity.metadata().await?;
                tus::creation(&self.endpoint, self.length, &metadata)?
            }
            TusStep::Recognise | TusStep::Inquire => tus::inquiry(&self.upload)?,
            TusStep::Patch(start) => {
                let chunk = self.options.file.slice(start, self.end_of_chunk(start)).await?;
                self.has_sent_end |= self.end_of_chunk(start) == self.length;
                self.patch(start, chunk)?
            }
        };
        let response = self.next.run(request.clone()).await?;
        if !response.ok() {
            return Err(self.refusal(&request, response));
        }
        match step {
            TusStep::Create => {
                self.move_to(tus::location(&request, &response)?);
                self.creations_left = self.creations_left.saturating_sub(1);
                self.recovery.note_under_way();
                if let Some(hook) = &self.options.on_url {
                    hook(self.address_to_keep(response.head.hides_headers()).await?, None).await?;
                }
                self.go_on(0, response)
            }
            TusStep::Recognise => {
                // A complete one may have been refused, or lost by its store.
                let is_unfinished = tus::length(&request, &response)? == self.length
                    && tus::offset(&request, &response, self.length)? < self.length;
                match is_unfinished && self.identity.fits(&self.upload.url, &response).await? {
                    true => self.after_inquiry(&request, response),
                    false => Ok(Continue(TusStep::Create)),
                }
            }
            TusStep::Inquire => self.after_inquiry(&request, response),
            TusStep::Patch(start) => self.after_patch(start, &request, response),
        }
    }

    /// The step after one that failed.
    async fn recover(&mut self, step: TusStep, error: Error) -> Result<TusStep> {
        let is_gone = |method| self.status.is_some_and(|status| tus::is_gone(method, status));
        let is_transient = self.rules.policy.rules.is_transient(&error);
        match (step, self.status) {
            // What stands in the way of a new upload is no other request.
            (TusStep::Create, Some(409)) => return Err(error),
            (TusStep::Patch(offset), Some(status)) if offset == self.length && status != 401 => {
                return Err(error);
            }
            (TusStep::Recognise | TusStep::Inquire, _) if is_gone("HEAD") => {
                return self.start_over(error);
            }
            (TusStep::Patch(_), _) if is_gone("PATCH") => return self.start_over(error),
            (TusStep::Patch(_), Some(status))
                if !is_transient
                    && !matches!(status, 401 | 413)
                    && self.chunk_size.stop_shrinking() => {}
            _ if !self.recovery.survives(&error).await? => return Err(error),
            _ => {}
        }
        match step {
            TusStep::Patch(start) if start < self.length => {
                // A browser that sends a cut request again is at an offset that the server has passed.
                let is_lost = error.response().is_some_and(tus::is_about_offset);
                let refusal = (self.status.is_some() && !is_lost).then_some(error);
                self.failed_chunk = Some(FailedChunk { start, refusal });
                Ok(TusStep::Inquire)
            }
            again => Ok(again),
        }
    }

    fn start_over(&mut self, gone: Error) -> Result<TusStep> {
        // A server may delete a file that it has refused, and the refusal says why.
        let refusal = self.failed_chunk.take().and_then(|chunk| chunk.refusal);
        if self.creations_left == 0 {
            return Err(refusal.unwrap_or(gone));
        }
        self.recovery.start_over();
        Ok(TusStep::Create)
    }

    fn move_to(&mut self, url: String) {
        self.upload = self.endpoint.clone();
        self.has_withheld = !self.rules.trust.judge(&url, &self.endpoint.url)
            && withhold_credentials(&mut self.upload);
        (self.upload.url, self.has_sent_end) = (url, false);
        self.meter = self.rules.meter();
    }

    /// Where CORS `hides_headers`, it may hide the digest from whoever continues the upload.
    async fn address_to_keep(&mut self, hides_headers: bool) -> Result<String> {
        if !hides_headers {
            return Ok(self.upload.url.clone());
        }
        let head = self.next.run(tus::inquiry(&self.upload)?).await.ok();
        self.identity.address(&self.upload.url, head.as_ref()).await
    }

    fn after_inquiry(&mut self, request: &Request, response: Response) -> Result<Then> {
        let offset = tus::offset(request, &response, self.length)?;
        let failed_chunk = self.failed_chunk.take();
        if offset == self.length {
            return Ok(match failed_chunk.and_then(|chunk| chunk.refusal) {
                // As tusd and `@tus/server` say of an upload that their store on S3 has lost.
                _ if !self.has_sent_end => {
                    let lost = breach(request, &response, "claims bytes that were never sent");
                    self.start_over(lost).map_or_else(|error| Break(Err(error)), Continue)
                }
                // It has every byte, and has refused the file.
                Some(refusal) => Break(Err(refusal)),
                None => Continue(TusStep::Patch(offset)),
            });
        }
        if let Some(FailedChunk { start, refusal }) = failed_chunk {
            // Any other conflict may be with a first try too.
            let status = refusal.as_ref().and_then(Error::status);
            if offset >= self.end_of_chunk(start) {
                self.chunk_size.count_delivered(offset - start);
            } else if refusal.is_none() || status.is_some_and(tus::is_conflict) && offset > start {
                self.chunk_size.count_cut();
            }
        }
        self.go_on(offset, response)
    }

    fn end_of_chunk(&self, start: u64) -> u64 {
        start.saturating_add(self.chunk_size.bytes()).min(self.length)
    }

    fn patch(&self, start: u64, chunk: RequestBody) -> Result<Request> {
        let mut request = tus::patch(&self.upload, start, chunk)?;
        // The silence that led here may have been the server's work on the whole file.
        if start == self.length {
            request.extensions.insert(SlowAnswer);
        }
        if let Some(meter) = self.meter.clone() {
            let total = Some(self.length);
            Observers::add(&mut request, move |activity| match activity {
                Activity::Sending { loaded, .. } => meter.report(start + loaded, total),
                _ => Ok(()),
            });
        }
        Ok(request)
    }

    fn after_patch(&mut self, start: u64, request: &Request, response: Response) -> Result<Then> {
        let offset = tus::offset(request, &response, self.end_of_chunk(start))?;
        if offset <= start && offset < self.length {
            let problem =
                format!("answered with an `Upload-Offset` that does not advance past {start}");
            return Err(breach(request, &response, &problem));
        }
        if offset - start < LONGEST_STAND_IN && self.end_of_chunk(start) - offset > 1000 {
            let problem = "stored only a few bytes of a chunk. Has `fetch` sent text in its place?";
            return Err(breach(request, &response, problem));
        }
        self.chunk_size.count_delivered(offset - start);
        self.go_on(offset, response)
    }

    fn go_on(&self, offset: u64, mut response: Response) -> Result<Then> {
        self.recovery.reached(offset);
        self.rules.status.confirm(offset)?;
        let is_done = offset == self.length;
        match &self.meter {
            Some(meter) if is_done => meter.finish(offset)?,
            Some(meter) => meter.report(offset, Some(self.length))?,
            None => {}
        }
        if !is_done {
            return Ok(Continue(TusStep::Patch(offset)));
        }
        response.extensions.insert(UploadUrl(split_at_any(&self.upload.url, b"#").0.into()));
        Ok(Break(Ok(response)))
    }

    /// A status that is no success is an error that names this request.
    fn refusal(&mut self, request: &Request, mut response: Response) -> Error {
        self.status = Some(response.status());
        if let Some(explanation) = tus::explanation(request, &response) {
            response.explain(&explanation);
        }
        if self.has_withheld && response.is_denial() && request.url == self.upload.url {
            response.explain(
                "The headers were withheld from the upload's origin, which is not in `auth.origins`",
            );
        }
        Error::bad_status(&request.label(), response)
    }
}
