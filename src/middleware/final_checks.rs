//! Runs the checks that auth and XSRF left on a request, once no middleware can change it.

use crate::{BoxFuture, Middleware, Next, Request, Response, Result};

pub(crate) struct FinalChecks;

impl Middleware for FinalChecks {
    fn handle(&self, mut request: Request, next: Next) -> BoxFuture<'_, Result<Response>> {
        while let Some(check) = request.final_checks.pop() {
            check(&mut request);
        }
        next.run_checked(Ok(request))
    }
}
