//! What all the attempts of one call have in common.

use std::sync::Arc;

use super::Stages;
use crate::model::{Cancel, RequestSummary};
use crate::sync::{Lock, hook};
use crate::{BoxFuture, Error, Response, Result};

/// Resolves to whether a status is a success.
pub(crate) type StatusCheck = hook!(Fn(u16) -> BoxFuture<'static, Result<bool>>);

pub(crate) struct Route {
    pub(super) stages: Stages,
    pub(super) status_check: Option<StatusCheck>,
    pub(super) method: String,
    pub(super) url: String,
    pub(super) attempts: Lock<u32>,
    /// The random part of the next wait, where several calls should wait equally long.
    pub(super) jitter: Lock<Option<f64>>,
    pub(crate) cancel: Cancel,
    /// Whether a token refresh started this call.
    pub(crate) is_within_refresh: bool,
}

impl Route {
    /// Whether the caller counts the status as a success.
    pub(crate) async fn accepts(&self, response: &Response) -> Result<bool> {
        match &self.status_check {
            Some(check) => check(response.status()).await,
            None => Ok(response.ok()),
        }
    }

    /// Whether the status says all that matters, so that a broken body must not hide it.
    pub(crate) async fn is_refusal(&self, response: &Response) -> Result<bool> {
        Ok(response.status() >= 400 && !self.accepts(response).await?)
    }

    /// The error for a response whose status is no success.
    pub(crate) fn refusal(&self, response: Response) -> Error {
        let summary = self.summary();
        Error::bad_status(&summary.label(), response).with_request(Some(summary))
    }

    pub(crate) fn count_attempt(&self) {
        self.attempts.with(|attempts| *attempts = attempts.saturating_add(1));
    }

    pub(crate) fn summary(&self) -> Arc<RequestSummary> {
        let attempts = self.attempts.with(|attempts| *attempts);
        Arc::new(RequestSummary { method: self.method.clone(), url: self.url.clone(), attempts })
    }

    pub(crate) fn fix_jitter(&self, jitter: f64) {
        self.jitter.with(|fixed| *fixed = Some(jitter));
    }

    /// From 0 to 1.
    pub(crate) fn take_jitter(&self) -> f64 {
        self.jitter.with(Option::take).unwrap_or_else(crate::host::random)
    }
}
