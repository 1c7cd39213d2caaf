//! What became of a request inside the middleware, which may add a user's cookies or send it twice.

use super::refresh::Refresher;
use super::rounds::{Round, User};
use crate::pipeline::{OnlyMoved, Stage};
use crate::sync::{Shared, Slot};
use crate::{Next, Request, Response, Result};

pub(super) struct Delivery {
    pub(super) user: User,
    /// Joined before sending, so that a late 401 finds the refresh that has replaced its token.
    pub(super) round: Shared<Round>,
    /// Whether the server has sent it on, or accepted it, before any refusal.
    pub(super) may_be_carried_out: bool,
}

/// The extension of a request whose delivery is to be noted.
#[derive(Clone)]
pub(super) struct Receipt {
    /// That of its token.
    header: String,
    method: String,
    delivery: Slot<Delivery>,
}

impl Receipt {
    pub(super) fn of(request: &mut Request, header: &str) -> Self {
        let (header, method) = (header.into(), request.method.clone());
        let receipt = Self { header, method, delivery: Slot::default() };
        request.extensions.insert(receipt.clone());
        receipt
    }

    /// `request` is the one that middleware got, which may have answered by itself.
    pub(super) fn delivery(&self, request: &Request, refresher: &Refresher) -> Delivery {
        self.delivery.take().unwrap_or_else(|| self.begin(request, refresher))
    }

    fn begin(&self, request: &Request, refresher: &Refresher) -> Delivery {
        let user = User::of(request, &self.header);
        Delivery { round: refresher.round_of(&user), user, may_be_carried_out: false }
    }
}

pub(super) struct NoteDelivery(pub(super) Shared<Refresher>);

impl Stage for NoteDelivery {
    async fn handle(&self, request: Request, next: Next) -> Result<Response> {
        let Some(receipt) = request.extensions.get::<Receipt>().cloned() else {
            return next.run(request).await;
        };
        let (mut delivery, is_original) =
            (receipt.begin(&request, &self.0), request.method == receipt.method);
        let response = next.run(request).await?;
        delivery.may_be_carried_out = is_original && may_follow_an_action(&response)
            || receipt.delivery.take().is_some_and(|earlier| earlier.may_be_carried_out);
        receipt.delivery.replace(Some(delivery));
        Ok(response)
    }
}

fn may_follow_an_action(response: &Response) -> bool {
    response.redirected() && !response.extensions.contains::<OnlyMoved>()
        || response.status() < 400 && !matches!(response.status(), 307 | 308)
}
