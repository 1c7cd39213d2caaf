//! Sharing that is thread-safe only where calls move between threads: on a native target with the
//! features `native` and `send`. The rest of the crate is written once, in these terms.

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
        pub(crate) fn with<R>(&self, change: impl FnOnce(&mut T) -> R) -> R {
            change(&mut self.0.lock().unwrap_or_else(PoisonError::into_inner))
        }
    }
}
