//! Headers that must not reach an untrusted origin, by middleware or by a redirect.

use super::Origins;
use crate::pipeline::{Assembly, Place, Preparation, Prepare};
use crate::sync::Shared;
use crate::{Request, Result, host};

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
pub(super) fn install_check(call: &mut Assembly) {
    call.add_once(Place::CredentialCheck, Prepare::stage(Shared::new(CredentialCheck)));
}

struct CredentialCheck;

impl Preparation for CredentialCheck {
    fn prepare(&self, request: &mut Request) -> Result<()> {
        for Credential { name, value, trusted } in &Credentials::of(request).0 {
            match request.headers.get(name) == Some(value) {
                true if trusted.contain(&request.url) => confine(request, name),
                true => request.headers.remove(name),
                false => {}
            }
        }
        Ok(())
    }
}

/// On a redirect to another origin, browsers drop `Authorization` but no other header.
fn confine(request: &mut Request, name: &str) {
    if !name.eq_ignore_ascii_case(AUTHORIZATION) {
        let is_to_page = host::is_page_origin(&request.url);
        request.init.confine_header(name, is_to_page);
    }
}
