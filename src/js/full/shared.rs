//! State that concurrent calls share: a client's queue and requests in flight, and what belongs to
//! one hook.

use std::rc::Rc;

use js_sys::{Function, Object};
use wasm_bindgen::prelude::*;

use crate::host::web::attached::Attached;
use crate::host::web::error::OrThrown;
use crate::js::caller::JsCaller;
use crate::js::options::Key;
use crate::js::shell::{Client, Notes};
use crate::js::task::SPAWNER;
use crate::middleware::{Concurrency, Dedupe, Flights, PendingCount, Queue, RefreshGate};
use crate::pipeline::{Place, Prepared, Stage};
use crate::{BoxFuture, Error, Next, Request, Response, Result};

#[derive(Default)]
pub(super) struct State {
    queue: Rc<Queue>,
    flights: Rc<Flights>,
    pub(super) gate: Rc<RefreshGate>,
    pub(super) pending: Rc<PendingCount>,
}

/// Other calls find the same state for as long as one of these lives.
pub(super) type Lease = Rc<Attached<State>>;

pub(super) fn lease(notes: &Notes) -> Lease {
    Attached::to(notes, State::default)
}

pub(super) fn client_notes(client: &Client) -> Result<Notes> {
    let notes = client.notes().ok().filter(|notes| notes.is_object());
    notes.ok_or_else(|| Error::invalid("this", "a FarFetch"))
}

/// The notes for a hook, which a client has in common with the children that inherit the hook. One
/// that `dynamicOptions` made may be new for each call, so it goes by the client.
pub(super) fn hook_notes(client: &Client, function: &Function, is_dynamic: bool) -> Result<Notes> {
    let own = client_notes(client)?;
    if is_dynamic {
        return Ok(own);
    }
    let family = own.family().or_usage()?;
    if !family.has(function) {
        family.set(function, &Object::new());
    }
    Ok(family.get(function).unchecked_into())
}

/// A stage that keeps its state where other calls find it.
struct Leased<S> {
    stage: S,
    _lease: Lease,
}

impl<S: Stage> Stage for Leased<S> {
    fn handle(&self, request: Request, next: Next) -> BoxFuture<'_, Result<Response>> {
        self.stage.handle(request, next)
    }
}

pub(super) fn add_traffic_control(caller: &JsCaller, prepared: &mut Prepared) -> Result<()> {
    let (merged, client) = (&caller.merged, &caller.inputs.client.client);
    let is_enabled = merged.get(Key::Dedupe).flag()?;
    let state = match is_enabled {
        true => Some(lease(&client_notes(client)?)),
        // A write ends the sharing of any reads that are in flight.
        false => client_notes(client).ok().and_then(|notes| Attached::find(&notes)),
    };
    if let Some(state) = state {
        let stage = Dedupe { flights: state.flights.clone(), is_enabled, spawner: SPAWNER };
        prepared.stages.set(Place::Dedupe, Leased { stage, _lease: state });
    }
    let concurrency = merged.get(Key::Concurrency);
    if let Some(limit) = concurrency.count()? {
        if limit == 0 {
            return Err(concurrency.invalid("at least 1"));
        }
        let state = lease(&client_notes(client)?);
        let stage =
            Concurrency { queue: state.queue.clone(), limit: limit.try_into().unwrap_or(u32::MAX) };
        prepared.stages.set(Place::Concurrency, Leased { stage, _lease: state });
    }
    Ok(())
}
