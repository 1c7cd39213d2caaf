//! What every test module imports.

mod attributes;
#[cfg(target_arch = "wasm32")]
mod browser;
mod checks;
mod clock;
mod files;
mod mock;
mod recorder;
mod server;
mod streams;
mod tasks;

pub use std::time::Duration;

pub(crate) use attributes::{offline_test, server_test};
#[cfg(target_arch = "wasm32")]
pub use browser::{evaluate, file, file_of_size, set_cookie};
pub use checks::{assert_mentions, failure};
pub use clock::{LIMIT, pass_limit};
pub use far_fetch::{Error, ErrorKind, FarFetch, Next, Request, Response};
pub use files::Attach;
pub use macro_rules_attribute::apply;
pub use mock::{answering, mock};
pub use recorder::Recorder;
pub use serde_json::{Value, json};
pub use server::{Echo, Scenario, api, builder, echo, origin, other_origin, reply, stream_echo};
pub use streams::{chunks, failing_after, pipe, rest_of};
pub use tasks::{NEVER, SendOnThreads, eventually, interrupted, pause, spawn, until};
