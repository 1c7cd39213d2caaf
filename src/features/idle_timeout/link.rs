//! The watched requests of one client, which share its link.

use std::collections::VecDeque;

use crate::sync::{Lock, Shared};

/// As many as a browser opens to one host by HTTP/1.1. Further requests wait inside it, unseen.
const CONNECTIONS: usize = 6;

#[derive(Default)]
pub(super) struct Link {
    /// For each request in flight, a rising number and the size of its body.
    tickets: Lock<VecDeque<(u64, u64)>>,
}

/// A request is on the link until this is dropped.
pub(super) struct Ticket {
    link: Shared<Link>,
    number: u64,
}

impl Link {
    pub(super) fn enter(self: &Shared<Self>, size: u64) -> Ticket {
        let number = self.tickets.with(|tickets| {
            let number = tickets.back().map_or(0, |(last, _)| last + 1);
            tickets.push_back((number, size));
            number
        });
        Ticket { link: self.clone(), number }
    }

    /// How many times `size` the link carries while a body of that size crosses it. A server with
    /// more in flight than a browser can have has a link to match.
    pub(super) fn load(&self, size: u64) -> f64 {
        let share = |(_, other): &(u64, u64)| size.min(*other) as f64 / size.max(1) as f64;
        self.tickets
            .with(|tickets| tickets.iter().take(CONNECTIONS).map(share).sum::<f64>())
            .max(1.0)
    }
}

impl Ticket {
    /// Whether older requests may hold all of a browser's connections.
    pub(super) fn is_behind(&self) -> bool {
        let last_served = self.link.tickets.with(|tickets| tickets.get(CONNECTIONS - 1).copied());
        last_served.is_some_and(|(last, _)| last < self.number)
    }
}

impl Drop for Ticket {
    fn drop(&mut self) {
        let number = self.number;
        self.link
            .tickets
            .with(|tickets| tickets.remove(tickets.partition_point(|it| it.0 < number)));
    }
}
