//! The `Link` header, as far as this API uses it.

use far_fetch::Response;
use url::{ParseError, Url};

pub(crate) fn next_page(response: &Response) -> Result<Option<Url>, ParseError> {
    let header = response.header("Link").unwrap_or_default();
    // A target may hold commas, but no angle brackets.
    let mut links = header.split('<').filter_map(|link| link.split_once('>'));
    let is_next = |parameter: &str| matches!(parameter.trim(), "rel=next" | r#"rel="next""#);
    let next = links.find(|(_, parameters)| parameters.split([';', ',']).any(is_next));
    next.map(|(target, _)| Url::parse(&response.url())?.join(target)).transpose()
}
