//! Sharing that is thread-safe only where calls move between threads: on a native target with the
//! features `native` and `send`. The rest of the crate is written once, in these terms.

use std::cell::RefCell;
use std::ops::Deref;
use std::thread::LocalKey;

pub use flavour::{BoxFuture, MaybeSend, Shareable};
pub(crate) use flavour::{BoxStream, Lock, Shared, Weak, hook};

#[cfg(not(threads))]
mod flavour {
    use std::cell::RefCell;
    use std::pin::Pin;
    pub(crate) use std::rc::{Rc as Shared, Weak};

    /// The future that [`Middleware`](crate::Middleware) and [`Transport`](crate::Transport)
    /// return. It must be `Send` only on a native target with the features `native` and `send`.
    pub type BoxFuture<'a, T> = Pin<Box<dyn Future<Output = T> + 'a>>;
    pub(crate) type BoxStream<T> = Pin<Box<dyn futures_core::Stream<Item = T>>>;

    /// `Send` on a native target with the features `native` and `send`. Elsewhere, any type.
    pub trait MaybeSend {}
    impl<T: ?Sized> MaybeSend for T {}

    /// `Send + Sync` on a native target with the features `native` and `send`. Elsewhere, any type.
    pub trait Shareable {}
    impl<T: ?Sized> Shareable for T {}

    /// The type of a shared closure, as in `hook!(Fn(u32) -> bool)`.
    macro_rules! hook {
        ($($signature:tt)+) => { std::rc::Rc<dyn $($signature)+> };
    }
    pub(crate) use hook;

    #[derive(Default)]
    pub(crate) struct Lock<T>(RefCell<T>);

    impl<T> Lock<T> {
        #[cfg(feature = "tower")]
        pub(crate) fn new(value: T) -> Self {
            Self(RefCell::new(value))
        }

        /// `change` must not run a user's code, which could ask for the same lock.
        pub(crate) fn with<R>(&self, change: impl FnOnce(&mut T) -> R) -> R {
            change(&mut self.0.borrow_mut())
        }
    }
}

#[cfg(threads)]
mod flavour {
    use std::pin::Pin;
    pub(crate) use std::sync::{Arc as Shared, Weak};
    use std::sync::{Mutex, PoisonError};

    /// The future that [`Middleware`](crate::Middleware) and [`Transport`](crate::Transport)
    /// return. It is `Send` because the features `native` and `send` are on.
    pub type BoxFuture<'a, T> = Pin<Box<dyn Future<Output = T> + Send + 'a>>;
    pub(crate) type BoxStream<T> = Pin<Box<dyn futures_core::Stream<Item = T> + Send>>;

    /// `Send`, because the features `native` and `send` are on.
    pub trait MaybeSend: Send {}
    impl<T: Send + ?Sized> MaybeSend for T {}

    /// `Send + Sync`, because the features `native` and `send` are on.
    pub trait Shareable: Send + Sync {}
    impl<T: Send + Sync + ?Sized> Shareable for T {}

    macro_rules! hook {
        ($($signature:tt)+) => { std::sync::Arc<dyn Send + Sync + $($signature)+> };
    }
    pub(crate) use hook;

    #[derive(Default)]
    pub(crate) struct Lock<T>(Mutex<T>);

    impl<T> Lock<T> {
        #[cfg(feature = "tower")]
        pub(crate) fn new(value: T) -> Self {
            Self(Mutex::new(value))
        }

        pub(crate) fn with<R>(&self, change: impl FnOnce(&mut T) -> R) -> R {
            change(&mut self.0.lock().unwrap_or_else(PoisonError::into_inner))
        }
    }
}

/// Gives a thread's variable `value` while `work` runs, however that ends.
pub(crate) fn with_value<T, R>(
    variable: &'static LocalKey<RefCell<T>>,
    value: T,
    work: impl FnOnce() -> R,
) -> R {
    struct Restore<T: 'static>(&'static LocalKey<RefCell<T>>, T);

    impl<T> Drop for Restore<T> {
        fn drop(&mut self) {
            self.0.with_borrow_mut(|inner| std::mem::swap(inner, &mut self.1));
        }
    }

    let _restore = Restore(variable, variable.replace(value));
    work()
}

/// A place where one party leaves a value for another. Clones share it.
pub(crate) struct Slot<T>(Portable<Shared<Lock<Option<T>>>>);

impl<T> Slot<T> {
    pub(crate) fn holding(value: Option<T>) -> Self {
        let slot = Self(Portable::new(Shared::default()));
        slot.replace(value);
        slot
    }

    pub(crate) fn replace(&self, value: Option<T>) -> Option<T> {
        self.0.with(|held| std::mem::replace(held, value))
    }

    pub(crate) fn take(&self) -> Option<T> {
        self.replace(None)
    }
}

impl<T> Default for Slot<T> {
    fn default() -> Self {
        Self::holding(None)
    }
}

impl<T> Clone for Slot<T> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

#[cfg(guarded)]
type Guarded<T> = send_wrapper::SendWrapper<T>;
#[cfg(not(guarded))]
type Guarded<T> = T;

/// Makes a value `Send + Sync`, as an `Error`, a `Request` and a `Response` always are. Where there
/// are threads and calls do not move between them, it must be used on the thread that made it.
#[derive(Clone)]
pub(crate) struct Portable<T>(Guarded<T>);

// SAFETY: There is no other thread to send it to, or to share it with.
#[cfg(one_thread)]
#[expect(unsafe_code, reason = "`SendWrapper` would add 5 KB to the default entry")]
const _: () = {
    unsafe impl<T> Send for Portable<T> {}
    unsafe impl<T> Sync for Portable<T> {}
};

impl<T> Portable<T> {
    pub(crate) fn new(value: T) -> Self {
        #[cfg(guarded)]
        let value = send_wrapper::SendWrapper::new(value);
        Self(value)
    }
}

impl<T> Deref for Portable<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.0
    }
}
