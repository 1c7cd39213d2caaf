//! The JavaScript face: the wasm-bindgen class inside the `FarFetch` of the npm package.
//!
//! The feature `js-core` has data, files, hooks, errors, body methods, abort and timeouts. `js` adds
//! the rest: the options in `convert::full`, and the methods in `full`.
//!
//! An export that gives a value returns a `Result` even if it cannot fail. V8 11 (Node 20) inlines
//! a call that returns a bare reference, and crashes the process if it must then deoptimise it.

mod body;
mod call;
mod caller;
mod client;
mod convert;
mod data;
mod defaults;
mod error;
mod files;
#[cfg(feature = "js")]
mod full;
mod hook;
mod json;
mod late_limits;
mod lend;
mod methods;
mod options;
#[cfg(feature = "js")]
mod outage;
mod parse;
mod report;
mod shell;
mod task;
mod whole_reads;
