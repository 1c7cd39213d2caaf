//! Credentials for Rust callers.

use std::future::ready;
use std::rc::Rc;
use std::time::Duration;

use super::plan::Plan;
use super::{FarFetch, milliseconds};
use crate::middleware::{
    Authorize, DEFAULT_REFRESH_TIMEOUT, DEFAULT_XSRF_COOKIE, DEFAULT_XSRF_HEADER, HeaderSource,
    Refresh, RefreshGate, XsrfHeader, basic_header, bearer_header,
};
use crate::route::{Route, Stage};
use crate::{BoxFuture, Middleware, Result};

type Renew = Rc<dyn Fn(FarFetch) -> BoxFuture<'static, Result<()>>>;

/// Credentials. They go only to the origin of the base URL (without one, of the page) and to
/// [`origins`](Self::origins). A request with its own `Authorization` header keeps it.
///
/// ```
/// use std::{cell::RefCell, rc::Rc};
/// use far_fetch::Auth;
///
/// let token = Rc::new(RefCell::new(None::<String>));
/// let stored = token.clone();
/// let auth = Auth::bearer_with(move || token.borrow().clone()).refresh(move |client| {
///     let stored = stored.clone();
///     async move {
///         let renewed = client.post("/session/refresh").json().await?;
///         stored.replace(Some(renewed));
///         Ok(())
///     }
/// });
/// ```
#[derive(Clone)]
#[must_use]
pub struct Auth {
    header: HeaderSource,
    renew: Option<(Renew, Rc<RefreshGate>)>,
    refresh_timeout: f64,
    origins: Vec<String>,
}

impl Auth {
    fn new(header: HeaderSource) -> Self {
        Self { header, renew: None, refresh_timeout: DEFAULT_REFRESH_TIMEOUT, origins: Vec::new() }
    }

    /// A fixed bearer token.
    pub fn bearer(token: impl Into<String>) -> Self {
        let token = token.into();
        Self::bearer_with(move || Some(token.clone()))
    }

    /// A bearer token that is read for each attempt. `None` sends no header.
    pub fn bearer_with(token: impl Fn() -> Option<String> + 'static) -> Self {
        Self::bearer_async(move || ready(Ok(token())))
    }

    /// As [`bearer_with`](Self::bearer_with), for a token that must be awaited.
    pub fn bearer_async<F>(token: impl Fn() -> F + 'static) -> Self
    where
        F: Future<Output = Result<Option<String>>> + 'static,
    {
        Self::new(Rc::new(move || {
            let token = token();
            Box::pin(async { Ok(bearer_header(&token.await?.unwrap_or_default())) })
        }))
    }

    /// Basic authentication, in UTF-8.
    pub fn basic(username: impl Into<String>, password: impl Into<String>) -> Self {
        let (username, password) = (username.into(), password.into());
        Self::new(Rc::new(move || Box::pin(ready(basic_header(&username, &password)))))
    }

    /// Runs once for all the calls that got a 401; each is then replayed once. It gets the client
    /// without auth, and should store the new token where [`bearer_with`](Self::bearer_with) finds
    /// it. If it fails, the calls get their 401.
    pub fn refresh<F>(mut self, refresh: impl Fn(FarFetch) -> F + 'static) -> Self
    where
        F: Future<Output = Result<()>> + 'static,
    {
        self.renew = Some((Rc::new(move |client| Box::pin(refresh(client))), Rc::default()));
        self
    }

    /// When a refresh counts as failed. Default 30 s.
    pub fn refresh_timeout(mut self, limit: Duration) -> Self {
        self.refresh_timeout = milliseconds(limit);
        self
    }

    /// Further origins that get the credentials.
    pub fn origins(mut self, origins: impl IntoIterator<Item: Into<String>>) -> Self {
        self.origins = origins.into_iter().map(Into::into).collect();
        self
    }

    pub(super) fn install(&self, plan: &Plan, route: &mut Route) {
        let client = plan.client.clone();
        let refresh = self.renew.clone().map(|(renew, gate)| Refresh {
            gate,
            run: Rc::new(move || renew(client.anonymous())),
            timeout: self.refresh_timeout,
        });
        route.auth_origins.clone_from(&self.origins);
        route.add(Stage::Auth, Rc::new(Authorize { header: self.header.clone(), refresh }));
    }
}

/// The anti-forgery cookie and the header that it is copied to, for the origins that [`Auth`]
/// trusts. The default names are `XSRF-TOKEN` and `X-XSRF-TOKEN`.
#[derive(Clone, Debug)]
pub struct Xsrf(XsrfHeader);

impl Xsrf {
    /// With other names.
    pub fn new(cookie: impl Into<String>, header: impl Into<String>) -> Self {
        Self(XsrfHeader { cookie: cookie.into(), header: header.into() })
    }

    pub(super) fn into_stage(self) -> Rc<dyn Middleware> {
        Rc::new(self.0)
    }
}

impl Default for Xsrf {
    fn default() -> Self {
        Self::new(DEFAULT_XSRF_COOKIE, DEFAULT_XSRF_HEADER)
    }
}
