//! Credentials for Rust callers.

use std::future::ready;
use std::time::Duration;

use futures_util::TryFutureExt;

use super::FarFetch;
use super::config::{Config, Step};
use crate::features::auth::{
    AUTHORIZATION, AuthOrigins, AuthSettings, DEFAULT_REFRESH_TIMEOUT, IsRefreshWanted, Refresh,
    TabLock, Token, TokenSource, XsrfSettings, basic_header, token_header,
};
use crate::host::SPAWNER;
use crate::message::TimeLimit;
use crate::pipeline::store::Store;
use crate::sync::{Shared, hook};
use crate::{BoxFuture, MaybeSend, Response, Result, Shareable};

type Renew = hook!(Fn(FarFetch) -> BoxFuture<'static, Result<()>>);

/// Credentials. They go only to the origin of the base URL (without one, of the page) and to
/// [`origins`](Self::origins), and those of a request to its own URL too. A request that has the
/// header already keeps its own.
///
/// A server has no page, so there a client's credentials need a base URL, a `server_origin` or
/// `origins`. Every clone and child of a client sends them, so give each visitor's token to a child
/// of its own.
///
/// ```
/// use std::sync::{Arc, Mutex};
/// use far_fetch::Auth;
///
/// let token = Arc::new(Mutex::new(None::<String>));
/// let stored = token.clone();
/// let auth = Auth::bearer_with(move || token.lock().unwrap().clone()).refresh(move |client| {
///     let stored = stored.clone();
///     async move {
///         let renewed = client.post("/session/refresh").json().await?;
///         *stored.lock().unwrap() = Some(renewed);
///         Ok(())
///     }
/// });
/// ```
#[derive(Clone)]
#[must_use]
pub struct Auth {
    name: String,
    token: TokenSource,
    renew: Option<(Renew, Store)>,
    refresh_on: Option<Vec<u16>>,
    should_refresh: Option<hook!(Fn(&Response) -> bool)>,
    refresh_timeout: Duration,
    lock: TabLock,
    origins: Vec<String>,
}

impl Auth {
    fn new(name: impl AsRef<str>, token: TokenSource) -> Self {
        Self {
            name: name.as_ref().into(),
            token,
            renew: None,
            refresh_on: None,
            should_refresh: None,
            lock: TabLock::OfHome,
            refresh_timeout: DEFAULT_REFRESH_TIMEOUT,
            origins: Vec::new(),
        }
    }

    /// A fixed bearer token.
    pub fn bearer(token: impl Into<String>) -> Self {
        let token = token.into();
        Self::bearer_with(move || Some(token.clone()))
    }

    /// A bearer token that is read for each attempt. `None` sends no header.
    pub fn bearer_with(token: impl Fn() -> Option<String> + Shareable + 'static) -> Self {
        Self::bearer_async(move || ready(Ok(token())))
    }

    /// As [`bearer_with`](Self::bearer_with), for a token that must be awaited.
    pub fn bearer_async<F>(token: impl Fn() -> F + Shareable + 'static) -> Self
    where
        F: Future<Output = Result<Option<String>>> + MaybeSend + 'static,
    {
        Self::with_scheme(AUTHORIZATION, "Bearer", token)
    }

    /// A fixed value for any header, such as `X-Api-Key`, or `Authorization` with another scheme.
    ///
    /// On a server, a redirect to another origin drops the header. A browser can drop only
    /// `Authorization`, so with another header it refuses such a redirect, and every redirect
    /// of a request to another origin than the page's. It then reports only the start and the end of
    /// an upload. `redirect(RequestRedirect::Follow)` lifts all that, and lets the header go along.
    ///
    /// ```
    /// # use doc_support::*; run(async |api| {
    /// use far_fetch::Auth;
    ///
    /// api.get("/people").auth(Auth::header("X-Api-Key", "secret")).await?;
    /// api.get("/people").auth(Auth::header("Authorization", "Token secret")).await?;
    /// # Ok(()) });
    /// ```
    #[doc(alias = "api_key")]
    pub fn header(name: impl AsRef<str>, value: impl Into<String>) -> Self {
        let value = value.into();
        Self::header_with(name, move || Some(value.clone()))
    }

    /// As [`header`](Self::header), with a value that is read for each attempt, so that a
    /// [`refresh`](Self::refresh) can replace it. `None` sends no header.
    pub fn header_with(
        name: impl AsRef<str>,
        value: impl Fn() -> Option<String> + Shareable + 'static,
    ) -> Self {
        Self::header_async(name, move || ready(Ok(value())))
    }

    /// As [`header_with`](Self::header_with), for a value that must be awaited.
    pub fn header_async<F>(
        name: impl AsRef<str>,
        value: impl Fn() -> F + Shareable + 'static,
    ) -> Self
    where
        F: Future<Output = Result<Option<String>>> + MaybeSend + 'static,
    {
        Self::with_scheme(name, "", value)
    }

    fn with_scheme<F>(
        name: impl AsRef<str>,
        scheme: &'static str,
        token: impl Fn() -> F + Shareable + 'static,
    ) -> Self
    where
        F: Future<Output = Result<Option<String>>> + MaybeSend + 'static,
    {
        let source: TokenSource = Shared::new(move || {
            let token = token();
            Box::pin(async {
                Ok(Token::new(token_header(scheme, &token.await?.unwrap_or_default())))
            })
        });
        Self::new(name, source)
    }

    /// Basic authentication, in UTF-8.
    ///
    /// ```
    /// # use doc_support::*; run(async |api| {
    /// api.get("/people").auth(far_fetch::Auth::basic("ada", "secret")).await?;
    /// # Ok(()) });
    /// ```
    pub fn basic(username: impl Into<String>, password: impl Into<String>) -> Self {
        let (username, password) = (username.into(), password.into());
        let token = move || basic_header(&username, &password).map(Token::new);
        Self::new(AUTHORIZATION, Shared::new(move || Box::pin(ready(token()))))
    }

    /// Runs once for all of one user's calls that got a 401; each is then replayed. It gets the client
    /// without auth, and should store the new token where [`bearer_with`](Self::bearer_with) finds
    /// it. If it fails or panics, the calls get their 401, with its error as their `source`.
    ///
    /// On a server without the feature `send`, none of your code is spawned. The refresh then runs only
    /// while some call waits for it, and pauses if all of them are dropped.
    ///
    /// ```
    /// # use doc_support::*; run(async |api| {
    /// use far_fetch::Auth;
    /// use std::sync::Mutex;
    ///
    /// static TOKEN: Mutex<Option<String>> = Mutex::new(None);
    ///
    /// let auth = Auth::bearer_with(|| TOKEN.lock().unwrap().clone()).refresh(|client| async move {
    ///     let renewed = client.post("/session").json().await?;
    ///     *TOKEN.lock().unwrap() = Some(renewed);
    ///     Ok(())
    /// });
    /// // This gets a 401, waits for the refresh and is sent again.
    /// let me: Person = api.get("/profile").auth(auth).json().await?;
    /// assert_eq!(me.name, "Ada");
    /// # Ok(()) });
    /// ```
    pub fn refresh<F>(mut self, refresh: impl Fn(FarFetch) -> F + Shareable + 'static) -> Self
    where
        F: Future<Output = Result<()>> + MaybeSend + 'static,
    {
        self.renew = Some((Shared::new(move |client| Box::pin(refresh(client))), Store::default()));
        self
    }

    /// The statuses that start a refresh, in place of 401 alone.
    ///
    /// ```
    /// # let auth = far_fetch::Auth::bearer("abc");
    /// let auth = auth.refresh_on([401, 419]);
    /// ```
    pub fn refresh_on(mut self, statuses: impl IntoIterator<Item = u16>) -> Self {
        self.refresh_on = Some(statuses.into_iter().collect());
        self
    }

    /// Asked on each 401, or each status of [`refresh_on`](Self::refresh_on). `false` means no refresh
    /// and no replay, as for a wrong password.
    pub fn should_refresh(
        mut self,
        decide: impl Fn(&Response) -> bool + Shareable + 'static,
    ) -> Self {
        self.should_refresh = Some(Shared::new(decide));
        self
    }

    /// Names the Web Lock under which the refresh runs, in place of one for the API's origin. The
    /// name may not start with a hyphen.
    ///
    /// A tab skips its refresh if the token changed while it waited for the lock, so tabs refresh
    /// once between them. Where there are no Web Locks, as on a server, the refresh runs without one.
    pub fn lock(mut self, name: impl Into<String>) -> Self {
        self.lock = TabLock::Named(name.into());
        self
    }

    /// Lets tabs refresh at the same time.
    pub fn without_lock(mut self) -> Self {
        self.lock = TabLock::Off;
        self
    }

    /// When a refresh counts as failed. Default 30 s.
    pub fn refresh_timeout(mut self, limit: Duration) -> Self {
        self.refresh_timeout = limit;
        self
    }

    /// Further origins that get the credentials, and the client's headers and query.
    pub fn origins(mut self, origins: impl IntoIterator<Item: Into<String>>) -> Self {
        self.origins = origins.into_iter().map(Into::into).collect();
        self
    }

    pub(super) fn into_step(self) -> Step {
        Shared::new(move |settings, client| {
            let is_own = settings.is_own_layer;
            let refresh = self.refresh_for(client, is_own).map(Shared::new);
            let (name, token) = (self.name.clone(), self.token.clone());
            settings.set(AuthSettings { name, token, is_own, refresh });
            settings.set(AuthOrigins(self.origins.clone()));
            Ok(())
        })
    }

    fn refresh_for(&self, client: &Shared<Config>, is_own: bool) -> Option<Refresh> {
        let ((renew, store), client) = (self.renew.clone()?, client.clone());
        let anonymous = move || Config { is_anonymous: true, ..Config::clone(&client) }.build();
        Some(Refresh {
            store,
            is_own,
            run: Shared::new(move || Box::pin(renew(anonymous()).map_ok(|()| None))),
            keep: Shared::new(|_, _| ()),
            statuses: self.refresh_on.clone(),
            is_wanted: self.should_refresh.clone().map(|decide| -> IsRefreshWanted {
                Shared::new(move |response| Box::pin(ready(Ok(decide(response)))))
            }),
            timeout: TimeLimit { duration: self.refresh_timeout, option: "refresh_timeout" },
            lock: self.lock.clone(),
            spawner: SPAWNER,
        })
    }
}

/// The anti-forgery cookie and the header that it is copied to, for the origins that [`Auth`]
/// trusts. The default names are `XSRF-TOKEN` and `X-XSRF-TOKEN`.
#[derive(Clone, Debug, Default)]
pub struct Xsrf(pub(super) XsrfSettings);

impl Xsrf {
    /// With other names.
    pub fn new(cookie: impl Into<String>, header: impl AsRef<str>) -> Self {
        Self(XsrfSettings { cookie: cookie.into(), header: header.as_ref().into() })
    }
}
