//! Turns a call into the deletion of a tus upload.

use std::future::ready;

use super::protocol as tus;
use crate::features::validate_status::ValidateStatus;
use crate::message::url;
use crate::pipeline::home::Home;
use crate::pipeline::{Assembly, Feature, Place, Settings, Stage};
use crate::sync::Shared;
use crate::transfer::trust::{Trust, recall, withhold_credentials};
use crate::transfer::upload::breach;
use crate::{Error, Headers, Next, Request, Response, Result};

pub(crate) struct TusDeletion;

/// Where the upload that is to be deleted was created.
pub(crate) struct UploadEndpoint(pub(crate) String);

impl Feature for UploadEndpoint {}

fn endpoint(settings: &Settings) -> Result<Option<String>> {
    let Some(UploadEndpoint(endpoint)) = settings.get() else { return Ok(None) };
    let endpoint = url::join(&settings.base_url, endpoint, settings.names.base_url)?;
    settings.sender.locate(endpoint).map(Some)
}

impl Feature for TusDeletion {
    fn extend_home(&self, settings: &Settings, url: &str, home: &mut Home) -> Result<()> {
        let was_endpoints = || (recall(settings, url) == Some(true)).then(|| url.into());
        home.0.extend(endpoint(settings)?.or_else(was_endpoints));
        Ok(())
    }

    fn install(self: Shared<Self>, settings: &Settings, call: &mut Assembly) -> Result<()> {
        let url = &mut call.request.url;
        if url::is_absolute(&settings.url) {
            // As the server gave it: a default query may break its signature, or hold a key.
            url.clone_from(&settings.url);
        }
        let trust = Trust::new(settings, url)?;
        let (is_trusted, is_known) = match endpoint(settings)? {
            Some(endpoint) => (trust.judge(url, &endpoint), true),
            None => (trust.is_home(url), recall(settings, url).is_some()),
        };
        let mut own_headers = call.request.headers.clone();
        own_headers.retain(&mut |name, _| settings.held_headers.get(name).is_none());
        let address = match (is_trusted, is_known) {
            (true, _) => Address::Trusted,
            (false, true) => Address::Foreign,
            (false, false) => Address::Unknown {
                own_headers,
                holds_any: settings.held_headers != Headers::default(),
            },
        };
        call.request = tus::deletion(&call.request)?;
        call.add(Place::Transfer, Shared::new(Delete(address)));

        // One that is gone already counts as deleted, whichever statuses the caller accepts.
        let is_deleted = |status| (200..300).contains(&status) || tus::is_gone("DELETE", status);
        let check =
            ValidateStatus(Shared::new(move |status| Box::pin(ready(Ok(is_deleted(status))))));
        call.status_check = None;
        Shared::new(check).install(settings, call)
    }
}

enum Address {
    Trusted,
    /// The upload itself went there with no headers.
    Foreign,
    /// The upload may have gone there with the client's headers. This gets only the call's own.
    Unknown {
        own_headers: Headers,
        holds_any: bool,
    },
}

/// Fails on an answer that looks like a deletion, and may be none.
struct Delete(Address);

impl Stage for Delete {
    async fn handle(&self, mut request: Request, next: Next) -> Result<Response> {
        let mut is_doubtful = false;
        match &self.0 {
            Address::Trusted => {}
            Address::Foreign => _ = withhold_credentials(&mut request),
            Address::Unknown { own_headers, holds_any } => {
                request.headers.remove(tus::VERSION_HEADER);
                let offered = std::mem::replace(&mut request.headers, own_headers.clone());
                is_doubtful =
                    request.init.withhold_cookies() || *holds_any || offered != *own_headers;
            }
        }
        let request = tus::deletion(&request)?;
        let mut response = next.run(request.clone()).await?;
        if is_doubtful && (response.status() == 403 || tus::is_gone("DELETE", response.status())) {
            response.explain(
                "The client's headers were withheld from that origin, so the upload may still \
                 exist. Give its `endpoint`",
            );
            return Err(Error::bad_status(&request.label(), response));
        }
        // A login page, or that of a single-page app.
        if response.status() == 200
            && response.media_type.essence == "text/html"
            && response.header(tus::VERSION_HEADER).is_none()
        {
            return Err(breach(&request, &response, "answered with a page. Is it a tus server?"));
        }
        Ok(response)
    }
}
