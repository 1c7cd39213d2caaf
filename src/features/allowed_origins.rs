//! Refuses requests to other origins.

use super::Origins;
use crate::pipeline::{Assembly, Feature, Place, Settings, Stage};
use crate::sync::Shared;
use crate::{Error, Next, Request, Response, Result, host};

pub(crate) struct AllowedOrigins {
    pub(crate) urls: Vec<String>,
    pub(crate) option: &'static str,
}

impl Feature for AllowedOrigins {
    fn install(self: Shared<Self>, _: &Settings, call: &mut Assembly) -> Result<()> {
        let allowed = Origins::parse(&self.urls, self.option)?;
        call.add(Place::AllowedOrigins, Shared::new(OriginCheck { allowed, option: self.option }));
        Ok(())
    }
}

struct OriginCheck {
    allowed: Origins,
    option: &'static str,
}

impl Stage for OriginCheck {
    async fn handle(&self, request: Request, next: Next) -> Result<Response> {
        if !self.allowed.contain(&request.url) {
            let origin = host::origin_of(&request.url).unwrap_or_else(|| "The URL".into());
            return Err(Error::usage(format!("{origin} is not in `{}`", self.option)));
        }
        next.run(request).await
    }
}
