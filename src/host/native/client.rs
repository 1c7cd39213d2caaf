//! The reqwest clients for apps that supply none.

use std::cell::RefCell;

use reqwest::Client;
use reqwest::redirect::Policy;
use tokio::runtime;

use super::environment::runtime;
use crate::{Error, Result};

/// As many as a browser follows.
const MAX_REDIRECTS: usize = 20;

thread_local! {
    /// Making one loads the system's certificates, and a server may make a `FarFetch` for each page.
    /// A client's connections die with their runtime, so each is kept for that runtime alone.
    static CLIENTS: RefCell<[Option<(runtime::Id, Client)>; 2]> = RefCell::default();
}

pub(super) fn shared(follows_redirects: bool) -> Result<Client> {
    let current = runtime()?.id();
    CLIENTS.with_borrow_mut(|clients| match &mut clients[usize::from(follows_redirects)] {
        Some((runtime, client)) if *runtime == current => Ok(client.clone()),
        slot => Ok(slot.insert((current, build(follows_redirects)?)).1.clone()),
    })
}

fn build(follows_redirects: bool) -> Result<Client> {
    let policy = if follows_redirects { Policy::limited(MAX_REDIRECTS) } else { Policy::none() };
    // A `Referer` would tell the next origin the query.
    Client::builder().redirect(policy).referer(false).build().map_err(|error| {
        Error::usage(format!("The HTTP client cannot be set up: {error}")).with_source(error)
    })
}
