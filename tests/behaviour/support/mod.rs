//! What every test module imports.

mod checks;
mod platform;
mod recorder;
mod server;
mod tasks;

pub use std::time::Duration;

pub use checks::{assert_mentions, failure};
pub use far_fetch::{Error, ErrorKind, FarFetch, Next, Request, Response};
pub use platform::{evaluate, file, file_of_size};
pub use recorder::Recorder;
pub use serde_json::{Value, json};
pub use server::{Echo, Scenario, api, builder, echo, origin, other_origin, reply};
pub use tasks::{NEVER, SOON, interrupted, pause, spawn, until};
pub use wasm_bindgen_test::wasm_bindgen_test;
