//! Limits how many of a client's requests are in flight.

use std::cell::{Cell, RefCell};
use std::collections::VecDeque;
use std::rc::{Rc, Weak};

use crate::platform::{Latch, list, try_call_global, wait};
use crate::{BoxFuture, ErrorKind, Middleware, Next, Request, Response, Result};

#[derive(Default)]
pub(crate) struct Queue {
    in_flight: Cell<u32>,
    /// Weak, so that a waiter leaves by being dropped.
    waiting: RefCell<VecDeque<Weak<Ticket>>>,
}

impl Queue {
    fn admit(&self) {
        while let Some(ticket) = self.next_admissible() {
            self.in_flight.set(self.in_flight.get() + 1);
            ticket.admitted.open();
        }
    }

    fn next_admissible(&self) -> Option<Rc<Ticket>> {
        let mut waiting = self.waiting.borrow_mut();
        loop {
            let first = waiting.front()?.upgrade();
            if first.as_ref().is_some_and(|ticket| self.in_flight.get() >= ticket.limit) {
                return None;
            }
            waiting.pop_front();
            if first.is_some() {
                return first;
            }
        }
    }
}

/// A place in the queue and then, once admitted, a slot.
struct Ticket {
    queue: Rc<Queue>,
    limit: u32,
    admitted: Latch,
}

impl Drop for Ticket {
    fn drop(&mut self) {
        if self.admitted.is_set() {
            self.queue.in_flight.set(self.queue.in_flight.get() - 1);
        }
        self.queue.admit();
    }
}

pub(crate) struct Concurrency {
    pub(crate) queue: Rc<Queue>,
    pub(crate) limit: u32,
}

impl Middleware for Concurrency {
    fn handle(&self, request: Request, next: Next) -> BoxFuture<'_, Result<Response>> {
        Box::pin(async move {
            let ticket = Rc::new(Ticket {
                queue: self.queue.clone(),
                limit: self.limit,
                admitted: Latch::default(),
            });
            self.queue.waiting.borrow_mut().push_back(Rc::downgrade(&ticket));
            self.queue.admit();
            if !ticket.admitted.is_set() {
                ticket.admitted.clone().await?;
                // When many calls are aborted in a row, the first frees a slot for one whose own
                // abort is about to come. Waiting a microtask keeps that one from being sent.
                wait(try_call_global("Promise", "resolve", list![]), ErrorKind::Usage).await?;
            }
            next.run(request).await
        })
    }
}
