//! The reqwest clients: one that all share, and those that an app configures.

use std::cell::RefCell;
use std::convert::identity;
use std::sync::Arc;

use reqwest::header::ACCEPT_ENCODING;
use reqwest::redirect::Policy;
use reqwest::{Client, ClientBuilder, Url};
use tokio::runtime;

use super::decompression::OFFER;
use super::environment::runtime;
use super::unread_body::root_cause;
use crate::{Error, Result};

const USER_AGENT: &str = concat!("far-fetch/", env!("CARGO_PKG_VERSION"));
/// hyper sets room aside for this many with each HTTP/1 response.
const MAX_HEADERS: usize = 1000;
/// For HTTP/2, as many as Chromium takes.
const MAX_HEADER_BYTES: u32 = 256 * 1024;

/// Clones are equal.
#[derive(Clone)]
pub(crate) struct Configured(pub(super) Arc<Client>);

impl Configured {
    pub(crate) fn by(configure: impl FnOnce(ClientBuilder) -> ClientBuilder) -> Result<Self> {
        let client = builder(configure).build();
        Ok(Self(Arc::new(client.map_err(|error| unavailable("The HTTP client", error))?)))
    }
}

impl PartialEq for Configured {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

struct Kept {
    /// A client's connections die with their runtime, so each is kept for that runtime alone.
    runtime: runtime::Id,
    client: Client,
    has_certificates: bool,
}

thread_local! {
    /// Making one loads the system's certificates, and a server may make a `FarFetch` for each page.
    static KEPT: RefCell<Option<Kept>> = RefCell::default();
}

/// A client that can reach `url`.
pub(super) fn shared(url: &Url) -> Result<Client> {
    let (runtime, needs_certificates) = (runtime()?.id(), url.scheme() == "https");
    KEPT.with_borrow_mut(|slot| match slot {
        Some(kept) if kept.runtime == runtime && (kept.has_certificates || !needs_certificates) => {
            Ok(kept.client.clone())
        }
        _ => Ok(slot.insert(build(runtime, needs_certificates)?).client.clone()),
    })
}

fn build(runtime: runtime::Id, needs_certificates: bool) -> Result<Kept> {
    let (client, has_certificates) = match builder(identity).build() {
        Ok(client) => (client, true),
        Err(error) if needs_certificates => return Err(unavailable("HTTPS", error)),
        #[cfg(not(native_full))]
        Err(error) => return Err(unavailable("The HTTP client", error)),
        // reqwest refuses a system without certificates, though plain HTTP needs none.
        #[cfg(native_full)]
        Err(_) => {
            let plain = builder(identity).tls_certs_only([]).build();
            (plain.map_err(|error| unavailable("The HTTP client", error))?, false)
        }
    };
    Ok(Kept { runtime, client, has_certificates })
}

/// Our defaults, then the app's settings, and last what the pipeline relies on.
fn builder(configure: impl FnOnce(ClientBuilder) -> ClientBuilder) -> ClientBuilder {
    let usual = Client::builder()
        .user_agent(USER_AGENT)
        .default_headers(OFFER.into_iter().map(|offer| (ACCEPT_ENCODING, offer)).collect())
        .http1_max_headers(MAX_HEADERS)
        .http2_max_header_list_size(MAX_HEADER_BYTES)
        // Browsers put up with these.
        .http1_allow_obsolete_multiline_headers_in_responses(true)
        .http1_allow_spaces_after_header_name_in_responses(true)
        .http1_ignore_invalid_headers_in_responses(true);
    let builder = configure(usual).redirect(Policy::none());
    // reqwest's decoders would precede ours.
    if cfg!(native_full) { builder.no_brotli().no_deflate().no_gzip().no_zstd() } else { builder }
}

fn unavailable(what: &str, error: reqwest::Error) -> Error {
    Error::usage(format!("{what} cannot be set up: {}", root_cause(&error))).with_source(error)
}
