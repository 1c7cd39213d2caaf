//! The timeout of one attempt.

use crate::message::TimeLimit;
use crate::pipeline::{
    Assembly, Feature, Place, Settings, Sharing, Stage, UnfinishedFailure, within,
};
use crate::sync::Shared;
use crate::{Next, Request, Response, Result};

pub(crate) struct Timeout(pub(crate) TimeLimit);

impl Feature for Timeout {
    fn install(self: Shared<Self>, _: &Settings, call: &mut Assembly) -> Result<()> {
        call.reader.timeout = Some(self.0);
        call.add(Place::Timeout, self);
        Ok(())
    }
}

impl Stage for Timeout {
    async fn handle(&self, mut request: Request, next: Next) -> Result<Response> {
        let (label, unfinished) = (request.label(), UnfinishedFailure::of(&mut request));
        let outcome = within(self.0.duration, next.run(request)).await;
        outcome.unwrap_or_else(|| unfinished.or(self.0.exceeded_by(&label)))
    }

    fn sharing(&self) -> Sharing {
        Sharing::if_same_time(self.0.duration)
    }
}
