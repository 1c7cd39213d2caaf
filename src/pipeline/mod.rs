//! The order of a call, and of the stages that its requests pass through.

mod call;
mod next;
mod reader;
mod route;
mod stage;
mod stalled_failure;

pub(crate) use call::{Call, Caller, Prepared, default_notice};
pub use next::Next;
pub(crate) use reader::{Reader, Reading};
pub(crate) use route::StatusCheck;
pub use stage::{Middleware, Transport};
pub(crate) use stage::{Place, Sharing, Stage, Stages};
pub(crate) use stalled_failure::StalledFailure;
