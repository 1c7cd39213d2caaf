//! Adds a credential for trusted origins, and replays once after a refresh.

mod authorize;
mod delivery;
mod refresh;
mod rounds;
mod token;

use self::authorize::Authorize;
use self::delivery::NoteDelivery;
#[cfg(all(feature = "js", not(native_host)))]
pub(crate) use self::refresh::Keeper;
use self::refresh::Refresher;
pub(crate) use self::refresh::{DEFAULT_REFRESH_TIMEOUT, IsRefreshWanted, Refresh, TabLock};
pub(crate) use self::token::{Token, TokenSource, basic_header, token_header};
use super::{ClientState, Origins, Retry, credentials};
use crate::model::is_token;
use crate::pipeline::{Assembly, Feature, Place, Settings};
use crate::sync::{Lock, Shared};
use crate::{Error, Result, host};

pub(crate) struct Auth {
    /// That of the header.
    pub(crate) name: String,
    pub(crate) token: TokenSource,
    /// Trusted beside the base URL's.
    pub(crate) origins: Vec<String>,
    pub(crate) refresh: Option<Shared<Refresh>>,
}

/// The extension of a request that holds a signature, beside which S3 refuses any `Authorization`.
pub(crate) struct Presigned;

impl Feature for Auth {
    fn install(self: Shared<Self>, settings: &Settings, call: &mut Assembly) -> Result<()> {
        if let Some(TabLock::Named(name)) = self.refresh.as_ref().map(|refresh| &refresh.lock)
            && name.starts_with('-')
        {
            return Err(Error::invalid("auth.lock", "a name that does not start with a hyphen"));
        }
        if !is_token(&self.name) {
            return Err(Error::invalid("auth.header", "a header name"));
        }
        let trusted = trusted_origins(settings)?;
        let refresher = self.refresher(settings, &trusted)?;
        if let Some(refresher) = &refresher {
            call.add(Place::Delivery, Shared::new(NoteDelivery(refresher.clone())));
        }
        let retry = settings.get().map(|retry: &Retry| retry.rules.clone());
        let latest = Lock::default();
        call.add(
            Place::Auth,
            Shared::new(Authorize { auth: self, trusted, refresher, retry, latest }),
        );
        credentials::install_check(call);
        Ok(())
    }
}

impl Auth {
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
    let listed = settings.get::<Auth>().map_or(&[][..], |auth| &auth.origins);
    let mut origins = Origins::parse(listed, "auth.origins")?;
    origins.0.splice(
        ..0,
        match &*settings.sender.locate(settings.base_url.clone())? {
            "" => host::page_origin(),
            base_url => host::origin_of(base_url),
        },
    );
    if origins.0.is_empty() {
        return Err(Error::invalid("auth.origins", "set when there is no base URL and no page"));
    }
    Ok(origins)
}
