//! Limits how many requests are in flight: those of one client, and those of all that share a limit.

mod queue;

pub(crate) use self::queue::{Permit, Queue};
use super::{ClientState, Store};
use crate::pipeline::{Assembly, Feature, Place, Settings, Sharing, Stage};
use crate::sync::{Shared, Slot};
use crate::{Error, Next, Request, Response, Result};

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
        let store = ClientState::of(settings)?.store.clone();
        call.add(Place::Concurrency, Shared::new(Limiter { limit: *self, store }));
        Ok(())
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
    fn install(self: Shared<Self>, _: &Settings, call: &mut Assembly) -> Result<()> {
        call.add(Place::SharedLimit, self);
        Ok(())
    }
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
        next.run(request).await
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
        let store = ClientState::of(settings)?.store.clone();
        let own = settings.get().map(|limit| Limiter { limit: *limit, store });
        Ok(Self(own.into_iter().chain(settings.get().cloned()).collect()))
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
