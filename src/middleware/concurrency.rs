//! Limits how many of a client's requests are in flight.

use std::collections::VecDeque;

use futures_channel::oneshot;

use crate::pipeline::Stage;
use crate::sync::{Lock, Shared};
use crate::{BoxFuture, Next, Request, Response, Result};

#[derive(Default)]
pub(crate) struct Queue(Lock<Slots>);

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
struct Ticket<'a> {
    queue: &'a Queue,
    admission: oneshot::Receiver<()>,
    is_admitted: bool,
}

impl Drop for Ticket<'_> {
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

pub(crate) struct Concurrency {
    pub(crate) queue: Shared<Queue>,
    pub(crate) limit: u32,
}

impl Stage for Concurrency {
    fn handle(&self, request: Request, next: Next) -> BoxFuture<'_, Result<Response>> {
        Box::pin(async move {
            let (admit, admission) = oneshot::channel();
            let mut ticket = Ticket { queue: &self.queue, admission, is_admitted: false };
            self.queue.0.with(|slots| {
                slots.waiting.push_back((self.limit, admit));
                slots.admit();
            });
            ticket.is_admitted = (&mut ticket.admission).await.is_ok();
            next.run(request).await
        })
    }
}
