//! A limit on the requests in flight of several clients.

use super::local::Local;
use crate::Result;
use crate::features::concurrency::{Concurrency, Limiter};
use crate::pipeline::store::Store;

/// The most requests in flight among all the clients that are given it, and their children. Clones
/// are the same limit.
///
/// ```
/// # use doc_support::*; run(async |api| {
/// let api = api.extend().shared_limit(far_fetch::SharedLimit::new(50)).build()?;
///
/// // However many visitors there are, they have 50 requests in flight between them.
/// let visitor = api.extend().header("Accept-Language", "de").build()?;
/// visitor.get("/people").await?;
/// # Ok(()) });
/// ```
#[derive(Clone)]
pub struct SharedLimit {
    limit: Result<Concurrency>,
    store: Local<Store>,
}

impl SharedLimit {
    /// `requests` must be at least 1.
    pub fn new(requests: u32) -> Self {
        Self { limit: Concurrency::new(requests, "shared_limit"), store: Local::default() }
    }

    pub(super) fn into_feature(self) -> Result<Limiter> {
        Ok(Limiter { limit: self.limit?, store: self.store.get().cloned().unwrap_or_default() })
    }
}
