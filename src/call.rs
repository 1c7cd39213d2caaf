//! The order of things in a call. The Rust builder and the JavaScript class only describe one.

use std::pin::pin;
use std::rc::Rc;

use crate::cancel::Cancel;
use crate::error::concat;
use crate::middleware::is_starting_refresh;
use crate::route::{Route, Stage};
use crate::transport::{ReadBody, buffer};
use crate::{Error, ErrorKind, Next, Request, Response, Result};

/// What a call asked to be told to the user when it fails.
#[derive(Clone, Default)]
pub(crate) struct Notice {
    pub(crate) method: String,
    pub(crate) message: String,
    pub(crate) noun: String,
}

/// One of the two faces: its options and its hooks.
pub(crate) trait Caller {
    /// Merges the options, sets up `route` and `cancel`, and encodes the request.
    async fn prepare(&mut self, route: &mut Route, cancel: &mut Cancel) -> Result<Request>;
    async fn before_send(&self, request: &mut Request, cancel: &mut Cancel) -> Result<()>;
    /// Readies a response of any status for the caller.
    async fn receive(&self, response: &mut Response) -> Result<()>;
    async fn after_send(&self, response: &Response) -> Result<()>;
    fn notice(&self) -> Notice;
    /// The user's own wording for a notice that has only a noun.
    async fn template(&self, notice: &Notice) -> Result<Option<String>>;
    async fn handle_error(&self, error: &Error, user_message: &str) -> Result<()>;
    async fn map_error(&self, error: Error) -> Error;
}

/// What a stream needs to know of the request behind a response.
pub(crate) struct Exchange {
    pub(crate) response: Response,
    pub(crate) route: Rc<Route>,
    pub(crate) may_reconnect: bool,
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

    pub(crate) async fn send(&mut self) -> Result<Response> {
        let cancelled = self.cancel.latch.clone();
        let outcome = cancelled.interrupt(pin!(self.exchange(&|_| Ok(())))).await;
        match outcome {
            Ok(exchange) => Ok(exchange.response),
            Err(error) => Err(self.fail(error).await),
        }
    }

    /// One pass from the options to a successful response. A stream makes one for each connection,
    /// and adds its headers by `adjust`.
    pub(crate) async fn exchange(
        &mut self,
        adjust: &dyn Fn(&mut Request) -> Result<()>,
    ) -> Result<Exchange> {
        let mut route = Route::new(&self.cancel.latch);
        route.within_refresh = self.within_refresh;
        route.add(Stage::ReadBody, Rc::new(ReadBody));
        let mut request = self.caller.prepare(&mut route, &mut self.cancel).await?;
        adjust(&mut request)?;
        self.caller.before_send(&mut request, &mut self.cancel).await?;
        route.cancelled.check()?;
        route.label = request.label();
        let may_reconnect =
            route.reconnect.unwrap_or(request.method == "GET") && !request.has_one_shot_body();
        let route = Rc::new(route);

        let mut response = Next::first(route.clone()).run(request).await?;
        // Middleware may have put a response of its own in place of the one that was read.
        buffer(&route, &mut response).await?;
        let received = self.caller.receive(&mut response).await;
        if route.accepts(&response).await? {
            // Checked only here: an error page that cannot be parsed must not hide its status.
            received?;
            self.caller.after_send(&response).await?;
        } else if route.fails_on_status() {
            return Err(Error::bad_status(&route.label, response));
        }
        Ok(Exchange { response, route, may_reconnect })
    }

    /// Ends the call: tells the user, and returns the error for the caller.
    pub(crate) async fn fail(&mut self, error: Error) -> Error {
        self.cancel = Cancel::default();
        match self.notify(&error).await {
            Ok(()) => self.caller.map_error(error).await,
            Err(thrown) => thrown,
        }
    }

    async fn notify(&self, error: &Error) -> Result<()> {
        let mut notice = self.caller.notice();
        if error.kind() == ErrorKind::Abort || notice.message.is_empty() && notice.noun.is_empty() {
            return Ok(());
        }
        if notice.message.is_empty() {
            let custom = self.caller.template(&notice).await?;
            notice.message = custom.unwrap_or_else(|| default_message(&notice));
        }
        self.caller.handle_error(error, &notice.message).await
    }
}

fn default_message(notice: &Notice) -> String {
    let action = match &*notice.method {
        "GET" | "HEAD" => "fetching",
        "POST" => "adding",
        "PUT" | "PATCH" => "updating",
        "DELETE" => "deleting",
        _ => "requesting",
    };
    concat(&["Error ", action, " ", &notice.noun])
}
