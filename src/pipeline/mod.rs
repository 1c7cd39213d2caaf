//! From a call's settings to its stages, and the order in which a call runs.

mod assemble;
mod call;
mod cancel;
mod context;
pub(crate) mod home;
mod next;
mod observers;
mod panics;
mod reader;
mod redirects;
pub(crate) mod refresh_scope;
mod settings;
mod spawner;
mod stage;
pub(crate) mod store;
mod timing;

pub(crate) use assemble::{Assembly, assemble};
pub(crate) use call::{Call, Caller, default_notice};
#[cfg(not(native_host))]
pub(crate) use cancel::Subscription;
pub(crate) use cancel::{Cancel, CancelSettings, Cancellation, Signal, TotalTimeout};
pub(crate) use context::StatusCheck;
pub use next::Next;
pub(crate) use observers::{Activity, Observers};
pub(crate) use panics::catching_panics;
pub(crate) use reader::{LeaveSuccessUnread, Reader, Reading};
pub(crate) use redirects::{BecameGet, Confined, MindsMethod, OnlyMoved};
pub(crate) use settings::{Feature, OptionNames, Settings};
pub(crate) use spawner::{Background, Spawner};
pub(crate) use stage::{DynStage, Place, Sharing, Stage};
pub(crate) use timing::{UnfinishedFailure, limit_silence, watch_late_body, within};
