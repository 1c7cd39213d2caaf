//! Lets identical reads in flight share one request.

use std::cell::{Cell, RefCell};
use std::ops::Range;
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
    /// The places of the flights with `key`, or the empty range where one would go.
    fn places(&self, key: &str) -> Range<usize> {
        let flights = self.0.borrow();
        let start = flights.partition_point(|(other, _)| other.as_str() < key);
        let mut end = start;
        while flights.get(end).is_some_and(|(other, _)| other == key) {
            end += 1;
        }
        start..end
    }

    fn at(&self, place: usize) -> Option<Weak<Flight>> {
        self.0.borrow().get(place).map(|(_, flight)| flight.clone())
    }

    fn remove(&self, flight: &Flight) {
        let is_it = |other: Weak<Flight>| std::ptr::eq(other.as_ptr(), flight);
        if let Some(place) =
            self.places(&flight.key).find(|place| self.at(*place).is_some_and(is_it))
        {
            self.0.borrow_mut().remove(place);
        }
    }
}

/// Owned by its waiters. When the last one leaves, the request is aborted.
struct Flight {
    flights: Rc<Flights>,
    key: String,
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
    let is_same =
        |key: &JsValue| matches!((init.try_get(key), other.try_get(key)), (Ok(a), Ok(b)) if a == b);
    other.keys().is_ok_and(|keys| keys.iter().all(is_same))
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
        let mut candidates =
            self.flights.places(&key).filter_map(|place| self.flights.at(place)?.upgrade());
        if let Some(flight) = candidates.find(|flight| flight.can_serve(&request, &next.route)) {
            return flight;
        }
        let place = self.flights.places(&key).start;
        let flight = Rc::new(Flight {
            flights: self.flights.clone(),
            key: key.clone(),
            init: request.init.clone(),
            route: next.route.clone(),
            landed: Latch::default(),
            response: Cell::new(None),
        });
        let (awaited, landed) = (Rc::downgrade(&flight), flight.landed.clone());
        self.flights.0.borrow_mut().insert(place, (key, awaited.clone()));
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
