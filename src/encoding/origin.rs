//! Comparing origins, as the platform parses them.

use wasm_bindgen::JsValue;

use crate::platform::{Value, construct, global, list, name};
use crate::{Error, Result};

/// A base for parsing only. Nothing is sent to it.
pub(crate) const NO_PAGE: &str = "http://relative.invalid";

/// The `URL` that `fetch` would send to, or `undefined` if it is invalid.
pub(crate) fn resolve(url: &str) -> JsValue {
    let mut base = global("document").get("baseURI");
    if !base.is_string() {
        base = global("location").get("href");
    }
    // With no page, or `about:blank`, a mock may still take relative URLs. They share an origin.
    let url = JsValue::from(url);
    construct("URL", list![&url, &base])
        .or_else(|_| construct("URL", list![&url, name(NO_PAGE)]))
        .unwrap_or_default()
}

/// `None` for an invalid URL or an opaque origin.
pub(crate) fn of(url: &str) -> Option<String> {
    known(resolve(url).get("origin"))
}

pub(crate) fn of_page() -> Option<String> {
    known(global("location").get("origin"))
}

pub(crate) fn is_page(url: &str) -> bool {
    of_page().is_some_and(|page| Some(page) == of(url))
}

fn known(origin: JsValue) -> Option<String> {
    origin.as_string().filter(|origin| origin != "null")
}

/// A set of origins.
#[derive(Clone)]
pub(crate) struct Origins(Vec<String>);

impl Origins {
    /// The origins of the absolute URLs given for `option`.
    pub(crate) fn parse(urls: &[String], option: &str) -> Result<Self> {
        let mut origins = Vec::new();
        for url in urls {
            let parsed = construct("URL", list![url]).unwrap_or_default();
            let origin = known(parsed.get("origin"));
            origins.push(origin.ok_or_else(|| {
                Error::invalid(option, "a list of origins, such as https://example.com")
            })?);
        }
        Ok(Self(origins))
    }

    /// Those that may get credentials: `extra`, and the base URL's or else the page's.
    pub(crate) fn trusted(base_url: &str, extra: &[String]) -> Result<Self> {
        let mut origins = Self::parse(extra, "auth.origins")?;
        if let Some(home) = if base_url.is_empty() { of_page() } else { of(base_url) } {
            origins.0.push(home);
        }
        if origins.0.is_empty() {
            return Err(Error::invalid(
                "auth.origins",
                "set when there is no base URL and no page",
            ));
        }
        Ok(origins)
    }

    pub(crate) fn contain(&self, url: &str) -> bool {
        of(url).is_some_and(|origin| self.0.contains(&origin))
    }
}
