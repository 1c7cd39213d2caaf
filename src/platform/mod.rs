//! The thin layer over the JavaScript host: values, callbacks, promises, timers and tasks.

mod builtins;
mod bytes;
mod callback;
mod latch;
mod literal;
mod local;
mod name;
mod once;
mod promise;
mod task;
mod timer;
mod value;

pub(crate) use bytes::{byte_length, copy_bytes, join_bytes};
pub(crate) use callback::{Callback, bind, throw};
pub(crate) use latch::Latch;
pub(crate) use literal::{Item, empty_list, empty_object, list, object};
pub(crate) use local::{Local, unsupported};
pub(crate) use name::name;
pub(crate) use once::once;
pub(crate) use promise::{Wait, ignore, wait};
#[cfg(feature = "js")]
pub(crate) use task::is_nested_too_deep;
pub(crate) use task::spawn;
pub(crate) use timer::{Timer, sleep};
pub(crate) use value::*;
