//! The settings of a stream. They add no stage, as a [`RecordStream`](super::RecordStream) reads them.

use crate::features::retry::WaitHook;
use crate::pipeline::Feature;

/// The most bytes in one event or line.
pub(crate) struct MaxEventSize(pub(crate) u64);

/// By default, only a GET connects again.
pub(crate) struct Reconnect(pub(crate) bool);

/// An error ends the stream.
#[derive(Clone)]
pub(crate) struct OnReconnectError(pub(crate) WaitHook);

impl Feature for MaxEventSize {}
impl Feature for Reconnect {}
impl Feature for OnReconnectError {}
