//! Lets identical reads in flight share one request.

use crate::host::{self, Init};
use crate::model::{Background, Cancel, Spawner};
use crate::pipeline::{Sharing, Stage};
use crate::sync::{Lock, Shared, Weak};
use crate::{BoxFuture, Error, ErrorKind, Next, Request, Response, Result};

/// A client's requests that can still be joined, sorted by their terms' `key`.
#[derive(Default)]
pub(crate) struct Flights(Lock<Vec<(Shared<Terms>, Weak<Flight>)>>);

impl Flights {
    fn remove(&self, terms: &Shared<Terms>) {
        self.0.with(|flights| {
            let start = flights.partition_point(|(other, _)| other.key < terms.key);
            let mut same_key =
                flights[start..].iter().take_while(|(other, _)| other.key == terms.key);
            if let Some(offset) = same_key.position(|(other, _)| Shared::ptr_eq(other, terms)) {
                flights.remove(start + offset);
            }
        });
    }

    fn end_sharing(&self) {
        self.0.with(Vec::clear);
    }
}

/// All that must be equal for two calls to share a request.
#[derive(PartialEq)]
struct Terms {
    /// The method, URL and headers.
    key: String,
    stages: Vec<Sharing>,
    init: Init,
}

/// Owned by its waiters. When the last one leaves, the request is aborted.
struct Flight {
    flights: Shared<Flights>,
    terms: Shared<Terms>,
    landing: Background,
    response: Lock<Option<Response>>,
    callers: Lock<Vec<Cancel>>,
    /// Calls that shared a failure wait equally long, so that they share the next attempt too.
    jitter: f64,
}

impl Flight {
    /// A call that was aborted leaves only when it is next polled. If all were, the flight is
    /// doomed, and takes nobody new.
    fn admit(&self, caller: &Cancel) -> bool {
        self.callers.with(|callers| {
            while callers.pop_if(|last| last.reason().is_some()).is_some() {}
            let is_wanted = !callers.is_empty();
            callers.extend(is_wanted.then(|| caller.clone()));
            is_wanted
        })
    }
}

impl Drop for Flight {
    fn drop(&mut self) {
        self.flights.remove(&self.terms);
    }
}

/// Even a call that does not share needs the stage: if it is a write, it ends the others' sharing.
pub(crate) struct Dedupe {
    pub(crate) flights: Shared<Flights>,
    pub(crate) is_enabled: bool,
    pub(crate) spawner: Spawner,
}

impl Stage for Dedupe {
    fn handle(&self, request: Request, next: Next) -> BoxFuture<'_, Result<Response>> {
        Box::pin(async move {
            if !request.is_get_or_head() {
                // Reads from before a write may be stale or, after a login, carry another cookie.
                self.flights.end_sharing();
                let outcome = next.run(request).await;
                self.flights.end_sharing();
                return outcome;
            }
            let Some(stages) = next.sharing().filter(|_| self.is_enabled) else {
                return next.run(request).await;
            };
            let flight = self.join(request, stages, &next);
            next.route.fix_jitter(flight.jitter);
            flight.landing.clone().await?;
            let lost = || Error::new(ErrorKind::Abort, "The shared request was abandoned");
            flight.response.with(|landed| match landed {
                Some(response) if Shared::strong_count(&flight) > 1 => host::duplicate(response),
                _ => landed.take().ok_or_else(lost),
            })
        })
    }
}

impl Dedupe {
    fn join(&self, mut request: Request, stages: Vec<Sharing>, next: &Next) -> Shared<Flight> {
        // One caller's signal must not end the others' request.
        request.init.remove_signal();
        let mut key = format!("{} {}", request.method, request.url);
        for (name, value) in request.headers.iter() {
            key += &format!("\0{}:{value}", name.to_ascii_lowercase());
        }
        let terms = Shared::new(Terms { key, stages, init: request.init.clone() });
        // A flight is never dropped under the lock, as that takes the lock again.
        let mut found = None;
        self.flights.0.with(|flights| {
            let start = flights.partition_point(|(other, _)| other.key < terms.key);
            let same_key = flights[start..].iter().take_while(|(other, _)| other.key == terms.key);
            // The newest comes first.
            found = same_key.filter(|(other, _)| *other == terms).find_map(|(_, it)| it.upgrade());
            if let Some(flight) = found.as_ref().filter(|flight| flight.admit(&next.route.cancel)) {
                next.route.count_attempt();
                return flight.clone();
            }
            let flight = self.launch(terms.clone(), request, next);
            flights.insert(start, (terms, Shared::downgrade(&flight)));
            flight
        })
    }

    fn launch(&self, terms: Shared<Terms>, request: Request, next: &Next) -> Shared<Flight> {
        let flight = Shared::new_cyclic(|flight| {
            let flying = fly(flight.clone(), request, next.clone(), self.spawner);
            Flight {
                flights: self.flights.clone(),
                terms,
                landing: self.spawner.background(Box::pin(flying)),
                response: Lock::default(),
                callers: Lock::default(),
                jitter: host::random(),
            }
        });
        flight.callers.with(|callers| callers.push(next.route.cancel.clone()));
        flight
    }
}

async fn fly(flight: Weak<Flight>, request: Request, next: Next, spawner: Spawner) -> Result<()> {
    let outcome = next.run(request).await;
    if let Some(flight) = flight.upgrade() {
        flight.flights.remove(&flight.terms);
    }
    let mut response = outcome?;
    if flight.strong_count() > 1 {
        host::prepare_to_duplicate(&mut response, spawner).await?;
    }
    if let Some(flight) = flight.upgrade() {
        flight.response.with(|landed| *landed = Some(response));
    }
    Ok(())
}
