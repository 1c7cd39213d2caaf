//! Headers that must not reach an untrusted origin, by middleware or by a redirect.

use crate::features::origins::Origins;
use crate::features::transport::hides_redirects;
use crate::pipeline::{Assembly, Confined, Place, Settings, Stage};
use crate::sync::Shared;
use crate::{Next, Request, Response, Result, host};

pub(crate) const AUTHORIZATION: &str = "Authorization";

#[derive(Clone)]
pub(super) struct Credential {
    name: String,
    value: String,
    trusted: Origins,
}

/// The extension of a request that lists its credentials.
#[derive(Clone, Default)]
struct Credentials(Vec<Credential>);

impl Credentials {
    fn of(request: &Request) -> Self {
        request.extensions.get().cloned().unwrap_or_default()
    }
}

impl Credential {
    pub(super) fn new(name: &str, value: &str, trusted: &Origins) -> Self {
        let (name, value) = (name.into(), value.trim_ascii().into());
        Self { name, value, trusted: trusted.clone() }
    }

    pub(super) fn add_to(self, request: &mut Request) -> Result<()> {
        request.headers.set(&self.name, &self.value)?;
        let mut credentials = Credentials::of(request);
        credentials.0.push(self);
        request.extensions.insert(credentials);
        Ok(())
    }
}

/// For each feature that adds a [`Credential`].
pub(super) fn install_check(settings: &Settings, call: &mut Assembly) {
    let check = CredentialCheck { hides_redirects: hides_redirects(settings) };
    call.add_once(Place::CredentialCheck, Shared::new(check));
}

struct CredentialCheck {
    hides_redirects: bool,
}

impl Stage for CredentialCheck {
    async fn handle(&self, mut request: Request, next: Next) -> Result<Response> {
        for Credential { name, value, trusted } in &Credentials::of(&request).0 {
            match request.headers.get(name) == Some(value) {
                true if trusted.contain(&request.url) => self.confine(&mut request, name),
                true => request.headers.remove(name),
                false => {}
            }
        }
        next.run(request).await
    }
}

impl CredentialCheck {
    /// A browser drops `Authorization` on a redirect to another origin, and cannot drop any other
    /// header. So there no such redirect may be followed, unless the caller has set `redirect`.
    fn confine(&self, request: &mut Request, name: &str) {
        if !self.hides_redirects {
            let mut confined: Confined = request.extensions.get().cloned().unwrap_or_default();
            confined.0.push(name.into());
            request.extensions.insert(confined);
        } else if !name.eq_ignore_ascii_case(AUTHORIZATION) && !request.init.has_redirect_mode() {
            match host::is_page_origin(&request.url) {
                true => request.init.keep_to_page_origin(),
                false => _ = request.init.forbid_redirects(),
            }
        }
    }
}
