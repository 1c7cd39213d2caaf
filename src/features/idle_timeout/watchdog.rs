//! The stage that ends an attempt which has fallen silent.

use std::pin::pin;
use std::time::Duration;

use futures_channel::oneshot;
use futures_util::StreamExt;
use futures_util::future::{Either, select};

use super::flow::{Flow, slowest_pace};
use super::link::{Link, Ticket};
use crate::features::client_state::ClientState;
use crate::host::body;
use crate::message::{TimeLimit, milliseconds};
use crate::pipeline::{
    Observers, Reading, Settings, Sharing, Stage, UnfinishedFailure, limit_silence, within,
};
use crate::sync::{Lock, Shared};
use crate::{Next, Request, Response, Result, host};

/// The extension of a request that the server may work on for long, such as on a whole file.
pub(crate) struct SlowAnswer;

/// How many times the limit such work may take.
pub(crate) const SLOW_ANSWER_FACTOR: u32 = 5;

pub(super) struct Watchdog {
    limit: TimeLimit,
    /// A limit that the caller did not choose ends nothing that may be silent by its nature.
    is_chosen: bool,
    link: Shared<Link>,
    /// What the call's uploads have shown of the link. See [`Flow`].
    pace: Lock<Option<f64>>,
    /// Whether any of them has moved in steps that were a good part of the limit apart.
    has_crawled: Shared<Lock<bool>>,
}

#[derive(Default)]
struct Attempt {
    flow: Flow,
    /// Hears of the next sign of life.
    listener: Option<oneshot::Sender<()>>,
}

fn now() -> f64 {
    milliseconds(host::now())
}

impl Watchdog {
    pub(super) fn new(settings: &Settings, limit: TimeLimit, is_chosen: bool) -> Result<Self> {
        let link = ClientState::of(settings)?.store.get();
        Ok(Self { limit, is_chosen, link, pace: Lock::default(), has_crawled: Shared::default() })
    }

    fn observe(&self, request: &mut Request, size: u64) -> Shared<Lock<Attempt>> {
        let flow = Flow::new(size, self.pace.with(|pace| *pace), now());
        let attempt = Shared::<Lock<Attempt>>::default();
        attempt.with(|attempt| attempt.flow = flow);
        let (observed, has_crawled) = (attempt.clone(), self.has_crawled.clone());
        let long_gap = milliseconds(self.limit.duration) / 10.0;
        Observers::add(request, move |activity| {
            let listener = observed.with(|attempt| {
                attempt.flow.note(activity, now());
                has_crawled.with(|it| *it |= attempt.flow.longest_gap > long_gap);
                attempt.listener.take()
            });
            _ = listener.map(|listener| listener.send(()));
            Ok(())
        });
        attempt
    }

    fn slowest_pace(&self, flow: &Flow) -> f64 {
        // Bodies that overflow the buffers with no such steps are not holding each other up.
        let is_brisk = flow.has_overflowed() && !self.has_crawled.with(|it| *it);
        let load = if is_brisk { 1.0 } else { self.link.load(flow.size) };
        slowest_pace(milliseconds(self.limit.duration), load)
    }

    /// Ends when the attempt has been silent for `limit`, and for longer than a live link would be.
    async fn silence(&self, attempt: &Lock<Attempt>, ticket: &Ticket, limit: Duration) {
        loop {
            let (listener, mut sign_of_life) = oneshot::channel();
            let flow = attempt.with(|attempt| {
                attempt.listener = Some(listener);
                attempt.flow
            });
            let may_be_queued = !self.is_chosen
                && !flow.has_shown_life()
                && ticket.is_behind()
                && host::is_browser();
            let (mut wait, mut waited) = (limit, 0.0);
            while within(wait, &mut sign_of_life).await.is_none() && !may_be_queued {
                waited += milliseconds(wait);
                let more = flow.longest_silence(self.slowest_pace(&flow)) - waited;
                if more < 1.0 {
                    return;
                }
                wait = Duration::from_millis(more as u64);
            }
        }
    }

    /// A feed, such as one of events, may have nothing to say for hours.
    fn watches(&self, response: &Response, reading: Reading) -> bool {
        let is_file = |name: &&str| response.header(name).is_some();
        self.is_chosen
            || reading == Reading::Parsed && response.media_type.essence != "text/event-stream"
            || ["content-length", "etag", "last-modified"].iter().any(is_file)
    }
}

impl Stage for Watchdog {
    async fn handle(&self, mut request: Request, next: Next) -> Result<Response> {
        let size = request.has_body().then(|| body::size(&request.body)).flatten().unwrap_or(0);
        let (limit, label, ticket) = (self.limit, request.label(), self.link.enter(size));
        let (unfinished, attempt) =
            (UnfinishedFailure::of(&mut request), self.observe(&mut request, size));
        let factor =
            if request.extensions.contains::<SlowAnswer>() { SLOW_ANSWER_FACTOR } else { 1 };
        let outcome = {
            let silence =
                pin!(self.silence(&attempt, &ticket, limit.duration.saturating_mul(factor)));
            match select(next.run(request), silence).await {
                Either::Left((outcome, _)) => Some(outcome?),
                Either::Right(_) => None,
            }
        };
        let mut flow = attempt.with(|attempt| attempt.flow);
        let Some(mut response) = outcome else {
            let longer = flow.next_pace(self.slowest_pace(&flow));
            self.pace.with(|pace| *pace = if longer > *pace { longer } else { *pace });
            return unfinished.or(limit.exceeded_by(&label));
        };
        // A refusal may come before the body has gone.
        if response.ok() {
            flow.note_answer(now());
            self.pace.with(|pace| *pace = flow.next_pace(0.0).or(*pace));
        }
        if response.is_unread() && self.watches(&response, next.call.reader.reading) {
            let keep_ticket = move |_: &_| _ = &ticket;
            response
                .pipe(|chunks| limit_silence(Box::pin(chunks.inspect(keep_ticket)), limit, label));
        }
        Ok(response)
    }

    fn sharing(&self) -> Sharing {
        Sharing::if_same_time(self.limit.duration)
    }
}
