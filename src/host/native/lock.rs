//! A server has no tabs to share a lock with.

use std::time::Duration;

pub(crate) enum LockGuard {}

impl LockGuard {
    pub(crate) fn release_after_write(self) {
        match self {}
    }
}

pub(crate) async fn lock(_name: &str, _patience: Option<Duration>) -> Option<LockGuard> {
    None
}
