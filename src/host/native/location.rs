//! URLs and origins, by the URL standard that browsers follow.

use url::Url;

use crate::message::url::NO_PAGE;

/// A mock may take relative URLs. They share an origin.
pub(super) fn parse(url: &str) -> Option<Url> {
    Url::parse(url).or_else(|_| Url::parse(NO_PAGE)?.join(url)).ok()
}

pub(crate) fn resolve(url: &str, base: &str) -> Option<String> {
    Some(parse(base)?.join(url).ok()?.into())
}

/// `None` for an invalid URL or an opaque origin.
pub(crate) fn origin_of(url: &str) -> Option<String> {
    let origin = parse(url)?.origin();
    origin.is_tuple().then(|| origin.ascii_serialization())
}

pub(crate) fn page_origin() -> Option<String> {
    None
}
