//! Gives a call the error of a file or a stream in its body. A browser calls that a network error,
//! which would be retried, and Firefox waits for ever for a file.

use std::pin::pin;

use futures_util::future::{Either, select};

use super::progress::PartOfUpload;
use crate::host::{StreamWatch, body};
use crate::pipeline::{Assembly, Feature, Place, Settings, Sharing, Stage};
use crate::sync::Shared;
use crate::{ErrorKind, Next, Request, Response, Result, host};

/// For a call whose body may hold files.
pub(crate) struct WatchFiles;

impl Feature for WatchFiles {
    fn install(self: Shared<Self>, _: &Settings, call: &mut Assembly) -> Result<()> {
        if body::may_hold_files(&call.request.body) {
            call.add(Place::WatchFiles, self);
        }
        Ok(())
    }
}

/// That they can be read is checked beside the request and not before it, since a caller may change a form as
/// soon as its call has begun.
impl Stage for WatchFiles {
    async fn handle(&self, mut request: Request, next: Next) -> Result<Response> {
        // An upload has checked its whole file.
        if !request.extensions.contains::<PartOfUpload>() {
            host::check_sizes(&mut request.body).await?;
        }
        let body = request.body.clone();
        let outcome = match select(pin!(host::check_files(&body)), next.run(request)).await {
            Either::Left((checked, sending)) => checked.map(|()| sending)?.await,
            Either::Right((outcome, _)) => outcome,
        };
        if outcome.as_ref().is_err_and(|error| error.kind() == ErrorKind::Network) {
            host::check_files(&body).await?;
        }
        outcome
    }

    fn sharing(&self) -> Sharing {
        Sharing::Always
    }
}

pub(crate) struct WatchStream(pub(crate) StreamWatch);

impl Feature for WatchStream {
    fn install(self: Shared<Self>, _: &Settings, call: &mut Assembly) -> Result<()> {
        // A later body may have taken its place.
        if call.request.has_one_shot_body() {
            call.add(Place::WatchFiles, self);
        }
        Ok(())
    }
}

impl Stage for WatchStream {
    async fn handle(&self, request: Request, next: Next) -> Result<Response> {
        self.0.over(request.label(), next.run(request)).await
    }
}
