//! Admits a limited number of holders at a time.

use std::collections::VecDeque;

use futures_channel::oneshot;

use crate::sync::{Lock, Shared};

/// Clones share it.
#[derive(Clone, Default)]
pub(crate) struct Queue(Shared<Lock<Slots>>);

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
pub(crate) struct Permit {
    queue: Queue,
    admission: oneshot::Receiver<()>,
    is_admitted: bool,
}

impl Queue {
    /// One that `is_urgent` goes to the front.
    pub(crate) fn join(&self, limit: u32, is_urgent: bool) -> Permit {
        let (admit, admission) = oneshot::channel();
        self.0.with(|slots| {
            match is_urgent {
                true => slots.waiting.push_front((limit, admit)),
                false => slots.waiting.push_back((limit, admit)),
            }
            slots.admit();
        });
        Permit { queue: self.clone(), admission, is_admitted: false }
    }

    pub(super) fn has_waiters(&self) -> bool {
        self.0.with(|slots| !slots.waiting.is_empty())
    }
}

impl Permit {
    /// Waits for the slot. `true` if there was none at once.
    pub(crate) async fn wait(&mut self) -> bool {
        let must_wait = self.admission.try_recv() == Ok(None);
        self.is_admitted = !must_wait || (&mut self.admission).await.is_ok();
        must_wait
    }
}

impl Drop for Permit {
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
