//! Lets identical reads in flight share one request.

use std::cell::{Cell, RefCell};
use std::rc::{Rc, Weak};

use wasm_bindgen::JsValue;

use crate::error::concat;
use crate::platform::{Latch, UNDEFINED, Value, spawn};
use crate::route::{Reading, Route, Stage};
use crate::{BoxFuture, Error, ErrorKind, Middleware, Next, Request, Response, Result};

/// A client's requests that can still be joined, sorted by key.
#[derive(Default)]
pub(crate) struct Flights(RefCell<Vec<(String, Weak<Flight>)>>);

impl Flights {
    fn find(&self, key: &str, request: &Request, route: &Route) -> Result<Rc<Flight>, usize> {
        let flights = self.0.borrow();
        let start = flights.partition_point(|(other, _)| other.as_str() < key);
        let same_key = flights.iter().skip(start).take_while(|(other, _)| other == key);
        let mut candidates = same_key.filter_map(|(_, flight)| flight.upgrade());
        candidates.find(|flight| flight.can_serve(request, route)).ok_or(start)
    }

    fn remove(&self, flight: &Flight) {
        let mut flights = self.0.borrow_mut();
        if let Some(index) =
            flights.iter().position(|(_, other)| std::ptr::eq(other.as_ptr(), flight))
        {
            flights.remove(index);
        }
    }
}

/// Owned by its waiters. When the last one leaves, the request is aborted.
struct Flight {
    flights: Rc<Flights>,
    init: JsValue,
    route: Rc<Route>,
    landed: Latch,
    response: Cell<Option<Response>>,
}

impl Flight {
    /// Compares what the key does not hold: settings such as `credentials`, and the transport.
    fn can_serve(&self, request: &Request, route: &Route) -> bool {
        let own = &self.route;
        let transport = |route: &Route| {
            route.stage(Stage::Transport).map(|stage| Rc::as_ptr(stage).cast::<()>())
        };
        (own.reading, own.timeout, own.max_response_size)
            == (route.reading, route.timeout, route.max_response_size)
            && own.fetch == route.fetch
            && transport(own) == transport(route)
            && includes(&self.init, &request.init)
            && includes(&request.init, &self.init)
    }
}

fn includes(init: &JsValue, other: &JsValue) -> bool {
    let Ok(keys) = other.keys() else { return false };
    // Both are copies of our own, with no getter to throw.
    keys.iter()
        .all(|key| init.try_get(key).unwrap_or_default() == other.try_get(key).unwrap_or_default())
}

impl Drop for Flight {
    fn drop(&mut self) {
        self.flights.remove(self);
        self.landed.set(Err(abandoned()));
    }
}

fn abandoned() -> Error {
    Error::compose(ErrorKind::Abort, &["The shared request was abandoned"])
}

/// Even a call that does not share needs the stage: if it is a write, it ends the others' sharing.
pub(crate) fn dedupe(route: &mut Route, flights: Rc<Flights>, is_enabled: bool) {
    route.is_deduped = is_enabled;
    route.add(Stage::Dedupe, Rc::new(Dedupe { flights }));
}

struct Dedupe {
    flights: Rc<Flights>,
}

impl Middleware for Dedupe {
    fn handle(&self, request: Request, next: Next) -> BoxFuture<'_, Result<Response>> {
        Box::pin(async move {
            let route = &next.route;
            let is_write = !request.is_get_or_head();
            // A shared stream would be buffered for its slowest reader, and progress has one listener.
            let is_private = route.reading == Reading::Stream || route.on_download.is_some();
            if !route.is_deduped || is_write || is_private {
                // Reads from before a write may be stale or, after a login, carry another cookie.
                let end_sharing = || drop(is_write.then(|| self.flights.0.take()));
                end_sharing();
                let outcome = next.run(request).await;
                end_sharing();
                return outcome;
            }
            let flight = self.join(request, next);
            flight.landed.clone().await?;
            let mut response = flight.response.take().ok_or_else(abandoned)?;
            if Rc::strong_count(&flight) == 1 {
                return Ok(response);
            }
            let copy = response.duplicate();
            flight.response.set(Some(response));
            copy
        })
    }
}

impl Dedupe {
    fn join(&self, mut request: Request, next: Next) -> Rc<Flight> {
        // One caller's signal must not end the others' request.
        request.set_init("signal", UNDEFINED);
        let mut key = concat(&[&request.method, " ", &request.url]);
        for (name, value) in request.headers.iter() {
            key.push_str(&concat(&["\0", &name.to_ascii_lowercase(), ":", value]));
        }
        let index = match self.flights.find(&key, &request, &next.route) {
            Ok(flight) => return flight,
            Err(index) => index,
        };
        let flight = Rc::new(Flight {
            flights: self.flights.clone(),
            init: request.init.clone(),
            route: next.route.clone(),
            landed: Latch::default(),
            response: Cell::new(None),
        });
        let (awaited, landed) = (Rc::downgrade(&flight), flight.landed.clone());
        self.flights.0.borrow_mut().insert(index, (key, awaited.clone()));
        spawn(Box::pin(async move {
            let outcome = landed.interrupt(next.run(request).as_mut()).await;
            let Some(flight) = awaited.upgrade() else { return };
            flight.flights.remove(&flight);
            landed.set(outcome.map(|response| {
                flight.response.set(Some(response));
                JsValue::UNDEFINED
            }));
        }));
        flight
    }
}
