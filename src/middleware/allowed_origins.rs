//! Refuses requests to other origins.

use crate::encoding::origin::{self, Origins};
use crate::error::spelt;
use crate::{BoxFuture, Error, Middleware, Next, Request, Response, Result};

const OPTION: &str = spelt("allowedOrigins", "allowed_origins");

pub(crate) struct AllowedOrigins(Origins);

impl AllowedOrigins {
    pub(crate) fn new(urls: &[String]) -> Result<Self> {
        Origins::parse(urls, OPTION).map(Self)
    }
}

impl Middleware for AllowedOrigins {
    fn handle(&self, request: Request, next: Next) -> BoxFuture<'_, Result<Response>> {
        next.run_checked(match self.0.contain(&request.url) {
            true => Ok(request),
            false => {
                let origin = origin::of(&request.url);
                Err(Error::usage(&[
                    origin.as_deref().unwrap_or("The URL"),
                    " is not in `",
                    OPTION,
                    "`",
                ]))
            }
        })
    }
}
