//! The order of things in a call. The Rust builder and the JavaScript class only describe one.

use std::pin::pin;

use super::route::Route;
use super::{Place, Reader, Reading, Stages, StalledFailure, StatusCheck};
use crate::middleware::{PendingCalls, is_starting_refresh};
use crate::model::Cancel;
use crate::sync::{Lock, Shared};
use crate::{Error, ErrorKind, Next, Request, Response, Result};

/// A call as its face describes it.
pub(crate) struct Prepared {
    pub(crate) request: Request,
    /// With one at [`Place::Send`].
    pub(crate) stages: Stages,
    /// Which bodies the caller gets buffered.
    pub(crate) reader: Reader,
    pub(crate) status_check: Option<StatusCheck>,
    pub(crate) pending: Option<PendingCalls>,
}

/// One of the two faces: its options and its hooks.
pub(crate) trait Caller {
    /// Merges the options, hands the signal and the deadline to `cancel`, and encodes the request.
    async fn prepare(&mut self, cancel: &Cancel) -> Result<Prepared>;
    async fn before_send(&mut self, request: &mut Request, cancel: &Cancel) -> Result<()>;
    /// Readies a response of any status for the caller.
    async fn receive(&mut self, response: &mut Response) -> Result<()>;
    async fn after_send(&mut self, response: &Response) -> Result<()>;
    /// The error in the form that the hooks and the caller will all get.
    fn present(&mut self, error: Error) -> Error;
    /// Tells the user of a failure, if the call has a message or a noun for that.
    async fn notify(&mut self, error: &Error) -> Result<()>;
    async fn map_error(&mut self, error: Error) -> Error;
}

pub(crate) struct Call<C> {
    pub(crate) caller: C,
    pub(crate) cancel: Cancel,
    is_within_refresh: bool,
    /// That of the latest exchange.
    route: Option<Shared<Route>>,
    stalled: Option<StalledFailure>,
}

impl<C: Caller> Call<C> {
    pub(crate) fn new(caller: C) -> Self {
        let (cancel, is_within_refresh) = (Cancel::default(), is_starting_refresh());
        Self { caller, cancel, is_within_refresh, route: None, stalled: None }
    }

    /// The face passes a failure to [`fail`](Self::fail), as it does those of its own.
    pub(crate) async fn send(&mut self) -> Result<Response> {
        let cancel = self.cancel.clone();
        let sending = pin!(async {
            let prepared = self.caller.prepare(&cancel).await?;
            self.exchange(prepared).await
        });
        cancel.interrupt(sending).await
    }

    /// One pass from the request to a successful response. A stream makes one for each connection.
    pub(crate) async fn exchange(&mut self, prepared: Prepared) -> Result<Response> {
        let Prepared { mut request, mut stages, reader, status_check, pending } = prepared;
        let _counted = pending.map(PendingCalls::count).transpose()?;
        self.caller.before_send(&mut request, &self.cancel).await?;
        self.cancel.check()?;

        stages.add_if_vacant(Place::Read, || Shared::new(reader.clone()));
        let next = self.open_route(&request, stages, status_check);
        let mut response = next.run(request).await?;
        // One that middleware made, or that another call shared, may still be unread.
        reader.read(&mut response, &next).await?;
        response.request = Some(next.route.summary());

        let received = self.caller.receive(&mut response).await;
        if next.route.accepts(&response).await? {
            // Checked only here: an error page that cannot be parsed must not hide its status.
            received?;
            // One of the call's own hooks may have aborted it.
            self.cancel.check()?;
            self.caller.after_send(&response).await?;
        } else if reader.reading != Reading::Never {
            return Err(next.route.refusal(response));
        }
        Ok(response)
    }

    fn open_route(
        &mut self,
        request: &Request,
        stages: Stages,
        check: Option<StatusCheck>,
    ) -> Next {
        let route = Shared::new(Route {
            stages,
            status_check: check,
            method: request.method.clone(),
            url: request.url.clone(),
            attempts: Lock::default(),
            jitter: Lock::default(),
            cancel: self.cancel.clone(),
            is_within_refresh: self.is_within_refresh,
        });
        self.route = Some(route.clone());
        self.stalled = self.cancel.has_deadline().then(StalledFailure::default);
        match &self.stalled {
            Some(stalled) => Next::first(route).watched_by(stalled.watcher()),
            None => Next::first(route),
        }
    }

    /// Notes on `error` which request it came of.
    pub(crate) fn name_request(&self, error: Error) -> Error {
        match &self.route {
            Some(route) if error.request().is_none() => error.with_request(Some(route.summary())),
            _ => error,
        }
    }

    /// Ends the call: tells the user, and returns the error for the caller.
    pub(crate) async fn fail(&mut self, mut error: Error) -> Error {
        self.cancel.lift_deadline();
        if error.kind() == ErrorKind::Timeout
            && let Some((stalled, route)) = self.stalled.take().zip(self.route.clone())
            && let Ok(mut response) = stalled.or(error.clone(), &route).await
        {
            _ = self.caller.receive(&mut response).await;
            error = route.refusal(response);
        }
        let error = self.caller.present(self.name_request(error));
        if error.kind() != ErrorKind::Abort
            && let Err(replacement) = self.caller.notify(&error).await
        {
            return replacement;
        }
        self.caller.map_error(error).await
    }
}

/// What the user is told of a call that has a noun and no message, such as "Error adding person".
pub(crate) fn default_notice(method: &str, noun: &str) -> String {
    let action = match method {
        "GET" | "HEAD" => "fetching",
        "POST" => "adding",
        "PUT" | "PATCH" => "updating",
        "DELETE" => "deleting",
        _ => "requesting",
    };
    format!("Error {action} {noun}")
}
