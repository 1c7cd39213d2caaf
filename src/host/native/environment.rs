//! A server has no page: no cookies, no other tabs, and no notice of being offline.

use tokio::runtime::Handle;

use crate::model::Spawner;
use crate::{Error, Result};

/// Work that is not `Send` is handed back, because nothing tells whether a `LocalSet` is there. The
/// calls that wait for it then run it.
pub(crate) const SPAWNER: Spawner = Spawner(|task| {
    #[cfg(threads)]
    if let Ok(runtime) = runtime() {
        runtime.spawn(task);
        return None;
    }
    Some(task)
});

pub(super) fn runtime() -> Result<Handle> {
    Handle::try_current()
        .map_err(|_| Error::usage("far-fetch needs a tokio runtime on a native target"))
}

/// From 0 to 1.
pub(crate) fn random() -> f64 {
    fastrand::f64()
}

pub(crate) fn cookies() -> String {
    String::new()
}

pub(crate) fn is_offline() -> bool {
    false
}

/// For an error that no call is left to fail with.
pub(crate) fn report_unhandled(error: &Error) {
    eprintln!("far-fetch: {error}");
}

/// A server has no tabs to share a lock with.
pub(crate) enum LockGuard {}

impl LockGuard {
    pub(crate) fn release_after_write(self) {
        match self {}
    }
}

pub(crate) async fn lock(_name: &str) -> Option<LockGuard> {
    None
}
