//! One refresh for all the calls of one user, and for nobody else's.

use std::future::poll_fn;
use std::pin::pin;
use std::time::Duration;

use super::rounds::{Renewed, Round, Rounds, User};
use super::{Token, TokenSource};
use crate::message::TimeLimit;
use crate::pipeline::refresh_scope::{self, Scope};
use crate::pipeline::store::Store;
use crate::pipeline::{Background, Spawner, catching_panics, within};
use crate::sync::{Shared, hook};
use crate::{BoxFuture, Error, Next, Response, Result, host};

pub(crate) const DEFAULT_REFRESH_TIMEOUT: Duration = Duration::from_secs(30);

/// Unrelated clients of one page have the same default lock, and one's refresh may call another.
const WAIT_WITHIN_TAB: Duration = Duration::from_secs(3);

/// Storage reaches another tab's process by a route of its own, often a few milliseconds later than
/// the lock would. So a tab that has written keeps the lock a little longer.
const STORAGE_LAG: Duration = Duration::from_millis(250);

pub(crate) type IsRefreshWanted =
    hook!(for<'a> Fn(&'a mut Response) -> BoxFuture<'a, Result<bool>>);

pub(crate) struct Refresh {
    /// Shared by the calls that use one refresh function.
    pub(crate) store: Store,
    /// Whether the call gave it itself.
    pub(crate) is_own: bool,
    /// Gives the new token, if it has not stored that by itself.
    pub(crate) run: hook!(Fn() -> BoxFuture<'static, Result<Option<String>>>),
    /// Takes such a token into this call's [`TokenSource`].
    pub(crate) keep: hook!(Fn(&str, Keeper)),
    /// Those that say that a token is no good. `None` is 401 alone.
    pub(crate) statuses: Option<Vec<u16>>,
    /// Asked of each response that has one of them.
    pub(crate) is_wanted: Option<IsRefreshWanted>,
    pub(crate) timeout: TimeLimit,
    pub(crate) lock: TabLock,
    pub(crate) spawner: Spawner,
}

/// Who may keep a token that a refresh has returned.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Keeper {
    /// Whoever gave the one that it replaces.
    Giver,
    Call,
}

/// The lock that other tabs take too.
#[derive(Clone)]
pub(crate) enum TabLock {
    OfHome,
    Named(String),
    Off,
}

/// How a call goes on after its token was refused.
pub(super) enum Renewal {
    Ready(Token),
    /// A refresh has succeeded, for a user who may be another.
    Uncertain,
    Failed(Error),
    /// The call's user has signed out, or another has signed in.
    UserHasLeft,
}

/// A [`Refresh`] as one call uses it.
pub(super) struct Refresher {
    pub(super) settings: Shared<Refresh>,
    pub(super) token: TokenSource,
    pub(super) rounds: Shared<Rounds>,
    /// The first of the origins that get the token.
    pub(super) home: String,
    /// The address of the call's client.
    pub(super) client: usize,
}

impl Refresher {
    /// Whether the refresh itself has made the call, which then must not wait for it.
    pub(super) fn would_wait_for(&self, next: &Next) -> bool {
        match next.call.refresh_scope {
            Scope::Outside => false,
            Scope::Starting => true,
            within => within == self.scope(),
        }
    }

    fn scope(&self) -> Scope {
        Scope::Within(Shared::as_ptr(&self.rounds).addr())
    }

    pub(super) fn round_of(&self, user: &User) -> Shared<Round> {
        self.rounds.join(user, self.client)
    }

