//! Limits how many requests are in flight: those of one client, and those of all that share a limit.

mod loan;
mod queue;

use futures_util::future::{Either, select};

use self::loan::Lend;
use super::client_state::ClientState;
use super::middleware::Answered;
use crate::pipeline::store::Store;
use crate::pipeline::{Assembly, Feature, Place, Settings, Sharing, Stage};
use crate::sync::{Shared, Slot};
use crate::{Error, Next, Request, Response, Result};

pub(crate) use self::loan::Loan;
pub(crate) use self::queue::{Permit, Queue};

/// The limit of one client.
#[derive(Clone, Copy)]
pub(crate) struct Concurrency(u32);

impl Concurrency {
    pub(crate) fn new(limit: u32, option: &str) -> Result<Self> {
        if limit == 0 { Err(Error::invalid(option, "at least 1")) } else { Ok(Self(limit)) }
    }
}

impl Feature for Concurrency {
    fn install(self: Shared<Self>, settings: &Settings, call: &mut Assembly) -> Result<()> {
        // With the shared slot in hand, it could wait for a request that waits for that slot.
        let lent = Loan::offered_to(settings).zip(settings.get::<Limiter>());
        if lent.is_some_and(|(loan, shared)| loan.in_place_of(shared).is_some()) {
            return Ok(());
        }
        let store = ClientState::of(settings)?.store.clone();
        Limiter { limit: *self, store }.add(Place::Concurrency, settings, call)
    }
}

/// Limits the calls that have the same store.
#[derive(Clone)]
pub(crate) struct Limiter {
    pub(crate) limit: Concurrency,
    pub(crate) store: Store,
}

/// One that is set is shared by clients. It holds beside their own limits, so none gets past it.
impl Feature for Limiter {
    fn install(self: Shared<Self>, settings: &Settings, call: &mut Assembly) -> Result<()> {
        self.add(Place::SharedLimit, settings, call)
    }
}

impl Limiter {
    fn add(&self, place: Place, settings: &Settings, call: &mut Assembly) -> Result<()> {
        let lent = Loan::offered_to(settings).and_then(|loan| loan.in_place_of(self));
        call.add(place, Shared::new(lent.unwrap_or_else(|| self.clone())));
        Lend::install(settings, call)
    }
}

/// The client's own, and then the shared one.
fn limiters(settings: &Settings) -> Result<Vec<Limiter>> {
    let store = ClientState::of(settings)?.store.clone();
    let mut limiters = Vec::new();
    if let Some(&limit) = settings.get() {
        limiters.push(Limiter { limit, store });
    }
    if let Some(shared) = settings.get::<Limiter>() {
        limiters.push(shared.clone());
    }
    Ok(limiters)
}

#[derive(Default)]
struct Queues {
    requests: Queue,
    turns: Queue,
}

/// The extension of a request that goes stale, as a signed one does. It skips the queue, and is left
/// a mark if it had to wait for a slot even so.
#[derive(Clone, Default)]
pub(crate) struct Perishable(pub(crate) Slot<()>);

impl Stage for Limiter {
    async fn handle(&self, request: Request, next: Next) -> Result<Response> {
        let perishable = request.extensions.get::<Perishable>().cloned();
        let mut permit =
            self.store.get::<Queues>().requests.join(self.limit.0, perishable.is_some());
        if permit.wait().await
            && let Some(Perishable(mark)) = perishable
        {
            mark.replace(Some(()));
        }
        let Some(answered) = Answered::of(&request) else {
            return next.run(request).await;
        };
        // A request that its middleware no longer waits for may never end, so it keeps no slot.
        match select(next.run(request), answered).await {
            Either::Left((outcome, _)) => outcome,
            Either::Right((_, sending)) => {
                drop(permit);
                sending.await
            }
        }
    }

    fn sharing(&self) -> Sharing {
        Sharing::Always
    }
}

/// Lets no more [`Perishable`] requests be made than there are slots, so that none waits for another.
/// A slot itself cannot be held meanwhile, since making one may take a request too.
pub(crate) struct Turns(Vec<Limiter>);

impl Turns {
    pub(crate) fn of(settings: &Settings) -> Result<Self> {
        limiters(settings).map(Self)
    }

    /// The turn lasts until these are dropped.
    pub(crate) async fn take(&self) -> Vec<Permit> {
        let mut permits = Vec::new();
        for Limiter { limit, store } in &self.0 {
            let mut permit = store.get::<Queues>().turns.join(limit.0, false);
            permit.wait().await;
            permits.push(permit);
        }
        permits
    }

    /// Whether any request is waiting for a slot.
    pub(crate) fn is_crowded(&self) -> bool {
        self.0.iter().any(|limiter| limiter.store.get::<Queues>().requests.has_waiters())
    }
}
