//! The cookies of a client, by RFC 6265 and what browsers have added to it.

mod admission;
mod date;
mod header;

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use cookie_store::Cookie;
use url::Url;

use self::admission::{admit, domain_of, is_shielded_by};

/// As many as Chromium and Firefox keep, for one site and in all.
const MOST_FOR_A_SITE: usize = 180;
const MOST_IN_ALL: usize = 3000;

struct KeptCookie {
    cookie: Cookie<'static>,
    /// The domain that was registered, such as `example.co.uk`.
    site: String,
}

/// Clones share the cookies, which are in the order in which they were last set.
#[derive(Clone, Default)]
pub(crate) struct Jar(Arc<Mutex<Vec<KeptCookie>>>);

impl Jar {
    /// Takes in a `Set-Cookie` header from `url`. As in a browser, a bad one is ignored.
    fn add(&self, set_cookie: &str, url: &Url) {
        let Some(cookie) = admit(set_cookie, url) else { return };
        let mut all = self.all();
        all.retain(|kept| !kept.cookie.is_expired());
        if all.iter().any(|kept| is_shielded_by(&kept.cookie, &cookie, url)) {
            return;
        }
        all.retain(|kept| identity(&kept.cookie) != identity(&cookie));
        if !cookie.is_expired() {
            let domain = domain_of(&cookie);
            let site = url.domain().and(psl::domain_str(domain)).unwrap_or(domain).to_owned();
            all.push(KeptCookie { cookie, site: site.clone() });
            limit(&mut all, MOST_FOR_A_SITE, |kept| kept.site == site);
            limit(&mut all, MOST_IN_ALL, |_| true);
        }
    }

    /// The names and values that go to `url`, those with longer paths first.
    fn matching(&self, url: &Url) -> Vec<(String, String)> {
        let all = self.all();
        let cookies = all.iter().map(|kept| &kept.cookie);
        let mut cookies: Vec<_> =
            cookies.filter(|it| it.matches(url) && !it.is_expired()).collect();
        cookies.sort_by_key(|cookie| (std::cmp::Reverse(cookie.path.len()), cookie.name()));
        cookies.iter().map(|cookie| (cookie.name().into(), cookie.value().into())).collect()
    }

    pub(crate) fn address(&self) -> usize {
        Arc::as_ptr(&self.0).addr()
    }

    pub(crate) fn clear(&self) {
        self.all().clear();
    }

    fn all(&self) -> MutexGuard<'_, Vec<KeptCookie>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

fn identity<'a>(cookie: &'a Cookie) -> (&'a str, &'a str, &'a str) {
    (cookie.name(), domain_of(cookie), &cookie.path)
}

/// Drops the oldest of those that `counts`, if they are one too many. Plain HTTP must not be able to
/// push out a `Secure` cookie, so those go last.
fn limit(all: &mut Vec<KeptCookie>, most: usize, counts: impl Fn(&KeptCookie) -> bool) {
    let counted = || all.iter().enumerate().filter(|(_, kept)| counts(kept));
    if counted().count() > most
        && let Some((oldest, _)) = counted().min_by_key(|(_, kept)| kept.cookie.secure())
    {
        all.remove(oldest);
    }
}

impl PartialEq for Jar {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}
