//! Gives a call the error of the stream that is its body, where the host would hide that.

use crate::host::StreamWatch;
use crate::pipeline::{Assembly, Feature, Place, Settings, Stage};
use crate::sync::Shared;
use crate::{Next, Request, Response, Result};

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
