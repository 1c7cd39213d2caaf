//! What happens during an attempt, for the stages that time it or report it.

use crate::sync::hook;
use crate::{Response, Result};

#[derive(Clone, Copy)]
pub(crate) enum Activity<'a> {
    /// This much of the request's body has gone out.
    Sending { loaded: u64, total: Option<u64> },
    /// All of it has.
    Sent(u64),
    /// The body of this response is about to be buffered.
    Buffering(&'a Response),
    /// This much has come of a body that the host buffers by itself.
    #[cfg_attr(native_host, expect(dead_code))]
    Receiving(u64),
    /// Buffering is over, whether or not it succeeded.
    Buffered,
}

/// An error ends the attempt.
pub(crate) type Watcher = hook!(Fn(Activity) -> Result<()>);

#[derive(Clone, Default)]
pub(crate) struct Watchers(Vec<Watcher>);

impl Watchers {
    pub(crate) fn add(&mut self, watcher: Watcher) {
        self.0.push(watcher);
    }

    pub(crate) fn tell(&self, activity: Activity) -> Result<()> {
        self.0.iter().try_for_each(|watcher| watcher(activity))
    }
}
