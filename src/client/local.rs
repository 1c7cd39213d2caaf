//! Holds single-threaded values inside public types that must be `Send`.

use crate::Result;
#[cfg(not(any(target_arch = "wasm32", native_host)))]
use crate::host::web::environment::unsupported;

#[cfg(all(target_arch = "wasm32", feature = "send"))]
type Holder<T> = send_wrapper::SendWrapper<T>;
#[cfg(any(native_host, all(target_arch = "wasm32", not(feature = "send"))))]
type Holder<T> = T;
#[cfg(not(any(target_arch = "wasm32", native_host)))]
type Holder<T> = std::marker::PhantomData<fn() -> T>;

/// `Send + Sync` with the feature `send`. Where nothing can be sent, the value is dropped at once:
/// a server may then move and drop a client on any thread.
#[derive(Clone)]
pub(super) struct Local<T>(Holder<T>);

#[cfg(any(target_arch = "wasm32", native_host))]
impl<T> Local<T> {
    pub(super) fn new(value: T) -> Self {
        #[cfg(all(target_arch = "wasm32", feature = "send"))]
        let value = send_wrapper::SendWrapper::new(value);
        Self(value)
    }

    pub(super) fn get(&self) -> Result<&T> {
        Ok(&self.0)
    }

    pub(super) fn get_mut(&mut self) -> Result<&mut T> {
        Ok(&mut self.0)
    }
}

#[cfg(not(any(target_arch = "wasm32", native_host)))]
impl<T> Local<T> {
    pub(super) fn new(_value: T) -> Self {
        Self(std::marker::PhantomData)
    }

    pub(super) fn get(&self) -> Result<&T> {
        Err(unsupported())
    }

    pub(super) fn get_mut(&mut self) -> Result<&mut T> {
        Err(unsupported())
    }
}

impl<T: Default> Default for Local<T> {
    fn default() -> Self {
        Self::new(T::default())
    }
}
