//! Counts the calls in flight. It is no stage, because it must span the hooks too.

use crate::pipeline::store::Store;
use crate::pipeline::{Assembly, Feature, Settings, catching_panics};
use crate::sync::{Lock, Shared, hook};
use crate::{Error, Result};

pub(crate) struct PendingCalls {
    /// Shared by all the calls that report to one hook.
    pub(crate) store: Store,
    pub(crate) on_change: hook!(Fn(u32) -> Result<()>),
    /// Gets the hook's error when the call is over. A spinner's fault must not undo a request that
    /// went through.
    pub(crate) on_late_error: fn(&Error),
}

impl Feature for PendingCalls {
    fn install(self: Shared<Self>, _: &Settings, call: &mut Assembly) -> Result<()> {
        call.on_start = Some(Shared::new(move || {
            let counted = Counted(self.clone());
            self.add(1)?;
            Ok(Box::new(counted))
        }));
        Ok(())
    }
}

#[derive(Default)]
struct Count(Lock<u32>);

impl PendingCalls {
    fn add(&self, change: i32) -> Result<()> {
        let pending = self.store.get::<Count>();
        let mut count = pending.0.with(|count| {
            *count = count.wrapping_add_signed(change);
            *count
        });
        loop {
            (self.on_change)(count)?;
            // Another thread's report may have overtaken this one, and the last must be right.
            match pending.0.with(|count| *count) {
                latest if cfg!(threads) && latest != count => count = latest,
                _ => return Ok(()),
            }
        }
    }
}

/// Counts a call until it is dropped.
struct Counted(Shared<PendingCalls>);

impl Drop for Counted {
    fn drop(&mut self) {
        // A second panic, while the call unwinds from its first, would end the process.
        if let Ok(Err(error)) = catching_panics("The hook", || self.0.add(-1)) {
            (self.0.on_late_error)(&error);
        }
    }
}
