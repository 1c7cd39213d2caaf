//! Adds a credential for trusted origins, and replays once after a refresh.

mod authorize;
mod credentials;
mod delivery;
mod refresh;
mod rounds;
mod token;
mod xsrf;

use self::authorize::Authorize;
use self::delivery::NoteDelivery;
use self::refresh::Refresher;
use super::client_state::ClientState;
use super::origins::Origins;
use super::retry::RetrySettings;
use crate::message::is_token;
use crate::pipeline::home::Home;
use crate::pipeline::{Assembly, Feature, Place, Settings};
use crate::sync::{Lock, Shared};
use crate::{Error, Result, host};

pub(crate) use self::credentials::AUTHORIZATION;
#[cfg(all(feature = "js", not(native_host)))]
pub(crate) use self::refresh::Keeper;
pub(crate) use self::refresh::{DEFAULT_REFRESH_TIMEOUT, IsRefreshWanted, Refresh, TabLock};
pub(crate) use self::token::{Token, TokenSource, basic_header, token_header};
pub(crate) use self::xsrf::XsrfSettings;

pub(crate) struct AuthSettings {
    /// That of the header.
    pub(crate) name: String,
    pub(crate) token: TokenSource,
    /// Whether the call gave the credential itself, which is then for the call's URL too.
    pub(crate) is_own: bool,
    pub(crate) refresh: Option<Shared<Refresh>>,
}

/// Trusted beside the base URL's. The client that a refresh gets has them, though it has no auth.
pub(crate) struct AuthOrigins(pub(crate) Vec<String>);

impl Feature for AuthOrigins {
    fn extend_home(&self, _: &Settings, _: &str, home: &mut Home) -> Result<()> {
        home.0.extend_from_slice(&self.0);
        Ok(())
    }

    fn install(self: Shared<Self>, _: &Settings, _: &mut Assembly) -> Result<()> {
        Origins::parse(&self.0, "auth.origins").map(drop)
    }
}

/// The extension of a request that holds a signature, beside which S3 refuses any `Authorization`.
pub(crate) struct Presigned;

impl Feature for AuthSettings {
    fn install(self: Shared<Self>, settings: &Settings, call: &mut Assembly) -> Result<()> {
        if let Some(TabLock::Named(name)) = self.refresh.as_ref().map(|refresh| &refresh.lock)
            && name.starts_with('-')
        {
            return Err(Error::invalid("auth.lock", "a name that does not start with a hyphen"));
        }
        if !is_token(&self.name) {
            return Err(Error::invalid("auth.header", "a header name"));
        }
        let mut trusted = listed_origins(settings)?;
        let mut may_refresh = true;
        if self.is_own {
            if settings.held_headers.get(&self.name).is_some() {
                call.request.headers.remove(&self.name);
            }
            if !trusted.contain(&call.request.url) {
                trusted.0.extend(host::origin_of(&call.request.url));
                // The client's refresh would bring the client's token there.
                may_refresh = self.refresh.as_ref().is_some_and(|refresh| refresh.is_own);
            }
        } else if trusted.0.is_empty() {
            return Err(no_origins());
        }
        let refresher = self.refresher(settings, &trusted)?.filter(|_| may_refresh);
        if let Some(refresher) = &refresher {
            call.add(Place::Delivery, Shared::new(NoteDelivery(refresher.clone())));
        }
        let retry = settings.get().map(|retry: &RetrySettings| retry.rules.clone());
        let latest = Lock::default();
        call.add(
            Place::Auth,
            Shared::new(Authorize { auth: self, trusted, refresher, retry, latest }),
        );
        credentials::install_check(settings, call);
        Ok(())
    }
}

impl AuthSettings {
    fn refresher(
        &self,
        settings: &Settings,
        trusted: &Origins,
    ) -> Result<Option<Shared<Refresher>>> {
        let Some(refresh) = &self.refresh else { return Ok(None) };
        Ok(Some(Shared::new(Refresher {
            settings: refresh.clone(),
            token: self.token.clone(),
            rounds: refresh.store.get(),
            home: trusted.0.first().cloned().unwrap_or_default(),
            client: ClientState::of(settings)?.address(),
        })))
    }
}

/// Those that may get credentials: the base URL's or else the page's, and the ones that auth lists.
pub(crate) fn trusted_origins(settings: &Settings) -> Result<Origins> {
    Some(listed_origins(settings)?).filter(|origins| !origins.0.is_empty()).ok_or_else(no_origins)
}

fn listed_origins(settings: &Settings) -> Result<Origins> {
    let listed = settings.get().map_or(&[][..], |AuthOrigins(origins)| origins);
    let mut origins = Origins::parse(listed, "auth.origins")?;
    if let Some(home) = settings.home_url()?.and_then(|url| host::origin_of(&url)) {
        origins.0.insert(0, home);
    }
    Ok(origins)
}

fn no_origins() -> Error {
    Error::invalid("auth.origins", "set when there is no base URL and no page")
}
