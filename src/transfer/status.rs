//! What an upload tells its caller beside its progress.

use crate::Result;
use crate::sync::{Lock, hook};

/// Where an upload stands with its server.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct UploadStatus {
    /// The bytes that the server has said it holds. Progress counts those on their way too.
    pub confirmed: u64,
    /// Whether a request has failed and will be tried again, and nothing has got through since.
    pub reconnecting: bool,
}

pub(crate) type StatusHook = hook!(Fn(UploadStatus) -> Result<()>);

/// Tells the hook of each change.
#[derive(Default)]
pub(super) struct StatusReporter {
    hook: Option<StatusHook>,
    latest: Lock<Option<UploadStatus>>,
    /// Until then, bytes that leave show nothing: a browser may be hiding each answer.
    was_answered: Lock<bool>,
}

impl StatusReporter {
    pub(super) fn new(hook: Option<StatusHook>) -> Self {
        Self { hook, ..Self::default() }
    }

    /// The server has accepted a request, and holds this many bytes.
    pub(super) fn confirm(&self, confirmed: u64) -> Result<()> {
        self.was_answered.with(|was_answered| *was_answered = true);
        self.report(UploadStatus { confirmed, reconnecting: false })
    }

    /// The server has accepted a request that stored nothing more.
    pub(super) fn note_answer(&self) -> Result<()> {
        self.confirm(self.confirmed())
    }

    /// Bytes of the file are leaving.
    pub(super) fn note_flow(&self) -> Result<()> {
        match self.was_answered.with(|was_answered| *was_answered) {
            true => self.note_answer(),
            false => Ok(()),
        }
    }

    pub(super) fn note_wait(&self) -> Result<()> {
        self.report(UploadStatus { reconnecting: true, confirmed: self.confirmed() })
    }

    pub(super) fn confirmed(&self) -> u64 {
        self.latest.with(|latest| latest.unwrap_or_default().confirmed)
    }

    fn report(&self, status: UploadStatus) -> Result<()> {
        match (&self.hook, self.latest.with(|latest| latest.replace(status))) {
            (Some(hook), before) if before != Some(status) => hook(status),
            _ => Ok(()),
        }
    }
}
