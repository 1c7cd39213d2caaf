//! Sets of origins, as the host parses them.

use crate::model::url::is_absolute;
use crate::{Error, Result, host};

#[derive(Clone)]
pub(crate) struct Origins(Vec<String>);

impl Origins {
    /// The origins of the absolute URLs given for `option`.
    pub(crate) fn parse(urls: &[String], option: &str) -> Result<Self> {
        let parse = |url: &String| {
            host::origin_of(url).filter(|_| is_absolute(url.trim_ascii())).ok_or_else(|| {
                Error::invalid(option, "a list of origins, such as https://example.com")
            })
        };
        urls.iter().map(parse).collect::<Result<_>>().map(Self)
    }

    /// Those that may get credentials: `extra`, and the base URL's or else the page's.
    pub(crate) fn trusted(base_url: &str, extra: &[String]) -> Result<Self> {
        let mut origins = Self::parse(extra, "auth.origins")?;
        let home =
            if base_url.is_empty() { host::page_origin() } else { host::origin_of(base_url) };
        origins.0.extend(home);
        if origins.0.is_empty() {
            return Err(Error::invalid(
                "auth.origins",
                "set when there is no base URL and no page",
            ));
        }
        Ok(origins)
    }

    pub(crate) fn contain(&self, url: &str) -> bool {
        host::origin_of(url).is_some_and(|origin| self.0.contains(&origin))
    }
}
