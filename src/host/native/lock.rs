//! A server has no tabs to share a lock with.

use std::time::Duration;

pub(crate) enum Claim {}

pub(crate) async fn lock(_name: &str, _patience: Option<Duration>) -> Option<Claim> {
    None
}
