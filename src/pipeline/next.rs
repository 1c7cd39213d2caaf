//! The rest of the pipeline, as a stage sees it.

use std::fmt;
use std::future::ready;

use super::context::CallContext;
use super::{DynStage, Place, Sharing};
use crate::message::Extensions;
use crate::sync::Shared;
use crate::{BoxFuture, Error, Request, Response, Result};

/// The rest of the pipeline.
#[derive(Clone)]
pub struct Next {
    pub(crate) call: Shared<CallContext>,
    index: usize,
    /// Those of the request that a user's middleware has.
    held_back: Option<Extensions>,
    /// Whether other calls wait for the request too, so that it outlives an abort of this one.
    is_shared: bool,
}

impl Next {
    pub(super) fn first(call: Shared<CallContext>) -> Self {
        Self { call, index: 0, held_back: None, is_shared: false }
    }

    /// Sends `request` on. Resolves for any status.
    pub fn run(&self, mut request: Request) -> BoxFuture<'_, Result<Response>> {
        let (place, stage) = match self.stage() {
            Ok(stage) => stage,
            Err(error) => return Box::pin(ready(Err(error))),
        };
        if let Some(extensions) = &self.held_back {
            request.extensions = extensions.clone();
        }
        let outer = self.index.checked_sub(1).and_then(|index| self.call.stages.get(index));
        if *place >= Place::Redirects && outer.is_none_or(|(outer, _)| *outer < Place::Redirects) {
            self.call.count_attempt();
        }
        let (call, index) = (self.call.clone(), self.index + 1);
        stage.handle_boxed(request, Self { call, index, held_back: None, ..*self })
    }

    fn stage(&self) -> Result<&(Place, Shared<dyn DynStage>)> {
        // A hook of an earlier stage may have aborted the call, which ends only when it next waits.
        if !self.is_shared {
            self.call.cancel.check()?;
        }
        let stage = self.call.stages.get(self.index);
        stage.ok_or_else(|| Error::usage("Nothing is left to send the request"))
    }

    /// For a request that other calls may join.
    pub(crate) fn shared(mut self) -> Self {
        self.is_shared = true;
        self
    }

    /// Takes the extensions off `request`, and puts them on whichever request is sent on. A user's
    /// middleware may keep a request, move it to another thread or send another in its place.
    pub(crate) fn holding_back_extensions(mut self, request: &mut Request) -> Self {
        self.held_back = Some(std::mem::take(&mut request.extensions));
        self
    }

    /// What another call's remaining stages must equal for the two to share a request; `None` if
    /// no call can.
    pub(crate) fn sharing(&self) -> Option<Vec<(Place, Sharing)>> {
        let mut terms = Vec::new();
        for (place, stage) in self.call.stages.iter().skip(self.index) {
            match stage.sharing_term() {
                Sharing::Never => return None,
                Sharing::Always => {}
                term => terms.push((*place, term)),
            }
        }
        Some(terms)
    }
}

impl fmt::Debug for Next {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.debug_struct("Next").finish_non_exhaustive()
    }
}
