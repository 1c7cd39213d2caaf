//! One refresh for all the calls that sent the same token.

use std::future::poll_fn;
use std::pin::pin;
use std::time::Duration;

use super::Store;
use crate::model::{Background, Spawner, TimeLimit};
use crate::pipeline::refresh_scope::{self, Scope};
use crate::pipeline::within;
use crate::sync::{Lock, Shared, Weak, hook};
use crate::{BoxFuture, Error, Next, Response, Result, host};

pub(crate) const DEFAULT_REFRESH_TIMEOUT: Duration = Duration::from_secs(30);

/// Gives the header's current value; an empty one is not sent.
pub(crate) type HeaderSource = hook!(Fn() -> BoxFuture<'static, Result<String>>);

/// The rounds that have not ended, one for each token in use.
#[derive(Default)]
struct OpenRounds(Lock<Vec<(String, Weak<Round>)>>);

impl OpenRounds {
    fn close(&self, round: &Round) {
        self.0.with(|rounds| {
            let index = rounds.iter().position(|(_, other)| std::ptr::eq(other.as_ptr(), round));
            index.map(|index| rounds.swap_remove(index))
        });
    }
}

/// The life of one token, from when it is first sent until a refresh of it has ended.
pub(super) struct Round {
    open: Shared<OpenRounds>,
    header: String,
    state: Lock<RoundState>,
}

#[derive(Default)]
struct RoundState {
    refresh: Option<Background>,
    has_ended: bool,
    /// Whether the call that started the refresh now finds another token. If not, what was renewed
    /// is out of our sight, such as a cookie.
    gave_new_token: bool,
}

impl Drop for Round {
    fn drop(&mut self) {
        self.open.close(self);
    }
}

pub(crate) type IsRefreshWanted =
    hook!(for<'a> Fn(&'a mut Response) -> BoxFuture<'a, Result<bool>>);

pub(crate) struct Refresh {
    /// Shared by the calls that use one refresh function.
    pub(crate) store: Store,
    pub(crate) run: hook!(Fn() -> BoxFuture<'static, Result<()>>),
    /// Those that say that a token is no good. `None` is 401 alone.
    pub(crate) statuses: Option<Vec<u16>>,
    /// Asked of each response that has one of them.
    pub(crate) is_wanted: Option<IsRefreshWanted>,
    pub(crate) timeout: TimeLimit,
    /// The name of a lock that other tabs take too.
    pub(crate) lock: Option<String>,
    pub(crate) spawner: Spawner,
}

impl Refresh {
    /// Whether the refresh itself has made the call, which then must not wait for it.
    pub(super) fn would_wait_for(&self, next: &Next) -> bool {
        match next.call.refresh_scope {
            Scope::Outside => false,
            Scope::Starting => true,
            within => within == self.scope(),
        }
    }

    fn scope(&self) -> Scope {
        Scope::Within(Shared::as_ptr(&self.store.get::<OpenRounds>()).addr())
    }

    fn timed_out(&self) -> Error {
        let error = self.timeout.exceeded_by("The refresh");
        let hint =
            "One that uses the outer client waits for itself: use the `client` that it is given";
        let message = format!("{}. {hint}", error.message());
        error.with_message(message)
    }

    pub(super) fn round_for(&self, header: &str) -> Shared<Round> {
        let open = self.store.get::<OpenRounds>();
        open.0.with(|rounds| {
            let mut same = rounds.iter().filter(|(other, _)| other == header);
            same.find_map(|(_, round)| round.upgrade()).unwrap_or_else(|| {
                let (open, state) = (open.clone(), Lock::default());
                let round = Shared::new(Round { open, header: header.into(), state });
                rounds.push((header.into(), Shared::downgrade(&round)));
                round
            })
        })
    }

    /// Sees to it that the token of `round` is replaced. The inner error is the refresh's own, and
    /// the outer one is that of `header`.
    pub(super) async fn renew(
        self: &Shared<Self>,
        mut round: Shared<Round>,
        header: &HeaderSource,
    ) -> Result<Result<()>> {
        loop {
            // A token that has changed since was refreshed by someone else, such as another tab.
            if header().await? != round.header
                && round.state.with(|state| state.refresh.is_none() || state.has_ended)
            {
                return Ok(Ok(()));
            }
            let mut is_own = false;
            let refresh = round.state.with(|state| {
                is_own = state.refresh.is_none();
                state.refresh.get_or_insert_with(|| self.start(&round, header)).clone()
            });
            let outcome = refresh.await;
            if is_own || outcome.is_err() || !round.state.with(|state| state.gave_new_token) {
                return Ok(outcome);
            }
            // Calls with equal tokens may keep them in different places, as two with none yet do.
            if header().await? != round.header {
                return Ok(Ok(()));
            }
            round = self.round_for(&round.header);
        }
    }

    /// The work holds its own round, so no waiter's abort cancels it.
    fn start(self: &Shared<Self>, round: &Shared<Round>, header: &HeaderSource) -> Background {
        let (this, round, header) = (self.clone(), round.clone(), header.clone());
        self.spawner.background(Box::pin(async move {
            let outcome =
                within(this.timeout.duration, pin!(this.replace(&round.header, &header))).await;
            let outcome = outcome.unwrap_or_else(|| Err(this.timed_out()));
            round.open.close(&round);
            round.state.with(|state| {
                state.has_ended = true;
                state.gave_new_token = matches!(outcome, Ok(true));
            });
            outcome.map(drop)
        }))
    }

    /// Whether `header` gives another value than `old` afterwards.
    async fn replace(&self, old: &str, header: &HeaderSource) -> Result<bool> {
        let lock = match &self.lock {
            Some(name) => host::lock(name).await,
            None => None,
        };
        if lock.is_some() && header().await? != old {
            return Ok(true);
        }
        let mut running = None;
        poll_fn(|context| {
            let scope = if running.is_none() { Scope::Starting } else { self.scope() };
            refresh_scope::run(scope, || {
                running.get_or_insert_with(|| (self.run)()).as_mut().poll(context)
            })
        })
        .await?;
        let is_new = header().await.is_ok_and(|new| new != old);
        if let Some(lock) = lock {
            lock.release_after_write();
        }
        Ok(is_new)
    }
}
