//! Counts the calls in flight. It is no stage, because it must span the hooks too.

use std::any::Any;
use std::cell::Cell;
use std::rc::Rc;

use crate::Result;
use crate::platform::{UNDEFINED, call_global, list};

/// Counts a call until the result is dropped.
pub(crate) type CountCall = Rc<dyn Fn() -> Result<Box<dyn Any>>>;

/// `count` is shared by all the calls that report to `on_change`.
pub(crate) fn count_calls(
    count: Rc<Cell<u32>>,
    on_change: impl Fn(u32) -> Result<()> + 'static,
) -> CountCall {
    let add = Rc::new(move |change| {
        count.set(count.get().wrapping_add_signed(change));
        on_change(count.get())
    });
    Rc::new(move || {
        let counted = Box::new(Counted(add.clone()));
        add(1)?;
        Ok(counted)
    })
}

struct Counted(Rc<dyn Fn(i32) -> Result<()>>);

impl Drop for Counted {
    fn drop(&mut self) {
        // The call is over, and a spinner's fault must not undo a request that went through.
        if let Err(error) = (self.0)(-1) {
            call_global("console", "error", list![error.js_value().unwrap_or(UNDEFINED)]);
        }
    }
}
