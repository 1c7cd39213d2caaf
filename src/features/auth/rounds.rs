//! Which calls wait for one refresh, and which of them are known to be one user's.

use std::collections::HashMap;

use crate::pipeline::Background;
use crate::sync::{Lock, Shared, Weak};
use crate::{Request, host};

/// All that a request shows of its user. A browser has one user, and a server may have many.
#[derive(Clone, PartialEq)]
pub(super) struct User {
    pub(super) header: String,
    cookie: String,
    jar: Option<usize>,
}

impl User {
    /// `header` is that of the request's token.
    pub(super) fn of(request: &Request, header: &str) -> Self {
        let cookie = request.headers.get("Cookie").filter(|_| !host::is_browser());
        let (header, cookie) = (header.into(), cookie.unwrap_or_default().into());
        Self { header, cookie, jar: request.init.jar_address() }
    }

    /// Whether a request that shows the same is this user's too. A cookie is no proof, since all
    /// visitors may have the same one for their language.
    pub(super) fn is_unmistakable(&self) -> bool {
        host::is_browser() || !self.header.is_empty() || self.jar.is_some()
    }

    pub(super) fn is_known_by_cookie(&self) -> bool {
        self.header.is_empty() && !self.cookie.is_empty()
    }

    /// Equal for the calls that one refresh is likely to serve. `client` is the address of theirs.
    fn key(&self, client: usize) -> String {
        match host::is_browser() || !self.header.is_empty() {
            true => self.header.clone(),
            false => format!("\0{} {}", self.jar.unwrap_or(client), self.cookie),
        }
    }
}

/// The state of one refresh function.
#[derive(Default)]
pub(super) struct Rounds(Lock<Table>);

#[derive(Default)]
struct Table {
    /// Those that have not ended.
    open: HashMap<String, Weak<Round>>,
    /// How often a browser's token has gone, with no refresh to bring one back.
    sign_outs: u32,
}

/// The life of one token, from when it is first sent until a refresh of it has ended.
pub(super) struct Round {
    rounds: Shared<Rounds>,
    key: String,
    earlier_sign_outs: u32,
    /// With the user for whom it runs.
    pub(super) refresh: Lock<Option<(Background, User)>>,
    /// Set when that has ended.
    pub(super) outcome: Lock<Option<Renewed>>,
}

/// What a refresh has done for the call that ran it. After a failure, that is nothing.
#[derive(Clone, Default)]
pub(super) struct Renewed {
    /// Whether that call now finds another token. If not, what was renewed is out of our sight, such
    /// as a cookie.
    pub(super) has_new_token: bool,
    /// That token's header, if it is the refresh's own work.
    pub(super) header: Option<String>,
    pub(super) returned: Option<String>,
}

impl Rounds {
    pub(super) fn join(self: &Shared<Self>, user: &User, client: usize) -> Shared<Round> {
        let key = user.key(client);
        self.0.with(|table| {
            table.open.get(&key).and_then(Weak::upgrade).unwrap_or_else(|| {
                // Only a browser's key can be empty.
                table.sign_outs = table.sign_outs.wrapping_add(key.is_empty().into());
                let round = self.round(key.clone(), table.sign_outs);
                table.open.insert(key, Shared::downgrade(&round));
                round
            })
        })
    }

    /// A round that no other call can join.
    pub(super) fn alone(self: &Shared<Self>) -> Shared<Round> {
        self.round("\0".into(), self.0.with(|table| table.sign_outs))
    }

    fn round(self: &Shared<Self>, key: String, earlier_sign_outs: u32) -> Shared<Round> {
        let (refresh, outcome) = Default::default();
        Shared::new(Round { rounds: self.clone(), key, earlier_sign_outs, refresh, outcome })
    }
}

impl Round {
    pub(super) fn end(&self, renewed: Renewed) {
        self.close();
        if self.key.is_empty() && renewed.has_new_token {
            self.rounds.0.with(|table| table.sign_outs = table.sign_outs.wrapping_sub(1));
        }
        self.outcome.with(|outcome| *outcome = Some(renewed));
    }

    pub(super) fn is_refreshing(&self) -> bool {
        self.refresh.with(|refresh| refresh.is_some()) && self.outcome.with(|it| it.is_none())
    }

    /// Whether a call has found the round's token gone.
    pub(super) fn has_seen_sign_out(&self) -> bool {
        !self.key.is_empty() && self.rounds.0.with(|table| table.sign_outs) > self.earlier_sign_outs
    }

    fn close(&self) {
        self.rounds.0.with(|table| {
            if table.open.get(&self.key).is_some_and(|open| std::ptr::eq(open.as_ptr(), self)) {
                table.open.remove(&self.key);
            }
        });
    }
}

impl Drop for Round {
    fn drop(&mut self) {
        self.close();
    }
}