    /// Sees to it that `sent` is replaced. An error is that of the token's source.
    pub(super) async fn renew(
        self: &Shared<Self>,
        mut round: Shared<Round>,
        user: &User,
        sent: &Token,
    ) -> Result<Renewal> {
        loop {
            let token = (self.token)().await?;
            // It was replaced by someone else, such as another tab.
            if token.header != sent.header && !round.is_refreshing() {
                return Ok(judge(token, sent, &round));
            }
            let mut is_own = false;
            let (refresh, its_user) = round.refresh.with(|refresh| {
                is_own = refresh.is_none();
                refresh
                    .get_or_insert_with(|| (self.start(&round, user, sent), user.clone()))
                    .clone()
            });
            let is_for_user = is_own || its_user == *user && user.is_unmistakable();
            let outcome = refresh.await;
            if is_for_user && let Err(error) = outcome {
                return Ok(Renewal::Failed(error));
            }
            let renewed = round.outcome.with(|renewed| renewed.clone()).unwrap_or_default();
            let mut token = (self.token)().await?;
            if let Some(returned) = &renewed.returned
                && is_for_user
                && !sent.header.is_empty()
                && (&token.header, token.sign_in) == (&sent.header, sent.sign_in)
            {
                (self.settings.keep)(returned, Keeper::Giver);
                token = (self.token)().await?;
            }
            if is_own || token.header != sent.header {
                return Ok(judge(token, sent, &round));
            }
            if outcome.is_ok() && !renewed.has_new_token {
                return Ok(if is_for_user {
                    judge(token, sent, &round)
                } else {
                    Renewal::Uncertain
                });
            }
            // That refresh was not for this token's place. Strangers do not queue for each other.
            round = if is_for_user { self.round_of(user) } else { self.rounds.alone() };
        }
    }

    /// The work holds its own round, so no waiter's abort cancels it.
    fn start(self: &Shared<Self>, round: &Shared<Round>, user: &User, old: &Token) -> Background {
        let (this, round, old) = (self.clone(), round.clone(), old.clone());
        // A client that passes on its visitors' cookies must keep no visitor's token.
        let keeper = if user.is_known_by_cookie() { Keeper::Call } else { Keeper::Giver };
        self.settings.spawner.background(Box::pin(async move {
            let mut replacing = pin!(this.replace(&old, keeper));
            let replacing = poll_fn(|context| {
                catching_panics("The refresh", || replacing.as_mut().poll(context))?
            });
            let outcome = within(this.settings.timeout.duration, replacing).await;
            let outcome = outcome.unwrap_or_else(|| Err(this.timed_out()));
            round.end(outcome.clone().unwrap_or_default());
            outcome.map(drop)
        }))
    }

    async fn replace(&self, old: &Token, keeper: Keeper) -> Result<Renewed> {
        let lock = match &self.settings.lock {
            TabLock::Named(name) => host::lock(name, None).await,
            // On a server, it would make each visitor wait for all the others.
            TabLock::OfHome if host::is_browser() => {
                host::lock(&format!("far-fetch {}", self.home), Some(WAIT_WITHIN_TAB)).await
            }
            _ => None,
        };
        if lock.is_some() && (self.token)().await?.header != old.header {
            return Ok(Renewed { has_new_token: true, ..Renewed::default() });
        }
        let mut running = None;
        let returned = poll_fn(|context| {
            let scope = if running.is_none() { Scope::Starting } else { self.scope() };
            refresh_scope::run(scope, || {
                running.get_or_insert_with(|| (self.settings.run)()).as_mut().poll(context)
            })
        })
        .await?;
        if let Some(token) = &returned {
            (self.settings.keep)(token, keeper);
        }
        let new = (self.token)().await.ok().filter(|new| new.header != old.header);
        if let Some(lock) = lock {
            let release = async move {
                let _held = lock;
                host::sleep(STORAGE_LAG).await;
            };
            // Only a browser has locks, and it never hands a task back.
            _ = (self.settings.spawner.0)(Box::pin(release));
        }
        let has_new_token = new.is_some();
        let header = new.filter(|new| new.sign_in == old.sign_in).map(|new| new.header);
        Ok(Renewed { has_new_token, header, returned })
    }

    fn timed_out(&self) -> Error {
        let error = self.settings.timeout.exceeded_by("The refresh");
        let hint =
            "One that uses the outer client waits for itself: use the `client` that it is given";
        let message = format!("{}. {hint}", error.message());
        error.with_message(message)
    }
}

/// Whether a request that went with `sent` may go again with `token`.
fn judge(token: Token, sent: &Token, round: &Round) -> Renewal {
    let is_renewed = round.outcome.with(|renewed| {
        renewed.as_ref().is_some_and(|renewed| renewed.header.as_ref() == Some(&token.header))
    });
    let is_same_user = match token.has_subject_of(sent) {
        Some(is_same) => is_same,
        None if token.header.is_empty() && !sent.header.is_empty() => false,
        None => is_renewed || token.sign_in == sent.sign_in && !round.has_seen_sign_out(),
    };
    if is_same_user { Renewal::Ready(token) } else { Renewal::UserHasLeft }
}
