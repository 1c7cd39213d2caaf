//! The JavaScript face: the exports behind the `FarFetch` class.
//!
//! A client is a plain JavaScript object, and WebAssembly holds nothing for it between calls. So
//! there is no `free()`, and hooks that close over their own client are collected with it.
//!
//! An export that gives a value returns a `Result` even if it cannot fail. V8 11 (Node 20) inlines
//! a call that returns a bare reference, and crashes the process if it must then deoptimise it.

mod auth;
mod body;
mod caller;
mod client;
mod data;
mod describe;
mod error;
mod files;
mod group;
mod handle;
mod hook;
mod iterate;
mod merge;
mod middleware;
mod parse;
mod reader;
mod request_input;
mod retry;
mod settings;
mod shared;
mod stages;
