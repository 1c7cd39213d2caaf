//! The caller's own idea of which statuses are a success.

use crate::pipeline::{Assembly, Feature, Place, Settings, Stage, StatusCheck};
use crate::sync::Shared;
use crate::{Next, Request, Response, Result};

pub(crate) struct ValidateStatus(pub(crate) StatusCheck);

impl Feature for ValidateStatus {
    /// A check that a protocol has set stays.
    fn install(self: Shared<Self>, _: &Settings, call: &mut Assembly) -> Result<()> {
        call.status_check.get_or_insert_with(|| self.0.clone());
        call.add_once(Place::ValidateStatus, self);
        Ok(())
    }
}

/// An error status outlives a body that breaks off, unless it counts as a success. The attempt has
/// then failed, as middleware and retry must know.
impl Stage for ValidateStatus {
    async fn handle(&self, request: Request, next: Next) -> Result<Response> {
        let response = next.run(request).await?;
        match response.check_whole() {
            Err(error) if next.call.accepts(&response).await? => Err(error),
            _ => Ok(response),
        }
    }
}
