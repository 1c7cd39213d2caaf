//! Remembers a failed response while its body is read. If time runs out meanwhile, the status is
//! still the answer: a 400 must not turn into a timeout, and be sent again.

use super::route::Route;
use crate::host::Bytes;
use crate::model::{Activity, Watcher};
use crate::sync::{Lock, Shared};
use crate::{Error, Response, Result};

#[derive(Clone, Default)]
pub(crate) struct StalledFailure(Shared<Lock<Option<Response>>>);

impl StalledFailure {
    pub(crate) fn watcher(&self) -> Watcher {
        let failure = self.0.clone();
        Shared::new(move |activity| {
            match activity {
                Activity::Buffering(response) if !response.ok() => {
                    failure.with(|failure| *failure = Some(response.view()));
                }
                Activity::Buffered => failure.with(|failure| *failure = None),
                _ => {}
            }
            Ok(())
        })
    }

    /// The failure, with an empty body, or else `timeout`.
    pub(crate) async fn or(&self, timeout: Error, route: &Route) -> Result<Response> {
        match self.0.with(Option::take) {
            Some(mut response) if route.is_refusal(&response).await? => {
                response.set_buffer(Bytes::default());
                Ok(response)
            }
            _ => Err(timeout),
        }
    }
}
