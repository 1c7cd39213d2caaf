//! Has a large body show signs of life as it goes, wherever the host can see them.

use super::IdleTimeout;
use super::flow::LARGE_BODY;
use crate::features::progress::UploadProgress;
use crate::features::transport::CustomTransport;
use crate::host::{Sender, body};
use crate::pipeline::{Assembly, Place, Settings, Sharing, Spawner, Stage};
use crate::sync::Shared;
use crate::{Next, Request, Response, Result};

pub(super) fn install(settings: &Settings, call: &mut Assembly, chosen: Option<&IdleTimeout>) {
    if settings.get::<CustomTransport>().is_none() {
        let has_progress = settings.get::<UploadProgress>().is_some();
        let stage = WatchLargeUploads {
            sender: settings.sender.clone(),
            is_chosen: chosen.is_some(),
            spawner: chosen.filter(|_| !has_progress).map(|chosen| chosen.spawner),
        };
        call.add(Place::LargeUploads, Shared::new(stage));
    }
}

struct WatchLargeUploads {
    sender: Sender,
    /// Only a limit that was chosen may take a request past an app's wrapper around `fetch`.
    is_chosen: bool,
    /// Follows a body that is a stream, unless upload progress does that already.
    spawner: Option<Spawner>,
}

impl Stage for WatchLargeUploads {
    async fn handle(&self, mut request: Request, next: Next) -> Result<Response> {
        if !request.has_body() || body::size(&request.body).is_some_and(|size| size < LARGE_BODY) {
            return next.run(request).await;
        }
        let buffer_limit = next.call.reader.buffer_limit();
        if self.sender.can_report(&request, buffer_limit)
            && (self.is_chosen || !self.sender.is_wrapped())
        {
            return self.sender.send_reporting(request, buffer_limit).await;
        }
        if !request.has_one_shot_body() {
            self.sender.watch_body(&mut request)?;
        } else if let Some(spawner) = self.spawner {
            self.sender.report_stream(&mut request, spawner)?;
        }
        next.run(request).await
    }

    fn sharing(&self) -> Sharing {
        Sharing::Always
    }
}
