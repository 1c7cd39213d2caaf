//! A server has no page: no cookies, and no notice of being offline.

use tokio::runtime::Handle;

use crate::{Error, Result};

pub(crate) fn runtime() -> Result<Handle> {
    Handle::try_current()
        .map_err(|_| Error::usage("far-fetch needs a tokio runtime on a native target"))
}

pub(crate) fn needs_browser(what: &str) -> Error {
    Error::usage(format!("{what} needs a browser, and this is a native build"))
}

/// From 0 to 1.
pub(crate) fn random() -> f64 {
    fastrand::f64()
}

pub(crate) fn cookies() -> String {
    String::new()
}

pub(crate) fn is_offline() -> bool {
    false
}

pub(crate) fn is_browser() -> bool {
    false
}
