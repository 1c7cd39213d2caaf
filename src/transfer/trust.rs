//! Which addresses of an upload get the caller's headers and cookies. A server or a signer
//! chooses them, and any header may be an API key.

use crate::features::auth::trusted_origins;
use crate::features::origins::{Origins, Stripped};
use crate::pipeline::home::Home;
use crate::pipeline::{Feature, Settings};
use crate::sync::{Lock, Shared};
use crate::{Headers, Request, Result, Shareable, host};

/// What a client's uploads have made of an origin, such as whether to trust it. It outlives them.
pub(crate) trait Verdicts: Shareable {
    fn get(&self, origin: &str) -> Option<bool>;
    fn set(&self, origin: &str, is_trusted: bool);
}

impl Verdicts for Lock<Vec<(String, bool)>> {
    fn get(&self, origin: &str) -> Option<bool> {
        self.with(|all| all.iter().find(|(other, _)| other == origin).map(|(_, verdict)| *verdict))
    }

    fn set(&self, origin: &str, is_trusted: bool) {
        self.with(|all| {
            all.retain(|(other, _)| other != origin);
            all.push((origin.into(), is_trusted));
        });
    }
}

pub(crate) struct UploadOrigins(pub(crate) Shared<dyn Verdicts>);

impl Feature for UploadOrigins {}

/// What the earlier uploads of the client made of the origin of `url`.
pub(super) fn recall(settings: &Settings, url: &str) -> Option<bool> {
    settings.get::<UploadOrigins>()?.0.get(&host::origin_of(url)?)
}

pub(super) struct Trust {
    home: Home,
    /// `None` where there is no base URL and no page, and auth lists none.
    for_auth: Option<Origins>,
    verdicts: Option<Shared<dyn Verdicts>>,
}

impl Trust {
    /// `url` is the call's.
    pub(super) fn new(settings: &Settings, url: &str) -> Result<Self> {
        let verdicts = settings.get().map(|UploadOrigins(verdicts)| verdicts.clone());
        Ok(Self {
            home: Home::of(settings, url)?,
            for_auth: trusted_origins(settings).ok(),
            verdicts,
        })
    }

    /// Whether `url` is trusted as the address of an upload to `endpoint`, which the caller gave.
    pub(super) fn judge(&self, url: &str, endpoint: &str) -> bool {
        let is_endpoints = host::is_same_origin(url, endpoint);
        if let Some((verdicts, origin)) = self.verdicts.as_ref().zip(host::origin_of(url))
            && (is_endpoints || verdicts.get(&origin).is_none())
        {
            verdicts.set(&origin, is_endpoints);
        }
        is_endpoints || self.is_home(url)
    }

    pub(super) fn is_home(&self, url: &str) -> bool {
        self.home.has(url)
    }

    /// A bucket must be among the allowed origins to be reached at all, and needs no header of ours.
    pub(super) fn trusts_signed(&self, url: &str) -> bool {
        self.for_auth.as_ref().is_some_and(|origins| origins.contain(url))
    }
}

/// Whether there was anything to withhold.
pub(super) fn withhold_credentials(request: &mut Request) -> bool {
    request.extensions.insert(Stripped);
    let had_headers = std::mem::take(&mut request.headers) != Headers::default();
    request.init.withhold_cookies() || had_headers
}
