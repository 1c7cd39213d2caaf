//! Node's `fetch` copies each body, and keeps the copy in case of a redirect, unless redirects are
//! errors. So the pieces of an upload forbid them there, until one fails.

use crate::features::transport::CustomTransport;
use crate::pipeline::{Assembly, Place, Settings, Stage};
use crate::sync::{Lock, Shared};
use crate::{ErrorKind, Next, Request, Response, Result, host};

pub(super) fn install(settings: &Settings, call: &mut Assembly) {
    if settings.get::<CustomTransport>().is_none() && settings.sender.copies_bodies() {
        call.add(Place::SpareCopies, Shared::new(SpareCopies::default()));
    }
}

#[derive(Default)]
struct SpareCopies {
    /// Any failure on the network counts, in case a runtime has other words for a redirect.
    has_failed: Lock<bool>,
}

impl Stage for SpareCopies {
    async fn handle(&self, request: Request, next: Next) -> Result<Response> {
        loop {
            let mut attempt = request.clone();
            let is_spared = self.spare(&mut attempt);
            let outcome = next.run(attempt).await;
            if is_spared
                && let Err(error) = &outcome
                && error.kind() == ErrorKind::Network
            {
                self.has_failed.with(|has_failed| *has_failed = true);
                if host::is_forbidden_redirect(error) {
                    continue;
                }
            }
            return outcome;
        }
    }
}

impl SpareCopies {
    fn spare(&self, request: &mut Request) -> bool {
        // A POST may be redirected after it has been carried out.
        request.has_body()
            && request.method != "POST"
            && !self.has_failed.with(|has_failed| *has_failed)
            && request.init.forbid_redirects()
    }
}
