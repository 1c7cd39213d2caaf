//! Holds single-threaded state inside the public types.

use crate::{Error, ErrorKind, Result};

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

pub(crate) fn unsupported() -> Error {
    Error::new(
        ErrorKind::Usage,
        "far-fetch sends only from WebAssembly (wasm32-unknown-unknown), and this is a native build",
    )
}
