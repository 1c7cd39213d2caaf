//! Uploads to a tus server.

mod cancel;
mod chunk_size;
mod identity;
mod protocol;
mod session;

pub(crate) use cancel::{TusDeletion, UploadEndpoint};
pub(crate) use session::UploadUrl;

use self::identity::Identity;
use self::session::TusSession;
use super::upload::{ResumableUpload, UploadRules, make_pattern};
use crate::pipeline::home::Home;
use crate::pipeline::{Assembly, Feature, Place, Settings, Stage};
use crate::sync::Shared;
use crate::{Next, Request, Response, Result};

pub(crate) struct TusUpload(pub(crate) ResumableUpload);

impl Feature for TusUpload {
    fn extend_home(&self, _: &Settings, endpoint: &str, home: &mut Home) -> Result<()> {
        home.0.push(endpoint.into());
        Ok(())
    }

    fn install(self: Shared<Self>, settings: &Settings, call: &mut Assembly) -> Result<()> {
        Identity::check(&self.0)?;
        self.0.install(settings, call)?;
        call.reader.also_read(|response| response.status() == 409);
        let rules =
            UploadRules::new(Some(&self.0), settings, &call.request.url, &protocol::CONFLICTS)?;
        call.add(Place::Transfer, Shared::new(SendChunks { upload: self, rules }));
        Ok(())
    }
}

struct SendChunks {
    upload: Shared<TusUpload>,
    rules: UploadRules,
}

impl Stage for SendChunks {
    async fn handle(&self, mut request: Request, next: Next) -> Result<Response> {
        let TusUpload(upload) = &*self.upload;
        make_pattern(&mut request)?;
        let length = upload.file.length().await?;
        TusSession::new(upload, &self.rules, request, next, length).run().await
    }
}
