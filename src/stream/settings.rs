//! The settings of a stream. They add no stage, as a [`Source`](super::Source) reads them.

use std::time::Duration;

use crate::features::FailedAttempt;
use crate::pipeline::Feature;
use crate::sync::hook;
use crate::{BoxFuture, Result};

/// The most bytes in one event or line.
pub(crate) struct MaxEventSize(pub(crate) u64);

/// By default, only a GET connects again.
pub(crate) struct Reconnect(pub(crate) bool);

/// Gets the wait before the next try too. An error ends the stream.
#[derive(Clone)]
pub(crate) struct OnReconnectError(
    pub(crate) hook!(Fn(FailedAttempt, Duration) -> BoxFuture<'static, Result<()>>),
);

impl Feature for MaxEventSize {}
impl Feature for Reconnect {}
impl Feature for OnReconnectError {}
