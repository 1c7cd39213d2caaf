//! The innermost stage, which sends.

use crate::pipeline::{Sharing, Stage};
use crate::{BoxFuture, Next, Request, Response, Result, Transport, host};

pub(crate) struct SendByHost(pub(crate) host::Sender);

impl Stage for SendByHost {
    fn handle(&self, request: Request, next: Next) -> BoxFuture<'_, Result<Response>> {
        Box::pin(async move { self.0.send(request, &next.route.cancel).await })
    }

    fn sharing(&self) -> Sharing {
        Sharing::SameSender(self.0.clone())
    }
}

pub(crate) struct SendByTransport<T>(pub(crate) T);

impl<T: Transport> Stage for SendByTransport<T> {
    fn handle(&self, request: Request, _: Next) -> BoxFuture<'_, Result<Response>> {
        self.0.send(request)
    }

    fn sharing(&self) -> Sharing {
        Sharing::SameStage(std::ptr::from_ref(self).addr())
    }
}
