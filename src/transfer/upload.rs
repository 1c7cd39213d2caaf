//! A resumable upload: the order of its requests, and how it goes on after a failure.

use std::ops::ControlFlow;

use super::chunk_size::ChunkSize;
use super::recovery::Recovery;
use super::tus;
use crate::features::{IdleTimeout, Meter, Origins, PartOfUpload, ProgressHook, Retry};
use crate::features::{UploadProgress, trusted_origins, upload_reports};
use crate::model::{Activity, Observers, StatusHint};
use crate::pipeline::{Assembly, Feature, Place, Settings, Stage};
use crate::sync::{Shared, hook};
use crate::{BoxFuture, Error, Next, Request, Response, Result, host};

/// Another request holds the upload, or has moved its offset.
const CONFLICTS: [u16; 2] = [409, 423];

pub(crate) type UrlHook = hook!(Fn(String) -> BoxFuture<'static, Result<()>>);

/// Each `&str` is what the face calls that option.
pub(crate) struct ResumableUpload {
    pub(crate) file: host::File,
    /// Beside the file's own name and type.
    pub(crate) metadata: Vec<(String, String)>,
    pub(crate) chunk_size: Option<(u64, &'static str)>,
    /// An upload to continue.
    pub(crate) url: Option<(String, &'static str)>,
    pub(crate) on_url: Option<UrlHook>,
}

impl Feature for ResumableUpload {
    fn install(self: Shared<Self>, settings: &Settings, call: &mut Assembly) -> Result<()> {
        if let Some((0, option)) = self.chunk_size {
            return Err(Error::invalid(option, "at least 1"));
        }
        // Without reports, a chunk that takes long would pass for silence.
        if settings.get::<IdleTimeout>().is_some() {
            upload_reports::install(settings, call, None);
        }
        let mut policy = Recovery::policy(settings);
        policy.rules.statuses.extend(CONFLICTS);
        let on_progress = settings.get::<UploadProgress>().map(|progress| progress.hook.clone());
        let trusted = trusted_origins(settings).ok();
        call.add(
            Place::Transfer,
            Shared::new(SendChunks { upload: self, policy, on_progress, trusted }),
        );
        Ok(())
    }
}

impl ResumableUpload {
    fn all_metadata(&self) -> Vec<(String, String)> {
        let mut metadata = self.metadata.clone();
        for (key, value) in [("filename", self.file.name()), ("filetype", self.file.mime())] {
            if !value.is_empty() && metadata.iter().all(|(other, _)| other != key) {
                metadata.push((key.into(), value));
            }
        }
        metadata
    }
}

/// The extension of the response that ends an upload.
struct UploadUrl(String);

impl Response {
    /// The address of the upload, on the response of [`FarFetch::upload`](crate::FarFetch::upload).
    pub fn upload_url(&self) -> Option<&str> {
        self.extensions.get().map(|UploadUrl(url)| url.as_str())
    }
}

struct SendChunks {
    upload: Shared<ResumableUpload>,
    policy: Retry,
    on_progress: Option<ProgressHook>,
    trusted: Option<Origins>,
}

impl SendChunks {
    fn new_meter(&self) -> Option<Shared<Meter>> {
        self.on_progress.as_ref().map(Meter::new).map(Shared::new)
    }
}

impl Stage for SendChunks {
    async fn handle(&self, mut request: Request, next: Next) -> Result<Response> {
        if request.has_body() {
            return Err(Error::usage("An upload has no `data`, `body` or `files`: use `metadata`"));
        }
        request.extensions.insert(PartOfUpload);
        let session = Session {
            stage: self,
            upload: &self.upload,
            length: self.upload.file.length().await?,
            recovery: Recovery::new(&self.policy, &mut request),
            endpoint: request,
            next,
            chunk_size: ChunkSize::new(self.upload.chunk_size.map(|(bytes, _)| bytes)),
            meter: self.new_meter(),
        };
        session.run().await
    }
}

struct Session<'a> {
    stage: &'a SendChunks,
    upload: &'a ResumableUpload,
    endpoint: Request,
    next: Next,
    length: u64,
    recovery: Recovery,
    chunk_size: ChunkSize,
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
    async fn run(mut self) -> Result<Response> {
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
                    self.recovery.start_over();
                    self.meter = self.stage.new_meter();
                    Step::Create
                }
                (Err(error), _) if !self.recovery.survives(&error).await? => return Err(error),
                (Err(_), Step::Patch(url, _)) => {
                    self.chunk_size.count_failure();
                    Step::Inquire(url)
                }
                (Err(_), again) => again,
            };
        }
    }

    async fn create(&self) -> Outcome {
        let request = tus::creation(&self.endpoint, self.length, &self.upload.all_metadata())?;
        let response = self.send(&request).await?;
        let url = tus::location(&request, &response)?;
        if let Some(hook) = &self.upload.on_url {
            hook(url.clone()).await?;
        }
        self.go_on(&url, 0, response)
    }

    async fn inquire(&self, url: &str) -> Outcome {
        let request = tus::inquiry(&self.addressed(url))?;
        let response = self.send(&request).await?;
        if let Some((_, option)) = &self.upload.url {
            let length = tus::length(&request, &response)?;
            if length != self.length {
                return Err(Error::usage(format!(
                    "`{option}` is an upload of another length: {length} bytes, and the file has {}",
                    self.length
                )));
            }
        }
        self.go_on(url, tus::offset(&request, &response, self.length)?, response)
    }

    async fn patch(&mut self, url: &str, start: u64) -> Outcome {
        let end = start.saturating_add(self.chunk_size.bytes()).min(self.length);
        let chunk = self.upload.file.slice(start, end).await?;
        let mut request = tus::patch(&self.addressed(url), start, chunk)?;
        if let Some(meter) = self.meter.clone() {
            let total = Some(self.length);
            Observers::add(&mut request, move |activity| match activity {
                Activity::Sending { loaded, .. } => meter.report(start + loaded, total),
                _ => Ok(()),
            });
        }
        let response = self.send(&request).await?;
        let offset = tus::offset(&request, &response, end)?;
        if offset <= start {
            let problem =
                format!("answered with an `Upload-Offset` that does not advance past {start}");
            return Err(tus::breach(&request, &response, &problem));
        }
        self.chunk_size.count_delivered(offset - start);
        self.go_on(url, offset, response)
    }

    fn go_on(&self, url: &str, offset: u64, mut response: Response) -> Outcome {
        self.recovery.reached(offset);
        let is_done = offset == self.length;
        match &self.meter {
            Some(meter) if is_done => meter.finish(offset)?,
            Some(meter) => meter.report(offset, Some(self.length))?,
            None => {}
        }
        if !is_done {
            return Ok(ControlFlow::Continue(Step::Patch(url.into(), offset)));
        }
        response.extensions.insert(UploadUrl(url.into()));
        Ok(ControlFlow::Break(response))
    }

    fn addressed(&self, url: &str) -> Request {
        tus::addressed(&self.endpoint, url, self.stage.trusted.as_ref())
    }

    /// A status that is no success is an error that names this request.
    async fn send(&self, request: &Request) -> Result<Response> {
        let mut response = self.next.run(request.clone()).await?;
        if response.ok() {
            return Ok(response);
        }
        if let Some(explanation) = tus::explanation(request, &response) {
            response.extensions.insert(StatusHint::Explanation(explanation));
        }
        Err(Error::bad_status(&request.label(), response))
    }
}
