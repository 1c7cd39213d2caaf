//! A transport may send through a client with the same limit, which would wait for ever for the slot
//! that the transport holds. So the transport lends that slot to the calls that it makes.

use std::cell::RefCell;
use std::future::poll_fn;

use futures_util::FutureExt;

use super::{Concurrency, Limiter, Queues, limiters};
use crate::features::transport::CustomTransport;
use crate::pipeline::store::Store;
use crate::pipeline::{Assembly, Feature, Place, Settings, Sharing, Stage};
use crate::sync::{Portable, Shared, with_value};
use crate::{Next, Request, Response, Result};

thread_local! {
    /// That of the transport which is running.
    static OFFERED: RefCell<Option<Loan>> = const { RefCell::new(None) };
}

/// The slots of one request, and its extension. A face sets it on a call that it can trace to that
/// request after the transport has returned, as an `async` JavaScript function does.
#[derive(Clone)]
pub(crate) struct Loan(Portable<Shared<LoanTerms>>);

struct LoanTerms {
    /// Where the slots are from.
    lenders: Vec<Shared<Queues>>,
    borrowers: Store,
}

impl Feature for Loan {}

impl Loan {
    pub(super) fn offered_to(settings: &Settings) -> Option<Self> {
        settings.get().cloned().or_else(|| OFFERED.with_borrow(Clone::clone))
    }

    /// What takes the place of `limiter`, if one of the slots is from it. The borrowers take turns.
    pub(super) fn in_place_of(&self, limiter: &Limiter) -> Option<Limiter> {
        let queues = limiter.store.get();
        let is_lent = self.0.lenders.iter().any(|lender| Shared::ptr_eq(lender, &queues));
        is_lent.then(|| Limiter { limit: Concurrency(1), store: self.0.borrowers.clone() })
    }
}

/// Offers the slots that a request holds, or has borrowed, to a user's transport.
pub(super) struct Lend(Vec<Shared<Queues>>);

impl Lend {
    pub(super) fn install(settings: &Settings, call: &mut Assembly) -> Result<()> {
        if settings.sender.runs_users_code() || settings.get::<CustomTransport>().is_some() {
            let mut lenders: Vec<_> = limiters(settings)?.iter().map(|it| it.store.get()).collect();
            if let Some(loan) = Loan::offered_to(settings) {
                lenders.extend_from_slice(&loan.0.lenders);
            }
            call.add_once(Place::Lend, Shared::new(Self(lenders)));
        }
        Ok(())
    }
}

impl Stage for Lend {
    async fn handle(&self, mut request: Request, next: Next) -> Result<Response> {
        let terms = LoanTerms { lenders: self.0.clone(), borrowers: Store::default() };
        let loan = Loan(Portable::new(Shared::new(terms)));
        request.extensions.insert(loan.clone());
        let mut sending = next.run(request);
        poll_fn(|context| with_value(&OFFERED, Some(loan.clone()), || sending.poll_unpin(context)))
            .await
    }

    fn sharing(&self) -> Sharing {
        Sharing::Always
    }
}
