//! Where the Rust face takes or gives one of a browser's own values, and where it spawns. Code that
//! is shared with the browser must compile on a server too, though no such value can exist there.

#[cfg(native_host)]
mod native;
#[cfg(not(native_host))]
mod web;

#[cfg(native_host)]
pub(super) use native::*;
#[cfg(not(native_host))]
pub(super) use web::*;
