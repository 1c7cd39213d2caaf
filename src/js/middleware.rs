//! Runs a JavaScript function as middleware.

use std::cell::{Cell, RefCell};
use std::pin::pin;
use std::rc::Rc;

use js_sys::{Function, Object, Promise};
use wasm_bindgen::prelude::*;
use web_sys::{AbortController, AbortSignal};

use super::errors::{realised, to_js};
use super::hook::Hook;
use super::options::{MergedOptions, url_text};
use super::response::preserve_body;
use super::shell::shell;
use super::task::{Task, make_readable};
use crate::host::Init;
use crate::host::web::attached::Attached;
use crate::host::web::error::{OrThrown, aborted, thrown_value, wrong_return};
use crate::host::web::exported::export;
use crate::host::web::init::{for_fetch, headers_record};
use crate::host::web::response::release;
use crate::host::web::signal::SignalSubscription;
use crate::host::web::unread_body::adopt;
use crate::host::web::value::{Class, defined, property};
use crate::pipeline::Cancel;
use crate::{BoxFuture, Error, ErrorKind, Middleware, Next, Request, Response, Result};

#[wasm_bindgen]
extern "C" {
    /// A request as middleware sees it.
    type PlainRequest;
    #[wasm_bindgen(method, setter)]
    fn set_url(this: &PlainRequest, url: &str);

    #[wasm_bindgen(js_name = Headers)]
    type HeaderList;
    #[wasm_bindgen(catch, constructor, js_class = Headers)]
    fn new(record: Option<Object>) -> Result<HeaderList, JsValue>;
}

thread_local! {
    /// Bound to an object that stands for a run, it is that run's `next`. So it can still be called,
    /// and refuse, once the run is gone.
    static NEXT: Function = export(|handle, given| Ok(call_next(handle.unchecked_ref(), given).into()));
}

pub(super) struct JsMiddleware(pub(super) Hook);

/// One run of the function.
struct Run {
    request: Request,
    next: Next,
    signal: AbortSignal,
    /// One for each call of `next`.
    forwards: RefCell<Vec<Cancel>>,
    /// What `next` has given, so that it is known again if the function passes it on.
    outcomes: RefCell<Vec<(JsValue, Result<Response>)>>,
    is_over: Cell<bool>,
}

/// Ends the run. Unless that has answered, it aborts the run's signal and its calls of `next`.
struct RunGuard {
    run: Rc<Attached<Run>>,
    controller: Option<AbortController>,
}

impl Drop for RunGuard {
    fn drop(&mut self) {
        self.run.is_over.set(true);
        if let Some(controller) = &self.controller {
            let reason = self.run.next.call.cancel.reason();
            let reason = realised(reason.unwrap_or_else(|| aborted(JsValue::UNDEFINED)));
            controller.abort_with_reason(&to_js(&reason));
            self.run.forwards.take().iter().for_each(|forward| forward.cancel(reason.clone()));
        }
    }
}

impl Middleware for JsMiddleware {
    fn handle(&self, request: Request, next: Next) -> BoxFuture<'_, Result<Response>> {
        Box::pin(async move {
            let controller = AbortController::new().or_usage()?;
            let (signal, handle) = (controller.signal(), Object::new());
            let plain = to_plain(&request, &signal)?;
            let (forwards, outcomes, is_over) = Default::default();
            let run = Attached::to(&handle, || Run {
                request,
                next,
                signal,
                forwards,
                outcomes,
                is_over,
            });
            let mut guard = RunGuard { run, controller: Some(controller) };
            let next = NEXT.with(|next| shell().bind(next, &handle));
            let response = guard.run.recognise(self.0.call(&[&plain, &next]).await)?;
            guard.controller = None;
            Ok(response)
        })
    }
}

fn to_plain(request: &Request, signal: &AbortSignal) -> Result<JsValue> {
    let plain = for_fetch(request);
    plain.unchecked_ref::<PlainRequest>().set_url(&request.url);
    plain.set_headers(HeaderList::new(headers_record(&request.headers)).or_usage()?.as_ref());
    plain.set_body(&request.body);
    plain.set_signal(Some(signal));
    Ok(plain.into())
}

fn call_next(handle: &Object, given: JsValue) -> Promise {
    let cancel = Cancel::default();
    let task = match Attached::<Run>::find(handle).filter(|run| !run.is_over.get()) {
        Some(run) => {
            run.forwards.borrow_mut().push(cancel.clone());
            Task::nested(cancel.clone(), async move { run.forward(&given, &cancel).await })
        }
        None => Task::ready(Err(Error::usage("`next` was called after its middleware had ended"))),
    };
    shell().drive(task.into())
}

impl Run {
    async fn forward(&self, given: &JsValue, cancel: &Cancel) -> Result<JsValue> {
        let outcome = cancel.interrupt(pin!(self.send(given, cancel))).await;
        let outcome =
            outcome.map_err(|error| realised(error.with_request(Some(self.next.call.summary()))));
        let (value, result) = match &outcome {
            Ok(response) => (response.head.raw().into(), Ok(response.head.raw().into())),
            Err(error) => (to_js(error), Err(error.clone())),
        };
        match outcome {
            // The function has answered already, and now owns whatever comes.
            Ok(response) if self.is_over.get() => _ = release(&response),
            outcome => self.outcomes.borrow_mut().push((value, outcome)),
        }
        result
    }

    async fn send(&self, given: &JsValue, cancel: &Cancel) -> Result<Response> {
        let (request, signal) = self.parse(given)?;
        let signal = signal.filter(|signal| *signal != ***self.signal);
        let _subscription =
            signal.map(|signal| SignalSubscription::new(&signal, cancel)).transpose()?;
        let mut response = self.next.run(request).await?;
        make_readable(&mut response)?;
        preserve_body(&response);
        Ok(response)
    }

    /// The request that the function passed on, and the signal that it gave that.
    fn parse(&self, given: &JsValue) -> Result<(Request, Option<JsValue>)> {
        let url = property(given, "url").filter(|_| Class::of(given) == Class::Object);
        let url = url.and_then(|url| url_text(&url, "url").ok()).ok_or_else(|| {
            Error::new(ErrorKind::Callback, "`middleware` must pass its request object to `next`")
        })?;
        let mut request = MergedOptions::parse_request(url, given, "request")?;
        let signal = request.init.signal();
        request.init.remove("url");
        restore_signal(&mut request.init, &self.request.init);
        // `Headers` has put every name in lower case.
        for (name, _) in self.request.headers.iter() {
            if let Some(value) = request.headers.get(name).map(String::from) {
                request.headers.set(name, &value)?;
            }
        }
        Ok((request, signal))
    }

    /// What the function returned or threw, with the kind and the bytes of anything that came from `next`.
    fn recognise(&self, returned: Result<JsValue>) -> Result<Response> {
        let value = returned.as_ref().map_or_else(thrown_value, Some);
        let mut known = None;
        for (given, outcome) in self.outcomes.take() {
            if Some(&given) == value && outcome.is_ok() == returned.is_ok() {
                known = Some(outcome);
            } else if let (Ok(other), Ok(_)) = (&outcome, &returned) {
                // Its body may be feeding the response that replaced it.
                release(other);
            }
        }
        known.unwrap_or_else(|| {
            let response = adopt(returned?, None, "middleware")?;
            let has_headers = defined(response.head.raw().headers()).is_some();
            if has_headers { Ok(response) } else { Err(wrong_return("middleware", "a Response")) }
        })
    }
}

fn restore_signal(init: &mut Init, original: &Init) {
    match original.signal() {
        Some(signal) => init.set("signal", &signal),
        None => init.remove_signal(),
    }
}
