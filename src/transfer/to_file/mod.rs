//! A download to a path, which goes on from what an earlier one has left on the disk.

mod session;
mod validator;

use std::future::ready;
use std::path::PathBuf;

use self::session::Session;
use super::download::ask_for_no_compression;
use super::recovery::Recovery;
use crate::features::idle_timeout::IdleTimeout;
use crate::features::progress::{DownloadProgress, PartOfDownload};
use crate::features::retry::RetrySettings;
use crate::host::PartialFile;
use crate::message::TimeLimit;
use crate::pipeline::{Assembly, Feature, Place, Settings, Stage};
use crate::sync::Shared;
use crate::{Error, Next, Request, Response, Result};

/// It takes the place of `Resume`, in a call whose body is a stream.
pub(crate) struct DownloadTo(pub(crate) PathBuf);

impl Feature for DownloadTo {
    fn install(self: Shared<Self>, settings: &Settings, call: &mut Assembly) -> Result<()> {
        // No other answer brings a file, whatever `validate_status` says.
        call.status_check =
            Some(Shared::new(|status| Box::pin(ready(Ok(matches!(status, 200 | 203 | 206))))));
        let stage = SaveBody {
            path: self.0.clone(),
            policy: Recovery::policy(settings, &[]),
            progress: settings.get().cloned(),
            idle_limit: IdleTimeout::install_for_transfer(settings, call)?,
        };
        call.add(Place::Transfer, Shared::new(stage));
        Ok(())
    }
}

struct SaveBody {
    path: PathBuf,
    policy: Shared<RetrySettings>,
    progress: Option<DownloadProgress>,
    idle_limit: Option<TimeLimit>,
}

impl Stage for SaveBody {
    async fn handle(&self, mut request: Request, next: Next) -> Result<Response> {
        if request.method != "GET" {
            return Err(Error::usage("`download_to` needs a GET, which it can send again"));
        }
        if request.headers.get("Range").or(request.headers.get("If-Range")).is_some() {
            return Err(Error::usage(
                "`download_to` saves a whole file, so it takes no Range or If-Range",
            ));
        }
        ask_for_no_compression(&mut request)?;
        request.extensions.insert(PartOfDownload);
        let recovery = Recovery::new(&self.policy, &mut request);
        let file = PartialFile::lock(&self.path).await?;
        Session { options: self, request, next, recovery, file }.run().await
    }
}
