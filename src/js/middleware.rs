//! Runs a JavaScript function as middleware.

use std::cell::RefCell;
use std::rc::Rc;

use wasm_bindgen::JsValue;

use super::describe::url_text;
use super::error::to_js;
use super::handle::promise;
use super::hook::Hook;
use super::merge::Merged;
use crate::cancel::{Cancel, aborted};
use crate::platform::{
    Callback, Latch, UNDEFINED, Value, bind, call_global, construct, list, name,
};
use crate::{BoxFuture, Error, ErrorKind, Middleware, Next, Request, Response, Result};

pub(super) struct UserMiddleware(pub(super) Hook);

/// One run of the function.
struct Run {
    request: Request,
    next: Next,
    signal: JsValue,
    /// Fails if the run is dropped before it has answered.
    abandoned: Latch,
    /// What `next` has given, so that it is known again if the function passes it on.
    outcomes: RefCell<Vec<(JsValue, Result<Response>)>>,
}

/// Aborts the run's signal and its calls of `next`, unless it has answered.
struct Guard {
    run: Rc<Run>,
    /// `undefined` once the run has answered.
    controller: JsValue,
}

impl Drop for Guard {
    fn drop(&mut self) {
        if self.controller.exists() {
            let error = self
                .run
                .next
                .route
                .cancelled
                .check()
                .err()
                .unwrap_or_else(|| aborted(JsValue::UNDEFINED));
            self.controller.call("abort", list![to_js(&error)]);
            self.run.abandoned.set(Err(error));
        }
    }
}

impl Middleware for UserMiddleware {
    fn handle(&self, request: Request, next: Next) -> BoxFuture<'_, Result<Response>> {
        Box::pin(async move {
            let controller = construct("AbortController", list![])?;
            let signal = controller.get("signal");
            let plain = to_plain(&request, &signal)?;
            let run = Rc::new(Run {
                request,
                next,
                signal,
                abandoned: Latch::default(),
                outcomes: RefCell::default(),
            });
            let mut guard = Guard { run: run.clone(), controller };
            let forward =
                Callback::new(move |given, _| promise(Box::pin(run.clone().forward(given))));
            let next = bind(call_next, &forward.function());
            let returned = self.0.call(list![&plain, &next]).await;
            let response = guard.run.recognise(returned)?;
            guard.controller = JsValue::UNDEFINED;
            Ok(response)
        })
    }
}

/// `forward` returns nothing once its run is over.
fn call_next(forward: JsValue, request: JsValue) -> JsValue {
    match forward.apply(UNDEFINED, list![&request]) {
        Ok(promise) if promise.exists() => promise,
        _ => {
            let error = Error::usage(&["`next` was called after its middleware had ended"]);
            call_global("Promise", "reject", list![to_js(&error)])
        }
    }
}

fn to_plain(request: &Request, signal: &JsValue) -> Result<JsValue> {
    let plain = request.to_init();
    plain.set("url", &request.url);
    plain.set("headers", construct("Headers", list![plain.get("headers")])?);
    plain.set("body", &request.body);
    plain.set("signal", signal);
    Ok(plain)
}

impl Run {
    async fn forward(self: Rc<Self>, given: JsValue) -> Result<JsValue> {
        let outcome = self.send(&given).await.map(|mut response| {
            response.restore();
            response
        });
        let value = match &outcome {
            Ok(response) => response.raw.clone(),
            Err(error) => to_js(error),
        };
        let result = match &outcome {
            Ok(_) => Ok(value.clone()),
            Err(error) => Err(Error::thrown(error.kind(), value.clone())),
        };
        match outcome {
            // The function has answered already, and now owns whatever comes.
            Ok(response) if self.abandoned.is_set() => drop(response.release()),
            outcome => self.outcomes.borrow_mut().push((value, outcome)),
        }
        result
    }

    async fn send(&self, given: &JsValue) -> Result<Response> {
        let request = self.parse(given)?;
        let mut cancel = Cancel::default();
        let signal = given.get("signal");
        if signal != self.signal {
            cancel.watch(signal)?;
        }
        let sending = async { cancel.latch.interrupt(self.next.run(request).as_mut()).await };
        self.abandoned.interrupt(std::pin::pin!(sending)).await
    }

    fn parse(&self, given: &JsValue) -> Result<Request> {
        let url = url_text(&given.get("url"), "").ok().filter(|_| given.class() == "Object");
        let url = url.ok_or_else(|| {
            Error::compose(
                ErrorKind::Callback,
                &["`middleware` must pass its request object to `next`"],
            )
        })?;
        let mut merged = Merged::new();
        merged.add(given, "")?;
        let mut request = merged.to_request(url)?;
        let signal = self.request.init.get("signal");
        for key in ["url", "signal"] {
            call_global("Reflect", "deleteProperty", list![&request.init, name(key)]);
        }
        if signal.exists() {
            request.init.set("signal", &signal);
        }
        // `Headers` has put every name in lower case.
        for (name, _) in self.request.headers.iter() {
            if let Some(value) = request.headers.get(name).map(String::from) {
                request.headers.set(name, &value)?;
            }
        }
        request.final_checks.clone_from(&self.request.final_checks);
        Ok(request)
    }

    /// What the function returned or threw, with the kind and the bytes of anything that came from `next`.
    fn recognise(&self, returned: Result<JsValue>) -> Result<Response> {
        let value = match &returned {
            Ok(value) => Some(value),
            Err(error) => error.js_value(),
        };
        let mut known = None;
        for (given, outcome) in self.outcomes.take() {
            if Some(&given) == value && outcome.is_ok() == returned.is_ok() {
                known = Some(outcome.map_err(|error| Error::thrown(error.kind(), given)));
            } else if let (Ok(other), Ok(_)) = (&outcome, &returned) {
                // Its body may be feeding the response that replaced it.
                other.release();
            }
        }
        let response = match known {
            Some(outcome) => outcome?,
            None => Response::adopt(returned?)
                .filter(|response| response.raw.has("headers"))
                .ok_or_else(|| Error::wrong_return("middleware", "a Response"))?,
        };
        self.abandoned.open();
        Ok(response)
    }
}
