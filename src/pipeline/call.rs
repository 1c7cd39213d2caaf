//! The order of things in a call. The Rust builder and the JavaScript class only describe one.

use std::pin::pin;
use std::sync::Arc;

use super::context::CallContext;
use super::observers::Observers;
use super::{
    Assembly, CancelSettings, Cancellation, Reading, Settings, UnfinishedFailure, assemble,
    refresh_scope,
};
use crate::encoding::Encode;
use crate::message::LateLimits;
use crate::sync::{Lock, Shared};
use crate::{Error, ErrorKind, Next, Request, Response, Result};

/// One of the two faces: its options and its hooks.
pub(crate) trait Caller {
    type Payload: Encode + 'static;

    /// Lays the call's options over the client's, with any dynamic ones between them.
    fn merge_options(&mut self) -> Result<CancelSettings>;
    /// Asks the client for dynamic options. `false` if there are none to merge.
    async fn load_dynamic_options(&mut self) -> Result<bool>;
    /// Converts what was merged. The next merge starts without dynamic options again.
    async fn settings(&mut self) -> Result<Box<Settings<Self::Payload>>>;

    /// The hook may give the request another signal.
    async fn before_send(&mut self, request: &mut Request, call: &mut Cancellation) -> Result<()>;
    /// Readies a response of any status for the caller.
    async fn receive(&mut self, response: &mut Response) -> Result<()>;
    async fn after_send(&mut self, response: &Response) -> Result<()>;

    /// The error in the form that the hooks and the caller will all get. Its response may be the
    /// answer to any request of the call, and need not have been [received](Self::receive).
    async fn prepare_error(&mut self, error: Error) -> Error;
    /// Tells the user of a failure, if the call has a message or a noun for that.
    async fn notify(&mut self, error: &Error) -> Result<()>;
    async fn map_error(&mut self, error: Error) -> Error;
}

pub(crate) struct Call<C> {
    pub(crate) caller: C,
    pub(crate) cancellation: Cancellation,
    refresh_scope: refresh_scope::Scope,
    /// That of the latest exchange.
    context: Option<Shared<CallContext>>,
    /// For the total timeout.
    unfinished: Option<UnfinishedFailure>,
}

impl<C: Caller> Call<C> {
    pub(crate) fn new(caller: C) -> Self {
        let (cancellation, refresh_scope) = (Cancellation::default(), refresh_scope::current());
        Self { caller, cancellation, refresh_scope, context: None, unfinished: None }
    }

    /// The face passes a failure to [`fail`](Self::fail), as it does those of its own.
    pub(crate) async fn send(&mut self) -> Result<Response> {
        let cancel = self.cancellation.cancel.clone();
        let sending = pin!(async {
            let assembly = assemble(&mut *self.settings().await?)?;
            self.exchange(assembly).await
        });
        cancel.interrupt(sending).await
    }

    /// The options are merged before the dynamic ones come too, so that no abort waits for those.
    pub(crate) async fn settings(&mut self) -> Result<Box<Settings<C::Payload>>> {
        self.cancellation.apply(self.caller.merge_options()?)?;
        if self.caller.load_dynamic_options().await? {
            self.cancellation.apply(self.caller.merge_options()?)?;
        }
        self.cancellation.is_deadline_fixed = true;
        self.caller.settings().await
    }

    /// One pass from the request to a successful response. A stream makes one for each connection.
    pub(crate) async fn exchange(&mut self, mut assembly: Box<Assembly>) -> Result<Response> {
        let _started = assembly.on_start.take().map(|start| start()).transpose()?;
        self.caller.before_send(&mut assembly.request, &mut self.cancellation).await?;
        self.cancellation.cancel.check()?;

        let (withheld, names) = (assembly.withheld.take().unwrap_or_default(), assembly.names);
        let (request, next) = self.enter(*assembly);
        let (observers, call) = (Observers::of(&request), &*next.call);
        let mut response = next.run(request).await?;
        withheld.explain(&mut response, names);
        // One that middleware made, or that another call shared, may still be unread.
        call.reader.read(&mut response, call, &observers).await?;
        response.request = Some(call.summary());
        response.late_limits = self.late_limits(call).map(Arc::new);

        let mut received = self.caller.receive(&mut response).await;
        if let Some(subscription) = &self.cancellation.subscription {
            received = received.and(subscription.extend_to(&mut response));
        }
        if call.accepts(&response).await? {
            // Checked only here: an error page that cannot be read must not hide its status.
            response.check_whole().and(received)?;
            // One of the call's own hooks may have aborted it.
            call.cancel.check()?;
            self.caller.after_send(&response).await?;
        } else if call.reader.reading != Reading::Never {
            return Err(call.status_error(response));
        }
        Ok(response)
    }

    fn late_limits(&self, call: &CallContext) -> Option<LateLimits> {
        let total = self.cancellation.deadline.map(|(total, start)| (total.limit, start));
        let silence = call.reader.timeout;
        (silence.is_some() || total.is_some()).then_some(LateLimits { silence, total })
    }

    fn enter(&mut self, assembly: Assembly) -> (Request, Next) {
        let Assembly { mut request, reader, status_check, stages, .. } = assembly;
        let context = Shared::new(CallContext {
            stages,
            status_check,
            method: request.method.clone(),
            url: request.url.clone(),
            attempts: Lock::default(),
            reader,
            cancel: self.cancellation.cancel.clone(),
            refresh_scope: self.refresh_scope,
        });
        self.context = Some(context.clone());
        self.unfinished =
            self.cancellation.deadline.map(|(total, _)| (total.observe)(&mut request));
        (request, Next::first(context))
    }

    /// Notes on `error` which request it came of.
    pub(crate) fn name_request(&self, error: Error) -> Error {
        match &self.context {
            Some(call) if error.request().is_none() => error.with_request(Some(call.summary())),
            _ => error,
        }
    }

    /// Ends the call: tells the user, and returns the error for the caller.
    pub(crate) async fn fail(&mut self, mut error: Error) -> Error {
        self.cancellation.lift();
        if error.kind() == ErrorKind::Timeout
            && let Some((unfinished, call)) = self.unfinished.take().zip(self.context.clone())
            && let Ok(response) = unfinished.or(error.clone())
            && let Ok(false) = call.accepts(&response).await
        {
            error = call.status_error(response);
        }
        let error = self.name_request(error);
        let error = self.caller.prepare_error(error).await;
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
