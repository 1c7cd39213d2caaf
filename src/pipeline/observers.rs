//! What happens during an attempt, for the stages that time it or report it.

use crate::message::{Error, Request, Response};
use crate::sync::{Portable, Shareable, Shared, hook};

#[derive(Clone, Copy)]
pub(crate) enum Activity<'a> {
    /// This much of the request's body has gone out.
    Sending { loaded: u64, total: Option<u64> },
    /// All of it has.
    Sent(u64),
    /// As `Sending`, from where no hook of the caller's may run.
    #[cfg_attr(native_host, expect(dead_code))]
    Taken(u64),
    /// The body of this response is about to be buffered.
    Buffering(&'a Response),
    /// This much has come of a body that passes through no stage while it is buffered.
    Receiving(u64),
    /// Buffering is over, whether or not it succeeded.
    Buffered,
}

type Observer = hook!(Fn(Activity) -> Result<(), Error>);

/// The extension of a request that lists who is told of its [`Activity`]. An observer's error ends
/// the attempt.
#[derive(Clone, Default)]
pub(crate) struct Observers(Option<Portable<Observer>>);

impl Observers {
    pub(crate) fn of(request: &Request) -> Self {
        request.extensions.get().cloned().unwrap_or_default()
    }

    pub(crate) fn add(
        request: &mut Request,
        observer: impl Fn(Activity) -> Result<(), Error> + Shareable + 'static,
    ) {
        let earlier = Self::of(request);
        request.extensions.insert(Self(Some(Portable::new(Shared::new(move |activity| {
            earlier.tell(activity)?;
            observer(activity)
        })))));
    }

    pub(crate) fn tell(&self, activity: Activity) -> Result<(), Error> {
        self.0.as_ref().map_or(Ok(()), |observers| observers(activity))
    }
}
