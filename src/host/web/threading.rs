//! Holds single-threaded values inside public types that must be `Send`.

use std::ops::Deref;

use crate::{Error, Result};

#[cfg(all(target_arch = "wasm32", feature = "send"))]
type Holder<T> = send_wrapper::SendWrapper<T>;
#[cfg(all(target_arch = "wasm32", not(feature = "send")))]
type Holder<T> = T;
#[cfg(not(target_arch = "wasm32"))]
type Holder<T> = std::marker::PhantomData<fn() -> T>;

/// `Send + Sync` with the feature `send`. On native targets nothing can be sent, so the value is
/// dropped at once: a server may then move and drop a client on any thread.
#[derive(Clone)]
pub(crate) struct Local<T>(Holder<T>);

#[cfg(target_arch = "wasm32")]
impl<T> Local<T> {
    pub(crate) fn new(value: T) -> Self {
        #[cfg(feature = "send")]
        let value = send_wrapper::SendWrapper::new(value);
        Self(value)
    }

    fn value(&self) -> Option<&T> {
        Some(&self.0)
    }

    fn value_mut(&mut self) -> Option<&mut T> {
        Some(&mut self.0)
    }
}

#[cfg(not(target_arch = "wasm32"))]
impl<T> Local<T> {
    pub(crate) fn new(_value: T) -> Self {
        Self(std::marker::PhantomData)
    }

    fn value(&self) -> Option<&T> {
        None
    }

    fn value_mut(&mut self) -> Option<&mut T> {
        None
    }
}

impl<T> Local<T> {
    pub(crate) fn get(&self) -> Result<&T> {
        self.value().ok_or_else(unsupported)
    }

    pub(crate) fn get_mut(&mut self) -> Result<&mut T> {
        self.value_mut().ok_or_else(unsupported)
    }
}

impl<T: Default> Default for Local<T> {
    fn default() -> Self {
        Self::new(T::default())
    }
}

pub(super) fn unsupported() -> Error {
    Error::usage(
        "far-fetch sends only from WebAssembly, unless its feature `native` is on, and this is a \
         native build",
    )
}

#[cfg(target_feature = "atomics")]
type Guarded<T> = send_wrapper::SendWrapper<T>;
#[cfg(not(target_feature = "atomics"))]
type Guarded<T> = T;

/// Always `Send + Sync`, as an `Error` and a `Response` are.
#[derive(Clone)]
pub(crate) struct Portable<T>(Guarded<T>);

// SAFETY: WebAssembly without atomics has one thread. On a native target this host never runs, so
// the only value that gets here is a constant such as `JsValue::NULL`, which owns nothing.
#[cfg(not(target_feature = "atomics"))]
unsafe impl<T> Send for Portable<T> {}
// SAFETY: As above.
#[cfg(not(target_feature = "atomics"))]
unsafe impl<T> Sync for Portable<T> {}

impl<T> Portable<T> {
    pub(crate) fn new(value: T) -> Self {
        #[cfg(target_feature = "atomics")]
        let value = send_wrapper::SendWrapper::new(value);
        Self(value)
    }

    pub(crate) fn into_inner(self) -> T {
        #[cfg(target_feature = "atomics")]
        return self.0.take();
        #[cfg(not(target_feature = "atomics"))]
        self.0
    }
}

impl<T> Deref for Portable<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.0
    }
}
