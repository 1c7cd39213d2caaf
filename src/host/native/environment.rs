//! A server has no page: no cookies, no other tabs, and no notice of being offline.

use std::time::Duration;

use tokio::runtime::Handle;

use crate::pipeline::Spawner;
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

pub(crate) fn runtime() -> Result<Handle> {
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

pub(crate) fn is_browser() -> bool {
    false
}

pub(crate) enum Claim {}

pub(crate) async fn lock(_name: &str, _patience: Option<Duration>) -> Option<Claim> {
    None
}
