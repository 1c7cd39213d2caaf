//! Counts the calls in flight.

use std::cell::Cell;
use std::rc::Rc;

use crate::{BoxFuture, Middleware, Next, Request, Response, Result};

pub(crate) struct Pending {
    /// Shared by all calls that report to the same hook.
    pub(crate) count: Rc<Cell<u32>>,
    pub(crate) on_change: Box<dyn Fn(u32) -> Result<()>>,
}

impl Pending {
    fn add(&self, change: i32) -> Result<()> {
        self.count.set(self.count.get().wrapping_add_signed(change));
        (self.on_change)(self.count.get())
    }
}

/// Counts down a call that ends early, by an error or by being dropped.
struct Counted<'a>(&'a Pending);

impl Drop for Counted<'_> {
    fn drop(&mut self) {
        drop(self.0.add(-1));
    }
}

impl Middleware for Pending {
    fn handle(&self, request: Request, next: Next) -> BoxFuture<'_, Result<Response>> {
        Box::pin(async move {
            let counted = Counted(self);
            self.add(1)?;
            let response = next.run(request).await?;
            std::mem::forget(counted);
            self.add(-1).map(|()| response)
        })
    }
}
