//! A reqwest client that the app supplies.

use std::sync::Arc;

use reqwest::Client;
use reqwest::header::{ACCEPT_ENCODING, HeaderName, USER_AGENT};

#[derive(Clone)]
pub(crate) struct OwnClient(Arc<Parts>);

struct Parts {
    client: Client,
    /// Those of FarFetch's default headers for which the client has a value.
    own_defaults: Vec<HeaderName>,
}

impl OwnClient {
    pub(super) fn client(&self) -> &Client {
        &self.0.client
    }

    pub(super) fn has_default(&self, name: &HeaderName) -> bool {
        self.0.own_defaults.contains(name)
    }
}

impl From<Client> for OwnClient {
    fn from(client: Client) -> Self {
        // reqwest shows a client's default headers nowhere else. Should it stop, the client is
        // taken to have them all, so that none is overridden.
        let description = format!("{client:?}");
        let listed = description.split_once("default_headers: {").map(|(_, listed)| listed);
        let mut own_defaults = vec![ACCEPT_ENCODING, USER_AGENT];
        own_defaults
            .retain(|name| listed.is_none_or(|listed| listed.contains(&format!("\"{name}\": "))));
        Self(Arc::new(Parts { client, own_defaults }))
    }
}

impl PartialEq for OwnClient {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}
