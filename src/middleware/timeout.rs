//! The timeout of one attempt.

use std::rc::Rc;

use crate::platform::{Latch, Timer};
use crate::route::{Route, Stage};
use crate::{BoxFuture, Error, Middleware, Next, Request, Response, Result};

pub(crate) fn limit_attempts(route: &mut Route, milliseconds: Option<f64>) {
    route.timeout = milliseconds;
    match milliseconds {
        Some(milliseconds) => route.add(Stage::Timeout, Rc::new(Timeout(milliseconds))),
        None => route.remove(Stage::Timeout),
    }
}

struct Timeout(f64);

impl Middleware for Timeout {
    fn handle(&self, request: Request, next: Next) -> BoxFuture<'_, Result<Response>> {
        Box::pin(async move {
            let expired = Latch::default();
            let error = Error::timeout(&next.route.label, self.0, "timeout");
            let _timer = Timer::start(self.0, &expired, Err(error));
            expired.interrupt(next.run(request).as_mut()).await
        })
    }
}
