//! The rest of the pipeline, as a stage sees it.

use std::fmt;
use std::future::ready;

use super::route::Route;
use super::{Place, Sharing};
use crate::model::{Watcher, Watchers};
use crate::sync::{Shared, hook};
use crate::{BoxFuture, Error, Request, Response, Result};

type LastCheck = hook!(Fn(&mut Request));

/// The rest of the pipeline.
#[derive(Clone)]
pub struct Next {
    pub(crate) route: Shared<Route>,
    pub(crate) watchers: Watchers,
    last_checks: Vec<LastCheck>,
    index: usize,
}

impl Next {
    pub(super) fn first(route: Shared<Route>) -> Self {
        Self { route, watchers: Watchers::default(), last_checks: Vec::new(), index: 0 }
    }

    /// Sends `request` on. Resolves for any status.
    pub fn run(&self, mut request: Request) -> BoxFuture<'_, Result<Response>> {
        let Some((place, stage)) = self.route.stages.0.get(self.index) else {
            return Box::pin(ready(Err(Error::usage("Nothing is left to send the request"))));
        };
        if *place == Place::Read {
            self.last_checks.iter().for_each(|check| check(&mut request));
            self.route.count_attempt();
        }
        stage.handle(request, Self { index: self.index + 1, ..self.clone() })
    }

    /// Has `watcher` told of what happens further in.
    pub(crate) fn watched_by(mut self, watcher: Watcher) -> Self {
        self.watchers.add(watcher);
        self
    }

    /// Gives `check` the last word on the request, after all middleware.
    pub(crate) fn checked_by(mut self, check: LastCheck) -> Self {
        self.last_checks.push(check);
        self
    }

    /// What another call's remaining stages must equal for the two to share a request; `None` if
    /// no call can.
    pub(crate) fn sharing(&self) -> Option<Vec<Sharing>> {
        let stages = self.route.stages.0.iter().skip(self.index);
        let terms =
            stages.map(|(_, stage)| stage.sharing()).filter(|term| *term != Sharing::Always);
        terms.map(|term| (term != Sharing::Never).then_some(term)).collect()
    }
}

impl fmt::Debug for Next {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.debug_struct("Next").finish_non_exhaustive()
    }
}
