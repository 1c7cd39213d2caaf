//! The web host's two wrappers, which have less to do here.

use crate::Result;

/// The value itself: with the feature `send`, all that a client holds is `Send + Sync` already.
#[derive(Clone, Default)]
pub(crate) struct Local<T>(T);

impl<T> Local<T> {
    pub(crate) fn new(value: T) -> Self {
        Self(value)
    }

    pub(crate) fn get(&self) -> Result<&T> {
        Ok(&self.0)
    }

    pub(crate) fn get_mut(&mut self) -> Result<&mut T> {
        Ok(&mut self.0)
    }
}

/// Always `Send + Sync`, as an `Error` and a `Response` are. Without the feature `send`, a body that
/// passes through a hook must be read on the thread that sent its request.
#[cfg(threads)]
pub(crate) struct Portable<T>(sync_wrapper::SyncWrapper<T>);
#[cfg(not(threads))]
pub(crate) struct Portable<T>(send_wrapper::SendWrapper<T>);

impl<T> Portable<T> {
    pub(crate) fn new(value: T) -> Self {
        #[cfg(threads)]
        return Self(sync_wrapper::SyncWrapper::new(value));
        #[cfg(not(threads))]
        Self(send_wrapper::SendWrapper::new(value))
    }

    pub(crate) fn into_inner(self) -> T {
        #[cfg(threads)]
        return self.0.into_inner();
        #[cfg(not(threads))]
        self.0.take()
    }
}
