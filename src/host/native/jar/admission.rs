//! Which cookies a site may set.

use cookie_store::{Cookie, CookieDomain, RawCookie};
use url::{Host, Url};

use super::date;

/// As large as a browser keeps.
const LARGEST_COOKIE: usize = 4096;
const LARGEST_ATTRIBUTE: usize = 1024;

/// The cookie of a `Set-Cookie` header from `url`, unless a browser would ignore it.
pub(super) fn admit(set_cookie: &str, url: &Url) -> Option<Cookie<'static>> {
    let mut cookie = Cookie::try_from_raw_cookie(&parse(set_cookie)?, url).ok()?;
    // A public suffix, or a domain above one, is no site's own. A host that is one keeps its cookie.
    if let CookieDomain::Suffix(domain) = &cookie.domain
        && psl::domain_str(domain)
            .is_none_or(|site| Some(site) != url.domain().and_then(psl::domain_str))
    {
        cookie.domain =
            CookieDomain::host_only(url).ok().filter(|_| url.host_str() == Some(domain))?;
    }
    let is_allowed = match cookie.secure() {
        Some(true) if has_prefix(&cookie, "__Host-") => {
            is_secure(url) && RawCookie::domain(&cookie).is_none() && cookie.path() == Some("/")
        }
        Some(true) => is_secure(url),
        _ => !has_prefix(&cookie, "__Host-") && !has_prefix(&cookie, "__Secure-"),
    };
    is_allowed.then_some(cookie)
}

/// The crate's parser knows only a few forms of date, and would keep what the others delete. Its
/// copy of the header's text is left behind, as that may be of any length.
fn parse(set_cookie: &str) -> Option<RawCookie<'static>> {
    let mut pieces = set_cookie.split(';');
    let pair = pieces.next()?;
    let attributes: Vec<_> = pieces.filter(|piece| piece.len() <= LARGEST_ATTRIBUTE).collect();
    let parsed = RawCookie::parse(format!("{pair};{}", attributes.join(";"))).ok()?;
    let (name, value) = parsed.name_value();
    if name.len() + value.len() > LARGEST_COOKIE {
        return None;
    }
    let mut cookie = RawCookie::new(name.to_owned(), value.to_owned());
    cookie.set_secure(parsed.secure());
    cookie.set_max_age(parsed.max_age());
    parsed.domain().inspect(|domain| cookie.set_domain(String::from(*domain)));
    parsed.path().inspect(|path| cookie.set_path(String::from(*path)));
    let named = attributes.iter().filter_map(|attribute| attribute.split_once('='));
    let dates = named.filter(|(name, _)| name.trim().eq_ignore_ascii_case("expires"));
    cookie.set_expires(dates.rev().find_map(|(_, text)| date::parse(text)));
    Some(cookie)
}

/// Whether `kept` is a `Secure` cookie that `new` would replace or hide, though `url` is not secure.
pub(super) fn is_shielded_by(kept: &Cookie, new: &Cookie, url: &Url) -> bool {
    let is_within = |inner, outer| {
        let rest = domain_of(inner).strip_suffix(domain_of(outer));
        rest.is_some_and(|rest| rest.is_empty() || rest.ends_with('.'))
    };
    let is_on_its_path = new
        .path
        .strip_prefix(&*kept.path)
        .is_some_and(|rest| rest.is_empty() || rest.starts_with('/') || kept.path.ends_with('/'));
    kept.secure() == Some(true)
        && kept.name() == new.name()
        && !is_secure(url)
        && (is_within(kept, new) || is_within(new, kept))
        && is_on_its_path
}

pub(super) fn domain_of<'a>(cookie: &'a Cookie) -> &'a str {
    match &cookie.domain {
        CookieDomain::HostOnly(domain) | CookieDomain::Suffix(domain) => domain,
        CookieDomain::NotPresent | CookieDomain::Empty => "",
    }
}

fn has_prefix(cookie: &Cookie, prefix: &str) -> bool {
    cookie.name().get(..prefix.len()).is_some_and(|start| start.eq_ignore_ascii_case(prefix))
}

/// Browsers count their own machine as secure.
fn is_secure(url: &Url) -> bool {
    url.scheme() == "https"
        || url.host().is_some_and(|host| match host {
            Host::Domain(domain) => domain == "localhost",
            Host::Ipv4(address) => address.is_loopback(),
            Host::Ipv6(address) => address.is_loopback(),
        })
}
