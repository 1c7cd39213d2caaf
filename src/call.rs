//! The order of things in a call. The Rust builder and the JavaScript class only describe one.

use std::pin::pin;
use std::rc::Rc;

use wasm_bindgen::JsValue;

use crate::cancel::Cancel;
use crate::error::concat;
use crate::middleware::is_starting_refresh;
use crate::platform::{Wait, to_text};
use crate::route::Route;
use crate::{Error, ErrorKind, Next, Request, Response, Result};

/// What a call asked to be told to the user when it fails. A JavaScript caller's message may be any
/// value, such as an element to render.
pub(crate) struct Notice {
    pub(crate) method: String,
    pub(crate) message: JsValue,
    pub(crate) noun: JsValue,
}

/// One of the two faces: its options and its hooks.
pub(crate) trait Caller {
    /// Merges the options, sets up `route` and `cancel`, and encodes the request.
    async fn prepare(&mut self, route: &mut Route, cancel: &mut Cancel) -> Result<Request>;
    fn before_send(
        &self,
        request: &mut Request,
        cancel: &mut Cancel,
    ) -> impl Future<Output = Result<()>>;
    /// Readies a response of any status for the caller.
    fn receive(&self, response: &mut Response) -> impl Future<Output = Result<()>>;
    fn after_send(&self, response: &Response) -> impl Future<Output = Result<JsValue>>;
    /// `None` if nobody is there to be told.
    fn notice(&self) -> Option<Notice>;
    /// The user's own wording for a notice that has only a noun, or `undefined`.
    fn template(&self, notice: &Notice) -> Wait;
    /// The error in the form that the hooks and the caller will all get.
    fn present(&self, error: Error) -> Error;
    fn handle_error(&self, error: &Error, user_message: &JsValue) -> Wait;
    /// Resolves to a value to throw instead or to `undefined`, or fails with the replacement.
    fn map_error(&self, error: &Error) -> Wait;
}

pub(crate) struct Call<C> {
    pub(crate) caller: C,
    pub(crate) cancel: Cancel,
    within_refresh: bool,
}

impl<C: Caller> Call<C> {
    pub(crate) fn new(caller: C) -> Self {
        Self { caller, cancel: Cancel::default(), within_refresh: is_starting_refresh() }
    }

    /// The caller passes a failure to [`fail`](Self::fail), as it does those of its own.
    pub(crate) async fn send(&mut self) -> Result<Response> {
        let cancelled = self.cancel.latch.clone();
        Ok(cancelled.interrupt(pin!(self.exchange(&|_, _| Ok(())))).await?.0)
    }

    /// One pass from the options to a successful response. A stream makes one for each connection,
    /// and adds its headers by `adjust`.
    pub(crate) async fn exchange(
        &mut self,
        adjust: &dyn Fn(&mut Request, &mut Route) -> Result<()>,
    ) -> Result<(Response, Rc<Route>)> {
        let mut route = Route::new(&self.cancel.latch, self.within_refresh);
        let mut request = self.caller.prepare(&mut route, &mut self.cancel).await?;
        let _counted = route.count_call.as_ref().map(|count| count()).transpose()?;
        adjust(&mut request, &mut route)?;
        self.caller.before_send(&mut request, &mut self.cancel).await?;
        self.cancel.latch.check()?;
        let route = route.open(&request);

        let mut response = Next::first(route.clone()).run(request).await?;
        self.cancel.extend_to(&response);
        let received = self.caller.receive(&mut response).await;
        if route.accepts(&response).await? {
            // Checked only here: an error page that cannot be parsed must not hide its status.
            received?;
            self.caller.after_send(&response).await?;
        } else if route.fails_on_status() {
            return Err(Error::bad_status(&route.label, response));
        }
        Ok((response, route))
    }

    /// Ends the call: tells the user, and returns the error for the caller.
    pub(crate) async fn fail(&mut self, error: Error) -> Error {
        self.cancel = Cancel::default();
        let error = self.caller.present(error);
        match self.report(&error).await {
            Ok(mapped) if mapped.is_undefined() => error,
            Ok(mapped) => Error::thrown(error.kind(), mapped),
            Err(replacement) => replacement,
        }
    }

    async fn report(&self, error: &Error) -> Result<JsValue> {
        let is_asked_for = |notice: &Notice| notice.message.is_truthy() || notice.noun.is_truthy();
        let notice = self.caller.notice().filter(is_asked_for);
        if let Some(mut notice) = notice.filter(|_| error.kind() != ErrorKind::Abort) {
            if notice.message.is_falsy() {
                notice.message = self.caller.template(&notice).await?;
            }
            if notice.message.is_undefined() {
                notice.message = default_message(&notice)?.into();
            }
            self.caller.handle_error(error, &notice.message).await?;
        }
        self.caller.map_error(error).await
    }
}

fn default_message(notice: &Notice) -> Result<String> {
    let action = match &*notice.method {
        "GET" | "HEAD" => "fetching",
        "POST" => "adding",
        "PUT" | "PATCH" => "updating",
        "DELETE" => "deleting",
        _ => "requesting",
    };
    Ok(concat(&["Error ", action, " ", &to_text(&notice.noun)?]))
}
