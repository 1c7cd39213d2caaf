//! Lets identical reads in flight share one request.

use super::client_state::{ClientState, WriteCount};
use super::retry::Jitter;
use crate::host::Init;
use crate::pipeline::{
    Assembly, Background, Cancel, Feature, Place, Settings, Sharing, Spawner, Stage,
};
use crate::sync::{Lock, Shared, Slot, Weak};
use crate::{Error, ErrorKind, Next, Request, Response, Result, host};

pub(crate) struct Dedupe(pub(crate) Spawner);

impl Feature for Dedupe {
    fn install(self: Shared<Self>, settings: &Settings, call: &mut Assembly) -> Result<()> {
        let client = ClientState::of(settings)?;
        let (joinable, writes) = (client.store.get(), client.writes.clone());
        call.add(Place::Dedupe, Shared::new(ShareReads { joinable, writes, spawner: self.0 }));
        Ok(())
    }
}

/// The extension of a request that other calls may join. A stage leaves here the error of a hook,
/// which must fail only the call that the hook belongs to.
#[derive(Clone, Default)]
pub(super) struct OwnError(pub(super) Slot<Error>);

/// All that must be equal for two calls to share a request.
#[derive(PartialEq)]
struct Terms {
    /// The count of writes, the method, the URL and the headers.
    key: String,
    stages: Vec<(Place, Sharing)>,
    init: Init,
}

/// A client's requests that can still be joined, sorted by their terms' `key`.
#[derive(Default)]
struct Joinable(Lock<Vec<(Shared<Terms>, Weak<SharedRequest>)>>);

impl Joinable {
    fn remove(&self, terms: &Shared<Terms>) {
        self.0.with(|requests| {
            let start = requests.partition_point(|(other, _)| other.key < terms.key);
            let mut same_key =
                requests[start..].iter().take_while(|(other, _)| other.key == terms.key);
            if let Some(offset) = same_key.position(|(other, _)| Shared::ptr_eq(other, terms)) {
                requests.remove(start + offset);
            }
        });
    }
}

/// Owned by its waiters. When the last one leaves, the request is aborted.
struct SharedRequest {
    joinable: Shared<Joinable>,
    terms: Shared<Terms>,
    sending: Background,
    response: Lock<Option<Response>>,
    callers: Lock<Vec<Cancel>>,
    /// Calls that shared a failure wait equally long, so that they share the next attempt too.
    jitter: f64,
}

impl SharedRequest {
    /// A call that was aborted leaves only when it is next polled. If all were, the request is
    /// doomed, and takes nobody new.
    fn admit(&self, caller: &Cancel) -> bool {
        self.callers.with(|callers| {
            while callers.pop_if(|last| last.reason().is_some()).is_some() {}
            let is_wanted = !callers.is_empty();
            callers.extend(is_wanted.then(|| caller.clone()));
            is_wanted
        })
    }
}

impl Drop for SharedRequest {
    fn drop(&mut self) {
        self.joinable.remove(&self.terms);
    }
}

struct ShareReads {
    joinable: Shared<Joinable>,
    writes: Shared<WriteCount>,
    spawner: Spawner,
}

impl Stage for ShareReads {
    async fn handle(&self, mut request: Request, next: Next) -> Result<Response> {
        let may_share = request.is_get_or_head() && !request.init.has_dispatcher();
        let Some(stages) = next.sharing().filter(|_| may_share) else {
            return next.run(request).await;
        };
        let (jitter, own_error) = (request.extensions.get().cloned(), OwnError::default());
        request.extensions.insert(own_error.clone());
        let shared = self.join(request, stages, &next);
        if let Some(Jitter(jitter)) = jitter {
            jitter.replace(Some(shared.jitter));
        }
        let outcome = shared.sending.clone().await;
        own_error.0.take().map_or(outcome, Err)?;
        let lost = || Error::new(ErrorKind::Abort, "The shared request was abandoned");
        shared.response.with(|answer| match answer {
            Some(response) if Shared::strong_count(&shared) > 1 => host::duplicate(response),
            _ => answer.take().ok_or_else(lost),
        })
    }
}

impl ShareReads {
    fn join(
        &self,
        mut request: Request,
        stages: Vec<(Place, Sharing)>,
        next: &Next,
    ) -> Shared<SharedRequest> {
        // One caller's signal must not end the others' request.
        request.init.remove_signal();
        // Reads from before a write may be stale or, after a login, carry another cookie.
        let writes = self.writes.with(|count| *count);
        let mut key = format!("{writes} {} {}", request.method, request.url);
        for (name, value) in request.headers.iter() {
            key += &format!("\0{}:{value}", name.to_ascii_lowercase());
        }
        let terms = Shared::new(Terms { key, stages, init: request.init.clone() });
        // A request is never dropped under the lock, as that takes the lock again.
        let mut found = None;
        self.joinable.0.with(|requests| {
            let start = requests.partition_point(|(other, _)| other.key < terms.key);
            let same_key = requests[start..].iter().take_while(|(other, _)| other.key == terms.key);
            // The newest comes first.
            found = same_key.filter(|(other, _)| *other == terms).find_map(|(_, it)| it.upgrade());
            if let Some(shared) = found.as_ref().filter(|shared| shared.admit(&next.call.cancel)) {
                next.call.count_attempt();
                return shared.clone();
            }
            let shared = self.start(terms.clone(), request, next);
            requests.insert(start, (terms, Shared::downgrade(&shared)));
            shared
        })
    }

    fn start(&self, terms: Shared<Terms>, request: Request, next: &Next) -> Shared<SharedRequest> {
        let shared = Shared::new_cyclic(|shared| {
            let sending = send(shared.clone(), request, next.clone().shared(), self.spawner);
            SharedRequest {
                joinable: self.joinable.clone(),
                terms,
                sending: self.spawner.background(Box::pin(sending)),
                response: Lock::default(),
                callers: Lock::default(),
                jitter: host::random(),
            }
        });
        shared.callers.with(|callers| callers.push(next.call.cancel.clone()));
        shared
    }
}

async fn send(
    shared: Weak<SharedRequest>,
    request: Request,
    next: Next,
    spawner: Spawner,
) -> Result<()> {
    let outcome = next.run(request).await;
    if let Some(shared) = shared.upgrade() {
        shared.joinable.remove(&shared.terms);
    }
    let mut response = outcome?;
    if shared.strong_count() > 1 {
        host::prepare_to_duplicate(&mut response, spawner).await?;
    }
    if let Some(shared) = shared.upgrade() {
        shared.response.with(|answer| *answer = Some(response));
    }
    Ok(())
}
