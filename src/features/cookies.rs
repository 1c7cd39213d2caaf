//! Keeps cookies where no browser does, on each hop of a redirect.

use crate::host::Jar;
use crate::pipeline::{Assembly, Feature, Place, Settings, Sharing, Stage};
use crate::sync::Shared;
use crate::{Next, Request, Response, Result};

pub(crate) struct Cookies(pub(crate) Jar);

/// Set for a call that is to send no cookies, and to keep none.
pub(crate) struct OmitCookies;

impl Feature for OmitCookies {}

impl Feature for Cookies {
    fn install(self: Shared<Self>, settings: &Settings, call: &mut Assembly) -> Result<()> {
        if settings.get::<OmitCookies>().is_none() {
            call.request.init.jar = Some(self.0.clone());
            call.add(Place::Cookies, Shared::new(ExchangeCookies));
        }
        Ok(())
    }
}

struct ExchangeCookies;

impl Stage for ExchangeCookies {
    async fn handle(&self, mut request: Request, next: Next) -> Result<Response> {
        let Some(jar) = request.init.jar.clone() else { return next.run(request).await };
        if let Some(all) = jar.header(&request.url, request.headers.get("Cookie")) {
            request.headers.set("Cookie", &all)?;
        }
        let response = next.run(request).await?;
        for line in response.head.header_lines("set-cookie") {
            jar.keep(&response.url(), &line);
        }
        Ok(response)
    }

    /// The jar is among the request's settings, which dedupe compares.
    fn sharing(&self) -> Sharing {
        Sharing::Always
    }
}
