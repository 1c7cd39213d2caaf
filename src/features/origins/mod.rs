//! Where a request, and what its client holds, may go.

mod allowed;
mod moved_requests;

use crate::message::url::is_absolute;
use crate::{Error, Result, host};

pub(crate) use self::allowed::AllowedOrigins;
pub(crate) use self::moved_requests::{MovedRequests, Stripped};

#[derive(Clone)]
pub(crate) struct Origins(pub(super) Vec<String>);

impl Origins {
    /// The origins of the absolute URLs given for `option`.
    pub(crate) fn parse(urls: &[String], option: &str) -> Result<Self> {
        let invalid = || Error::invalid(option, "a list of origins, such as https://example.com");
        let mut origins = Vec::new();
        for url in urls {
            let origin = host::origin_of(url).filter(|_| is_absolute(url.trim_ascii()));
            origins.push(origin.ok_or_else(invalid)?);
        }
        Ok(Self(origins))
    }

    pub(crate) fn contain(&self, url: &str) -> bool {
        host::origin_of(url).is_some_and(|origin| self.0.contains(&origin))
    }
}
