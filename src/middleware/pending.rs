//! Counts the calls in flight. It is no stage, because it must span the hooks too.

use crate::sync::{Lock, Shared, hook};
use crate::{Result, host};

/// Shared by all the calls that report to one hook.
#[derive(Default)]
pub(crate) struct PendingCount(Lock<u32>);

#[derive(Clone)]
pub(crate) struct PendingCalls {
    pub(crate) count: Shared<PendingCount>,
    pub(crate) on_change: hook!(Fn(u32) -> Result<()>),
}

impl PendingCalls {
    /// Counts a call until the result is dropped.
    pub(crate) fn count(self) -> Result<Counted> {
        let counted = Counted(self);
        counted.0.add(1)?;
        Ok(counted)
    }

    fn add(&self, change: i32) -> Result<()> {
        let mut count = self.count.0.with(|count| {
            *count = count.wrapping_add_signed(change);
            *count
        });
        loop {
            (self.on_change)(count)?;
            // Another thread's report may have overtaken this one, and the last must be right.
            match self.count.0.with(|count| *count) {
                latest if cfg!(threads) && latest != count => count = latest,
                _ => return Ok(()),
            }
        }
    }
}

pub(crate) struct Counted(PendingCalls);

impl Drop for Counted {
    fn drop(&mut self) {
        // The call is over, and a spinner's fault must not undo a request that went through.
        if let Err(error) = self.0.add(-1) {
            host::report_unhandled(&error);
        }
    }
}
