//! Turns a call into the deletion of an upload.

use std::future::ready;

use super::tus;
use crate::Result;
use crate::features::{ValidateStatus, trusted_origins};
use crate::model::url;
use crate::pipeline::{Assembly, Feature, Settings};
use crate::sync::Shared;

pub(crate) struct CancelUpload;

impl Feature for CancelUpload {
    fn install(self: Shared<Self>, settings: &Settings, call: &mut Assembly) -> Result<()> {
        if url::is_absolute(&settings.url) {
            // As the server gave it: a default query may break its signature, or hold a key.
            call.request.url.clone_from(&settings.url);
        }
        if trusted_origins(settings).is_ok_and(|trusted| !trusted.contain(&call.request.url)) {
            tus::withhold_credentials(&mut call.request);
        }
        call.request = tus::deletion(&call.request)?;

        // One that is gone already counts as deleted, whichever statuses the caller accepts.
        let is_deleted = |status| (200..300).contains(&status) || tus::is_gone(status);
        let check =
            ValidateStatus(Shared::new(move |status| Box::pin(ready(Ok(is_deleted(status))))));
        call.status_check = None;
        Shared::new(check).install(settings, call)
    }
}
