//! A GET that continues with `Range` when it breaks off.

use super::download::Download;
use super::read_ahead::ReadAhead;
use super::recovery::Recovery;
use crate::features::idle_timeout::IdleTimeout;
use crate::features::progress::{DownloadMeter, DownloadProgress, PartOfDownload};
use crate::features::retry::RetrySettings;
use crate::features::timeout::Timeout;
use crate::pipeline::{Assembly, Feature, Observers, Place, Reading, Settings, Stage};
use crate::sync::Shared;
use crate::{ErrorKind, Next, Request, Response, Result};

pub(crate) struct Resume;

impl Feature for Resume {
    fn install(self: Shared<Self>, settings: &Settings, call: &mut Assembly) -> Result<()> {
        if call.request.method != "GET" {
            return Ok(());
        }
        if call.reader.reading == Reading::Parsed {
            // Only a body that the caller has not seen can start again.
            call.reader.also_read(Response::ok);
        }
        let (policy, progress) = (Recovery::policy(settings, &[]), settings.get().cloned());
        call.add(Place::Transfer, Shared::new(JoinRanges { policy, progress }));
        let timeout = settings.get().map(|Timeout(limit)| *limit);
        call.add(Place::ReadAhead, Shared::new(ReadAhead { timeout }));
        IdleTimeout::install_for_transfer(settings, call).map(drop)
    }
}

/// It spans attempts, so it buffers the whole body and reports the progress of all of it.
struct JoinRanges {
    policy: Shared<RetrySettings>,
    progress: Option<DownloadProgress>,
}

impl Stage for JoinRanges {
    async fn handle(&self, mut request: Request, next: Next) -> Result<Response> {
        request.extensions.insert(PartOfDownload);
        let recovery = Shared::new(Recovery::new(&self.policy, &mut request));
        let (call, observers) = (&*next.call, Observers::of(&request));
        loop {
            let meter = self.progress.as_ref().map(DownloadMeter::new);
            let (request, next) = (request.clone(), next.clone());
            let download = Box::new(Download { request, next, recovery: recovery.clone(), meter });
            let mut response = download.start().await?;
            let Err(error) = call.reader.read(&mut response, call, &observers).await else {
                return Ok(response);
            };
            // What could not be continued starts again, as nobody has seen any of it. That is
            // worth a try even with no retries left: a browser fails on a range of a compressed
            // file just as it does on a broken link.
            let starts_again = match error.kind() {
                // A server that refuses the range may still send the whole.
                ErrorKind::Status => recovery.has_restarts_left(),
                _ if !error.is_connection_fault() => false,
                _ => recovery.survives(&error).await? || recovery.has_restarts_left(),
            };
            if !starts_again {
                return Err(error);
            }
            recovery.start_over();
        }
    }
}
