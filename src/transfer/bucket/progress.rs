//! The progress of a file whose parts are sent side by side.

use crate::Result;
use crate::features::progress::Meter;
use crate::sync::{Lock, Shared};
use crate::transfer::status::StatusReporter;
use crate::transfer::upload::UploadRules;

pub(super) struct FileProgress {
    meter: Option<Shared<Meter>>,
    status: Shared<StatusReporter>,
    length: u64,
    loaded: Lock<u64>,
}

impl FileProgress {
    pub(super) fn new(rules: &UploadRules, length: u64) -> Shared<Self> {
        let (meter, status) = (rules.meter(), rules.status.clone());
        Shared::new(Self { meter, status, length, loaded: Lock::default() })
    }

    pub(super) fn add(&self, bytes: u64) -> Result<()> {
        let loaded = self.loaded.with(|loaded| {
            *loaded += bytes;
            *loaded
        });
        self.meter.as_ref().map_or(Ok(()), |meter| meter.report(loaded, Some(self.length)))
    }

    pub(super) fn finish(&self) -> Result<()> {
        self.meter.as_ref().map_or(Ok(()), |meter| meter.finish(self.length))
    }
}

/// Counts each byte of a part once, however often it is sent.
pub(super) struct PartProgress {
    file: Shared<FileProgress>,
    size: u64,
    counted: Lock<u64>,
}

impl PartProgress {
    pub(super) fn new(file: &Shared<FileProgress>, size: u64) -> Shared<Self> {
        Shared::new(Self { file: file.clone(), size, counted: Lock::default() })
    }

    /// `loaded` may count the rest of a form too.
    pub(super) fn reach(&self, loaded: u64) -> Result<()> {
        // On a slow link, a part may take minutes to be confirmed.
        if loaded > 0 {
            self.file.status.note_flow()?;
        }
        self.file.add(self.counted.with(|counted| {
            let more = loaded.min(self.size).saturating_sub(*counted);
            *counted += more;
            more
        }))
    }

    pub(super) fn finish(&self) -> Result<()> {
        let status = &self.file.status;
        status.confirm(status.confirmed() + self.size)?;
        self.reach(self.size)
    }
}
