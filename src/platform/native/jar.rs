//! The cookies of a client, by RFC 6265.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use cookie_store::{CookieStore, RawCookie};
use url::Url;

/// As large as a browser keeps.
const LARGEST_COOKIE: usize = 4096;

/// Clones share the cookies.
#[derive(Clone, Default)]
pub(crate) struct Jar(Arc<Mutex<CookieStore>>);

impl Jar {
    /// Takes in a `Set-Cookie` header from `url`. As in a browser, a bad one is ignored.
    pub(crate) fn add(&self, set_cookie: &str, url: &Url) {
        let cookie = RawCookie::parse(set_cookie.to_owned()).ok();
        let cookie = cookie.filter(|it| it.name().len() + it.value().len() <= LARGEST_COOKIE);
        self.store().store_response_cookies(cookie.into_iter(), url);
    }

    /// The names and values that go to `url`, those with longer paths first.
    pub(crate) fn matching(&self, url: &Url) -> Vec<(String, String)> {
        let store = self.store();
        let mut cookies = store.matches(url);
        cookies.sort_by_key(|cookie| (std::cmp::Reverse(cookie.path.len()), cookie.name()));
        cookies.iter().map(|cookie| (cookie.name().into(), cookie.value().into())).collect()
    }

    pub(crate) fn address(&self) -> usize {
        Arc::as_ptr(&self.0).addr()
    }

    pub(crate) fn clear(&self) {
        self.store().clear();
    }

    fn store(&self) -> MutexGuard<'_, CookieStore> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl PartialEq for Jar {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}
