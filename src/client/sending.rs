//! The future of a request.

use std::pin::Pin;
use std::task::{Context, Poll, ready};

use super::caller::RustCaller;
use super::local::Local;
use crate::pipeline::Call;
use crate::{BoxFuture, Error, MaybeSend, Response, Result};

/// A request on its way, from when it is first polled. Dropping it aborts the request.
#[must_use = "a request does nothing until it is awaited"]
pub struct Sending<T>(Local<Awaiting<T>>);

enum Awaiting<T> {
    Value(BoxFuture<'static, Result<T>>),
    /// It is converted outside the future, which could otherwise give only a `T` that is `'static`.
    Response(Receiving, fn(Response) -> Result<T>),
}

/// Gives the response, and any call that must still report a failure to convert it.
type Receiving = BoxFuture<'static, Result<(Response, Option<Box<Call<RustCaller>>>)>>;

impl<T> Sending<T> {
    pub(crate) fn new(future: impl Future<Output = Result<T>> + MaybeSend + 'static) -> Self {
        Self(Local::new(Awaiting::Value(Box::pin(future))))
    }

    pub(super) fn of_call(caller: RustCaller, convert: fn(Response) -> Result<T>) -> Self {
        Self(Local::new(Awaiting::Response(send(Box::new(Call::new(caller))), convert)))
    }

    pub(super) fn of_body(response: Response, convert: fn(Response) -> Result<T>) -> Self {
        Self(Local::new(Awaiting::Response(buffer(response), convert)))
    }
}

fn send(mut call: Box<Call<RustCaller>>) -> Receiving {
    Box::pin(call.caller.span().cover(async move {
        match call.send().await {
            Ok(response) => Ok((response, Some(call))),
            Err(error) => fail(call, error).await,
        }
    }))
}

fn fail(mut call: Box<Call<RustCaller>>, error: Error) -> Receiving {
    Box::pin(call.caller.span().cover(async move { Err(call.fail(error).await) }))
}

fn buffer(response: Response) -> Receiving {
    Box::pin(async { Ok((response.into_buffered().await?, None)) })
}

impl<T> Future for Sending<T> {
    type Output = Result<T>;

    fn poll(mut self: Pin<&mut Self>, context: &mut Context) -> Poll<Result<T>> {
        let (receiving, convert) = match self.0.get_mut()? {
            Awaiting::Value(future) => return future.as_mut().poll(context),
            Awaiting::Response(receiving, convert) => (receiving, *convert),
        };
        loop {
            let (response, call) = ready!(receiving.as_mut().poll(context))?;
            match (convert(response), call) {
                (Err(error), Some(call)) => *receiving = fail(call, error),
                (outcome, _) => return Poll::Ready(outcome),
            }
        }
    }
}
