//! A jar for cookies. A browser has its own, so there these calls do nothing.

#![cfg_attr(not(cookie_jar), allow(unused_variables))]

use super::FarFetch;
use super::client_builder::ClientBuilder;
#[cfg(cookie_jar)]
use crate::host::Jar;

/// The cookies of a client, under the feature `cookies`. Clones share them. In a browser it stays
/// empty.
///
/// It refuses what a browser does: a cookie for a public suffix such as `co.uk`, one that breaks the
/// rule of its `__Host-` or `__Secure-` prefix, and one from plain HTTP that would replace a `Secure`
/// one. The list of suffixes is that of the crate `psl`, which `cargo update` renews.
///
/// It keeps 180 cookies for a site and 3,000 in all. Past that it drops the oldest, `Secure` ones last.
///
/// ```
/// # use doc_support::*; run(async |api| {
/// let jar = far_fetch::CookieJar::new();
/// jar.add("https://example.com", "session=abc; Secure");
/// let api = api.extend().cookie_jar(jar.clone()).build()?;
///
/// assert_eq!(jar.header("https://example.com/people").as_deref(), Some("session=abc"));
/// assert_eq!(jar.header("https://example.org/people"), None);
/// # Ok(()) });
/// ```
#[derive(Clone, Default)]
pub struct CookieJar {
    #[cfg(cookie_jar)]
    pub(super) jar: Jar,
    _private: (),
}

impl CookieJar {
    /// An empty jar.
    pub fn new() -> Self {
        Self::default()
    }

    /// Takes in a cookie as if `url` had sent it in `Set-Cookie`. One that a browser would ignore is
    /// ignored.
    pub fn add(&self, url: &str, set_cookie: &str) {
        #[cfg(cookie_jar)]
        self.jar.keep(url, set_cookie);
    }

    /// The `Cookie` header that a request to `url` gets.
    pub fn header(&self, url: &str) -> Option<String> {
        #[cfg(cookie_jar)]
        return self.jar.header(url, None);
        #[cfg(not(cookie_jar))]
        None
    }

    /// Forgets all the cookies.
    pub fn clear(&self) {
        #[cfg(cookie_jar)]
        self.jar.clear();
    }
}

/// Which jar a client has, or will have once it is built.
#[derive(Clone, Default)]
pub(super) enum JarChoice {
    #[default]
    None,
    New,
    Given(CookieJar),
}

impl JarChoice {
    pub(super) fn get(&self) -> Option<&CookieJar> {
        if let Self::Given(jar) = self { Some(jar) } else { None }
    }

    /// A server makes a child for each visitor, whose cookies must stay apart.
    pub(super) fn for_child(&self) -> Self {
        if let Self::None = self { Self::None } else { Self::New }
    }

    pub(super) fn made(self) -> Self {
        if let Self::New = self { Self::Given(CookieJar::new()) } else { self }
    }
}

impl ClientBuilder {
    /// Whether the client keeps cookies on a server, under the feature `cookies`. It starts with an
    /// empty jar, and so does each of its children.
    ///
    /// Clones, and the client that a refresh gets, share the jar. It serves a transport too. A `Cookie`
    /// header of your own is sent as well, and wins for the names that it has. On a server, only calls
    /// with the same jar and the same token share the outcome of a refresh.
    #[doc(alias = "cookie_store")]
    pub fn cookies(self, enabled: bool) -> Self {
        self.setting(|client| client.jar = if enabled { JarChoice::New } else { JarChoice::None })
    }

    /// Keeps cookies in `jar`, or with `None` keeps none. A child still starts with an empty jar,
    /// unless it is given one too.
    ///
    /// ```
    /// # use doc_support::*; run(async |api| {
    /// let parent = api.extend().cookies(true).build()?;
    /// let same_session = parent.extend().cookie_jar(parent.cookie_jar()).build()?;
    /// # Ok(()) });
    /// ```
    #[doc(alias = "cookie_provider")]
    pub fn cookie_jar(self, jar: impl Into<Option<CookieJar>>) -> Self {
        self.setting(|client| client.jar = jar.into().map_or(JarChoice::None, JarChoice::Given))
    }
}

impl FarFetch {
    /// The client's jar, if it keeps cookies. It needs the feature `cookies`.
    pub fn cookie_jar(&self) -> Option<CookieJar> {
        self.0.get().ok()?.jar.get().cloned()
    }
}
