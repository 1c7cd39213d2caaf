//! The methods that choose a client's jar.

use super::cookie_jar::{CookieJar, JarChoice};
use super::{ClientBuilder, FarFetch};

impl ClientBuilder {
    /// Whether the client keeps cookies on a server, under the feature `cookies`. It starts with an
    /// empty jar, and so does each of its children.
    ///
    /// Clones, and the client that a refresh gets, share the jar. It serves a transport too. A `Cookie`
    /// header of your own is sent as well, and wins for the names that it has.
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
