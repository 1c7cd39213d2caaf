//! Tells whether a call is started by a token refresh, for which it then must not wait.

use std::cell::Cell;

thread_local! {
    static IS_INSIDE: Cell<bool> = const { Cell::new(false) };
}

pub(super) fn is_inside() -> bool {
    IS_INSIDE.get()
}

/// Says of the calls that `work` starts whether they are a refresh's.
pub(crate) fn run<T>(is_inside: bool, work: impl FnOnce() -> T) -> T {
    let outer = IS_INSIDE.replace(is_inside);
    let output = work();
    IS_INSIDE.set(outer);
    output
}
