//! Refuses requests to other origins.

use super::Origins;
use crate::pipeline::Stage;
use crate::{BoxFuture, Error, Next, Request, Response, Result, host};

pub(crate) struct AllowedOrigins {
    origins: Origins,
    option: &'static str,
}

impl AllowedOrigins {
    pub(crate) fn new(urls: &[String], option: &'static str) -> Result<Self> {
        Ok(Self { origins: Origins::parse(urls, option)?, option })
    }
}

impl Stage for AllowedOrigins {
    fn handle(&self, request: Request, next: Next) -> BoxFuture<'_, Result<Response>> {
        Box::pin(async move {
            if !self.origins.contain(&request.url) {
                let origin = host::origin_of(&request.url).unwrap_or_else(|| "The URL".into());
                return Err(Error::usage(format!("{origin} is not in `{}`", self.option)));
            }
            next.run(request).await
        })
    }
}
