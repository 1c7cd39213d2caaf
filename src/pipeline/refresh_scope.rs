//! Tells whether a call is started by a token refresh, for which it then must not wait.

use std::cell::RefCell;

use crate::sync::with_value;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Scope {
    Outside,
    /// In a refresh that has not yet awaited anything.
    Starting,
    /// Later in the refresh whose state has this address. A JavaScript function goes on by itself
    /// after an `await`, so only the calls of a Rust one are ever found here.
    Within(usize),
}

thread_local! {
    static SCOPE: RefCell<Scope> = const { RefCell::new(Scope::Outside) };
}

pub(super) fn current() -> Scope {
    SCOPE.with_borrow(|scope| *scope)
}

/// The calls that `work` starts are in `scope`.
pub(crate) fn run<T>(scope: Scope, work: impl FnOnce() -> T) -> T {
    with_value(&SCOPE, scope, work)
}
