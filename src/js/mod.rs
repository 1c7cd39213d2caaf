//! The JavaScript face: the wasm-bindgen class inside the `FarFetch` of the npm package.
//!
//! The feature `js-core` has data, files, hooks, errors, body methods, abort and timeouts. `js` adds
//! the rest, which is all in [`full`].
//!
//! An export that gives a value returns a `Result` even if it cannot fail. V8 11 (Node 20) inlines
//! a call that returns a bare reference, and crashes the process if it must then deoptimise it.

mod body;
mod caller;
mod client;
mod data;
mod defaults;
mod describe;
mod error;
mod files;
#[cfg(feature = "js")]
mod full;
mod hook;
mod inputs;
mod json;
mod options;
mod parse;
mod report;
mod shell;
mod task;
