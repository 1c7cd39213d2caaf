//! URLs and origins, as the platform parses them.

use web_sys::Url;

use super::environment::{GLOBAL, Global};
use super::value::defined;
use crate::message::url::NO_PAGE;

/// What `fetch` resolves a relative URL against.
fn page_url() -> Option<String> {
    let document = defined(GLOBAL.with(Global::document));
    document
        .and_then(|document| document.base_uri().ok()?.as_string())
        .or_else(|| defined(GLOBAL.with(Global::location))?.href().ok()?.as_string())
}

/// With no page, or `about:blank`, a mock may still take relative URLs. They share an origin.
pub(super) fn parse(url: &str) -> Option<Url> {
    let on_page = page_url().and_then(|page| Url::new_with_base(url, &page).ok());
    on_page.or_else(|| Url::new_with_base(url, NO_PAGE).ok())
}

/// `url` made absolute by `base`, which may itself be relative to the page.
pub(crate) fn resolve(url: &str, base: &str) -> Option<String> {
    Some(Url::new_with_base(url, &parse(base)?.href()).ok()?.href())
}

/// `None` for an invalid URL or an opaque origin.
pub(crate) fn origin_of(url: &str) -> Option<String> {
    Some(parse(url)?.origin()).filter(|origin| origin != "null")
}

/// In a `srcdoc` or blank iframe, only the global `origin` knows it.
pub(crate) fn page_origin() -> Option<String> {
    let own = GLOBAL.with(Global::origin).ok().and_then(|origin| origin.as_string());
    own.and_then(|origin| Some(Url::new(&origin).ok()?.origin())).or_else(|| {
        let location = defined(GLOBAL.with(Global::location))?;
        location.origin().ok()?.as_string().filter(|origin| origin != "null")
    })
}
