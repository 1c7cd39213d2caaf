//! Limits how many requests are in flight: those of one client, and those of all that share a limit.

use std::collections::VecDeque;

use futures_channel::oneshot;

use super::{ClientState, Store};
use crate::pipeline::{Assembly, Feature, Place, Settings, Sharing, Stage};
use crate::sync::{Lock, Shared};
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

pub(crate) fn most_in_flight(settings: &Settings) -> u32 {
    let own = settings.get().map_or(u32::MAX, |Concurrency(limit)| *limit);
    settings.get::<Limiter>().map_or(own, |shared| own.min(shared.limit.0))
}

#[derive(Default)]
struct Queue(Lock<Slots>);

#[derive(Default)]
struct Slots {
    in_flight: u32,
    /// Each with its own call's limit.
    waiting: VecDeque<(u32, oneshot::Sender<()>)>,
}

impl Slots {
    fn admit(&mut self) {
        while let Some((limit, waiter)) = self.waiting.pop_front() {
            if self.in_flight >= limit && !waiter.is_canceled() {
                return self.waiting.push_front((limit, waiter));
            }
            self.in_flight += u32::from(waiter.send(()).is_ok());
        }
    }
}

/// A place in the queue and then, once admitted, a slot.
struct Permit<'a> {
    queue: &'a Queue,
    admission: oneshot::Receiver<()>,
    is_admitted: bool,
}

impl Drop for Permit<'_> {
    fn drop(&mut self) {
        self.queue.0.with(|slots| {
            self.admission.close();
            if self.is_admitted || self.admission.try_recv() == Ok(Some(())) {
                slots.in_flight -= 1;
            }
            slots.admit();
        });
    }
}

impl Stage for Limiter {
    async fn handle(&self, request: Request, next: Next) -> Result<Response> {
        let (admit, admission) = oneshot::channel();
        let queue = self.store.get::<Queue>();
        let mut permit = Permit { queue: &queue, admission, is_admitted: false };
        queue.0.with(|slots| {
            slots.waiting.push_back((self.limit.0, admit));
            slots.admit();
        });
        permit.is_admitted = (&mut permit.admission).await.is_ok();
        next.run(request).await
    }

    fn sharing(&self) -> Sharing {
        Sharing::Always
    }
}
