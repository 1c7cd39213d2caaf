//! What all the attempts of one call have in common.

use std::future::ready;
use std::sync::Arc;

use super::cancel::Cancel;
use super::refresh_scope::Scope;
use super::{DynStage, Place, Reader};
use crate::message::RequestSummary;
use crate::sync::{Lock, Shared, hook};
use crate::{BoxFuture, Error, Response, Result};

/// Resolves to whether a status is a success.
pub(crate) type StatusCheck = hook!(Fn(u16) -> BoxFuture<'static, Result<bool>>);

pub(crate) struct CallContext {
    pub(super) stages: Vec<(Place, Shared<dyn DynStage>)>,
    pub(super) status_check: Option<StatusCheck>,
    pub(super) method: String,
    pub(super) url: String,
    pub(super) attempts: Lock<u32>,
    pub(crate) reader: Reader,
    pub(crate) cancel: Cancel,
    pub(crate) refresh_scope: Scope,
}

impl CallContext {
    /// Whether the caller counts the status as a success.
    pub(crate) fn accepts(&self, response: &Response) -> BoxFuture<'static, Result<bool>> {
        match &self.status_check {
            Some(check) => check(response.status()),
            None => Box::pin(ready(Ok(response.ok()))),
        }
    }

    /// The error for a response whose status is no success.
    pub(crate) fn status_error(&self, response: Response) -> Error {
        let summary = self.summary();
        Error::bad_status(&summary.label(), response).with_request(Some(summary))
    }

    pub(crate) fn count_attempt(&self) {
        self.attempts.with(|attempts| *attempts = attempts.saturating_add(1));
    }

    pub(crate) fn summary(&self) -> Arc<RequestSummary> {
        self.summary_of(&self.method, &self.url)
    }

    /// For a call whose own request is only the pattern of those that it sends.
    pub(crate) fn summary_of(&self, method: &str, url: &str) -> Arc<RequestSummary> {
        let attempts = self.attempts.with(|attempts| *attempts);
        Arc::new(RequestSummary { method: method.into(), url: url.into(), attempts })
    }
}
