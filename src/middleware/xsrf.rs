//! Copies the anti-forgery cookie to a header.

use super::auth::add_credential;
use crate::encoding::origin;
use crate::encoding::scan::{is_listed, parts, split_around};
use crate::platform::{UNDEFINED, Value, global, list, name};
use crate::{BoxFuture, Middleware, Next, Request, Response, Result};

pub(crate) const DEFAULT_XSRF_COOKIE: &str = "XSRF-TOKEN";
pub(crate) const DEFAULT_XSRF_HEADER: &str = "X-XSRF-TOKEN";

#[derive(Clone, Debug)]
pub(crate) struct XsrfHeader {
    pub(crate) cookie: String,
    pub(crate) header: String,
}

impl Middleware for XsrfHeader {
    fn handle(&self, mut request: Request, next: Next) -> BoxFuture<'_, Result<Response>> {
        let added = self.add_to(&mut request, &next);
        next.run_checked(added.map(|()| request))
    }
}

impl XsrfHeader {
    fn add_to(&self, request: &mut Request, next: &Next) -> Result<()> {
        if is_listed(&request.method, "GET HEAD OPTIONS TRACE")
            || request.headers.get(&self.header).is_some()
        {
            return Ok(());
        }
        let cookies = global("document").text_at("cookie");
        let Some(token) = cookie(&cookies, &self.cookie) else { return Ok(()) };
        let trusted = next.route.trusted_origins()?;
        if !trusted.contain(&request.url) {
            return Ok(());
        }
        let decoded = global("decodeURIComponent").apply(UNDEFINED, list![token]);
        let token = decoded.map_or_else(|_| token.into(), |decoded| decoded.text());
        add_credential(request, &self.header, &token, &trusted, confine_redirects)
    }
}

/// Browsers drop `Authorization` on a redirect to another origin, but no other header.
fn confine_redirects(request: &mut Request) {
    if !request.init.has("redirect") {
        match origin::is_page(&request.url) {
            true => request.set_init("mode", name("same-origin")),
            false => request.set_init("redirect", name("error")),
        }
    }
}

fn cookie<'a>(cookies: &'a str, wanted: &str) -> Option<&'a str> {
    parts(cookies, b';')
        .map(|pair| split_around(pair, b'='))
        .find_map(|(name, value)| (name == wanted && !value.is_empty()).then_some(value))
}

#[cfg(test)]
mod tests {
    use super::cookie;

    #[test]
    fn finds_a_cookie_by_its_whole_name() {
        assert_eq!(cookie("MY-T=1; a=T=2; T=3==; T=4", "T"), Some("3=="));
        assert_eq!(cookie("T=; t=1", "T"), None);
    }
}
