//! The JavaScript face: the wasm-bindgen class inside the `FarFetch` of the npm package.
//!
//! The feature `js-core` has data, files, hooks, errors, body methods, abort and timeouts. `js` adds
//! the rest.
//!
//! An export that gives a value returns a `Result` even if it cannot fail. V8 11 (Node 20) inlines
//! a call that returns a bare reference, and crashes the process if it must then deoptimise it.

#[cfg(feature = "js")]
mod as_fetch;
#[cfg(feature = "js")]
mod auth;
mod call;
mod caller;
mod client;
mod errors;
#[cfg(feature = "js")]
mod features;
mod hook;
mod inspect;
#[cfg(feature = "js")]
mod middleware;
mod options;
mod payload;
#[cfg(feature = "js")]
mod reports;
mod response;
#[cfg(feature = "js")]
mod retry;
mod settings;
mod shell;
mod state;
#[cfg(feature = "js")]
mod stores;
#[cfg(feature = "js")]
mod streams;
mod task;
#[cfg(feature = "js")]
mod uploads;
