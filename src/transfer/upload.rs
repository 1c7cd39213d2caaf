//! What uploads have in common, whether they go to a tus server or to a bucket.

use super::recovery::Recovery;
use super::spare_copies;
use super::status::{StatusHook, StatusReporter};
use super::trust::Trust;
use crate::features::body_failures::WatchFiles;
use crate::features::idle_timeout::IdleTimeout;
use crate::features::progress::{Meter, PartOfUpload, ProgressHook, UploadProgress};
use crate::features::retry::RetrySettings;
use crate::message::TimeLimit;
use crate::pipeline::{Assembly, Place, Settings};
use crate::sync::{Shared, hook};
use crate::{BoxFuture, Error, ErrorKind, Request, Response, Result, host};

pub(super) const USUAL_CHUNK_SIZE: u64 = 8 << 20;

/// The upload that the caller named may be gone, and so may one of ours: but no more.
pub(super) const MOST_CREATIONS: u32 = 2;

/// Gets what continues an upload: its address, its key, or its id and any key.
pub(crate) type KeepHook = hook!(Fn(String, Option<String>) -> BoxFuture<'static, Result<()>>);

/// Each `&str` is what the face calls that option.
pub(crate) struct ResumableUpload {
    pub(crate) file: host::File,
    /// Beside the file's own name and type.
    pub(crate) metadata: Vec<(String, String)>,
    pub(crate) chunk_size: Option<(u64, &'static str)>,
    /// An upload to continue.
    pub(crate) url: Option<(String, &'static str)>,
    pub(crate) on_url: Option<KeepHook>,
    pub(crate) on_status: Option<StatusHook>,
    /// Whether it counts as under way from the start.
    pub(crate) is_patient: bool,
}

impl ResumableUpload {
    /// Whether it has an option that only tus knows.
    pub(super) fn is_for_tus(&self) -> bool {
        self.url.is_some() || self.on_url.is_some()
    }

    /// Adds the stages that the requests of either protocol need, and gives their limit on silence.
    pub(super) fn install(
        &self,
        settings: &Settings,
        call: &mut Assembly,
    ) -> Result<Option<TimeLimit>> {
        if let Some((0, option)) = self.chunk_size {
            return Err(Error::invalid(option, "at least 1"));
        }
        call.add_once(Place::WatchFiles, Shared::new(WatchFiles));
        spare_copies::install(settings, call);
        IdleTimeout::install_for_transfer(settings, call)
    }
}

/// Readies the call's request to be the pattern of an upload's.
pub(super) fn make_pattern(request: &mut Request) -> Result<()> {
    if request.has_body() {
        return Err(Error::usage("An upload has no `data`, `body` or `files`: use `metadata`"));
    }
    request.extensions.insert(PartOfUpload);
    Ok(())
}

/// What an upload takes from the other settings of its call.
pub(super) struct UploadRules {
    pub(super) policy: Shared<RetrySettings>,
    pub(super) trust: Trust,
    pub(super) status: Shared<StatusReporter>,
    is_patient: bool,
    on_progress: Option<ProgressHook>,
}

impl UploadRules {
    pub(super) fn new(
        upload: Option<&ResumableUpload>,
        settings: &Settings,
        url: &str,
        passing_statuses: &[u16],
    ) -> Result<Self> {
        let on_progress = settings.get::<UploadProgress>().map(|progress| progress.hook.clone());
        let policy = Recovery::policy(settings, passing_statuses);
        let status = Shared::new(StatusReporter::new(upload.and_then(|it| it.on_status.clone())));
        let is_patient = upload.is_some_and(|upload| upload.is_patient);
        Ok(Self { policy, trust: Trust::new(settings, url)?, status, is_patient, on_progress })
    }

    /// Takes over the retrying of `request`.
    pub(super) fn recovery(&self, request: &mut Request) -> Recovery {
        let mut recovery = Recovery::new(&self.policy, request);
        recovery.status = self.status.clone();
        if self.is_patient {
            recovery.note_under_way();
        }
        recovery
    }

    /// For the whole file, from its start.
    pub(super) fn meter(&self) -> Option<Shared<Meter>> {
        self.on_progress.as_ref().map(Meter::new).map(Shared::new)
    }
}

/// The error for an answer that the protocol does not allow.
pub(super) fn breach(request: &Request, response: &Response, problem: &str) -> Error {
    let message = format!("{} {problem}", request.label());
    Error::new(ErrorKind::Decode, message).with_response(response.view())
}
