//! A Rust caller's stream as a body.

use crate::model::Spawner;
use crate::platform::OneShot;
use crate::platform::body::{self, Body, Source};
use crate::{Response, Result};

pub(crate) fn stream_body(source: OneShot, _: Spawner) -> Result<(Body, StreamWatch)> {
    Ok((body::from_source(Source::Stream(source)), StreamWatch))
}

/// This host reads a stream by itself, so there is nothing to watch.
pub(crate) struct StreamWatch;

impl StreamWatch {
    pub(crate) async fn over(
        &self,
        _label: String,
        sending: impl Future<Output = Result<Response>>,
    ) -> Result<Response> {
        sending.await
    }
}
