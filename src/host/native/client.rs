//! The reqwest client for apps that supply none.

use std::cell::RefCell;

use reqwest::Client;
use reqwest::redirect::Policy;
use tokio::runtime;

use super::environment::runtime;
use crate::{Error, Result};

thread_local! {
    /// Making one loads the system's certificates, and a server may make a `FarFetch` for each page.
    /// A client's connections die with their runtime, so each is kept for that runtime alone.
    static CLIENT: RefCell<Option<(runtime::Id, Client)>> = RefCell::default();
}

pub(super) fn shared() -> Result<Client> {
    let current = runtime()?.id();
    CLIENT.with_borrow_mut(|slot| match slot {
        Some((runtime, client)) if *runtime == current => Ok(client.clone()),
        _ => Ok(slot.insert((current, build()?)).1.clone()),
    })
}

fn build() -> Result<Client> {
    Client::builder().redirect(Policy::none()).build().map_err(|error| {
        Error::usage(format!("The HTTP client cannot be set up: {error}")).with_source(error)
    })
}
