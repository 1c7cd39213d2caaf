//! A resumable upload. It is the outermost stage, so the hooks of its call run once, and each of
//! its requests passes through auth and middleware.

use std::ops::ControlFlow;

use super::recovery::Recovery;
use super::tus;
use crate::middleware::{Meter, Origins, ProgressHook, RetryPolicy};
use crate::model::{Activity, Remark};
use crate::pipeline::{Place, Stage, Stages};
use crate::sync::{Shared, hook};
use crate::{BoxFuture, Error, Next, Request, Response, Result, host};

pub(crate) const DEFAULT_CHUNK_SIZE: u64 = 8 << 20;

/// Another request holds the upload, or has moved its offset.
const CONFLICTS: [u16; 2] = [409, 423];

pub(crate) type UrlHook = hook!(Fn(String) -> BoxFuture<'static, Result<()>>);

pub(crate) struct ResumableUpload {
    pub(crate) file: host::File,
    /// Beside the file's own name and type.
    pub(crate) metadata: Vec<(String, String)>,
    pub(crate) chunk_size: u64,
    /// An upload to continue, and what the face calls that option.
    pub(crate) url: Option<(String, &'static str)>,
    pub(crate) on_url: Option<UrlHook>,
    pub(crate) on_progress: Option<ProgressHook>,
    pub(crate) policy: RetryPolicy,
    pub(crate) trusted: Option<Origins>,
}

impl ResumableUpload {
    pub(crate) fn install(mut self, stages: &mut Stages) {
        self.policy.rules.statuses.extend(CONFLICTS);
        for (key, value) in [("filename", self.file.name()), ("filetype", self.file.mime())] {
            if !value.is_empty() && self.metadata.iter().all(|(other, _)| other != key) {
                self.metadata.push((key.into(), value));
            }
        }
        // Progress is over the whole file, not over each request.
        stages.remove(Place::UploadProgress);
        stages.set(Place::Recovery, self);
    }
}

impl Stage for ResumableUpload {
    fn handle(&self, request: Request, next: Next) -> BoxFuture<'_, Result<Response>> {
        Box::pin(async move {
            if request.has_body() {
                return Err(Error::usage(
                    "An upload has no `data`, `body` or `files`: use `metadata`",
                ));
            }
            let session = Session {
                upload: self,
                endpoint: request,
                next,
                length: self.file.length().await?,
                recovery: Recovery::new(self.policy.clone()),
                meter: self.on_progress.as_ref().map(Meter::new).map(Shared::new),
            };
            session.run().await
        })
    }
}

struct Session<'a> {
    upload: &'a ResumableUpload,
    endpoint: Request,
    next: Next,
    length: u64,
    recovery: Recovery,
    meter: Option<Shared<Meter>>,
}

/// What to send next.
enum Step {
    Create,
    /// Ask the server for its offset.
    Inquire(String),
    Patch(String, u64),
}

/// The next step, or the response that ends the upload.
type Outcome = Result<ControlFlow<Response, Step>>;

impl Session<'_> {
    async fn run(&self) -> Result<Response> {
        let mut step = match &self.upload.url {
            Some((url, option)) => Step::Inquire(
                host::resolve(url, &self.endpoint.url)
                    .ok_or_else(|| Error::invalid(option, "a URL"))?,
            ),
            None => Step::Create,
        };
        // The upload that the caller named may be gone, and so may one of ours: but no more.
        let mut creations_left = 2;
        loop {
            let outcome = match &step {
                Step::Create => self.create().await,
                Step::Inquire(url) => self.inquire(url).await,
                Step::Patch(url, offset) => self.patch(url, *offset).await,
            };
            step = match (outcome, step) {
                (Ok(ControlFlow::Break(response)), _) => return Ok(response),
                (Ok(ControlFlow::Continue(next)), done) => {
                    creations_left -= u32::from(matches!(done, Step::Create));
                    next
                }
                (Err(error), Step::Inquire(_) | Step::Patch(..))
                    if error.status().is_some_and(tus::is_gone) && creations_left > 0 =>
                {
                    Step::Create
                }
                (Err(error), _) if !self.recovery.survives(&error).await? => return Err(error),
                (Err(_), Step::Patch(url, _)) => Step::Inquire(url),
                (Err(_), again) => again,
            };
        }
    }

    async fn create(&self) -> Outcome {
        let request = tus::creation(&self.endpoint, self.length, &self.upload.metadata)?;
        let response = self.send(&request, &self.next).await?;
        let url = tus::location(&request, &response)?;
        if let Some(hook) = &self.upload.on_url {
            hook(url.clone()).await?;
        }
        self.go_on(&url, 0, response)
    }

    async fn inquire(&self, url: &str) -> Outcome {
        let request = tus::inquiry(&self.addressed(url))?;
        let response = self.send(&request, &self.next).await?;
        if let Some((_, option)) = &self.upload.url
            && let Some(length) = response.header("Upload-Length")
            && length.parse() != Ok(self.length)
        {
            return Err(Error::usage(format!(
                "`{option}` is an upload of another length: {length} bytes, and the file has {}",
                self.length
            )));
        }
        self.go_on(url, tus::offset(&request, &response, self.length)?, response)
    }

    async fn patch(&self, url: &str, start: u64) -> Outcome {
        let end = start.saturating_add(self.upload.chunk_size).min(self.length);
        let chunk = self.upload.file.slice(start, end).await?;
        let request = tus::patch(&self.addressed(url), start, chunk)?;
        let mut next = self.next.clone();
        if let Some(meter) = self.meter.clone() {
            let total = Some(self.length);
            next = next.watched_by(Shared::new(move |activity| match activity {
                Activity::Sending { loaded, .. } => meter.report(start + loaded, total),
                _ => Ok(()),
            }));
        }
        let response = self.send(&request, &next).await?;
        let offset = tus::offset(&request, &response, end)?;
        if offset <= start {
            let problem =
                format!("answered with an `Upload-Offset` that does not advance past {start}");
            return Err(tus::breach(&request, &response, &problem));
        }
        self.go_on(url, offset, response)
    }

    fn go_on(&self, url: &str, offset: u64, response: Response) -> Outcome {
        self.recovery.reached(offset);
        let is_done = offset == self.length;
        match &self.meter {
            Some(meter) if is_done => meter.finish(offset)?,
            Some(meter) => meter.report(offset, Some(self.length))?,
            None => {}
        }
        Ok(match is_done {
            true => ControlFlow::Break(response.with_remark(Remark::UploadUrl(url.into()))),
            false => ControlFlow::Continue(Step::Patch(url.into(), offset)),
        })
    }

    fn addressed(&self, url: &str) -> Request {
        tus::addressed(&self.endpoint, url, self.upload.trusted.as_ref())
    }

    /// A status that is no success is an error that names this request.
    async fn send(&self, request: &Request, next: &Next) -> Result<Response> {
        let mut response = next.run(request.clone()).await?;
        if response.ok() {
            return Ok(response);
        }
        if let Some(explanation) = tus::explanation(&response, self.length) {
            response = response.with_remark(Remark::Explanation(explanation));
        }
        Err(Error::bad_status(&request.label(), response))
    }
}
