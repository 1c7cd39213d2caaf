//! The settings of a resumable upload, and the stage that sends it.

use super::recovery::Recovery;
use super::session::Session;
use super::trust::Trust;
use super::tus;
use crate::features::{IdleTimeout, PartOfUpload, ProgressHook, Retry};
use crate::features::{UploadProgress, WatchFiles, upload_reports};
use crate::pipeline::{Assembly, Feature, Place, Settings, Stage};
use crate::sync::{Shared, hook};
use crate::{BoxFuture, Error, Next, Request, Response, Result, host};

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
        call.add_once(Place::WatchFiles, Shared::new(WatchFiles));
        call.reader.also_read(|response| response.status() == 409);
        let mut policy = Recovery::policy(settings);
        policy.rules.statuses.extend(tus::CONFLICTS);
        let on_progress = settings.get::<UploadProgress>().map(|progress| progress.hook.clone());
        let trust = Trust::new(settings);
        call.add(
            Place::Transfer,
            Shared::new(SendChunks { upload: self, policy, on_progress, trust }),
        );
        Ok(())
    }
}

impl ResumableUpload {
    pub(super) fn all_metadata(&self) -> Vec<(String, String)> {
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
pub(super) struct UploadUrl(pub(super) String);

impl Response {
    /// The address of the upload, on the response of [`FarFetch::upload`](crate::FarFetch::upload).
    pub fn upload_url(&self) -> Option<&str> {
        self.extensions.get().map(|UploadUrl(url)| url.as_str())
    }
}

pub(super) struct SendChunks {
    pub(super) upload: Shared<ResumableUpload>,
    pub(super) policy: Retry,
    pub(super) on_progress: Option<ProgressHook>,
    pub(super) trust: Trust,
}

impl Stage for SendChunks {
    async fn handle(&self, mut request: Request, next: Next) -> Result<Response> {
        if request.has_body() {
            return Err(Error::usage("An upload has no `data`, `body` or `files`: use `metadata`"));
        }
        request.extensions.insert(PartOfUpload);
        let length = self.upload.file.length().await?;
        Session::new(self, request, next, length).run().await
    }
}
