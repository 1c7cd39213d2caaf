//! What the calls of one client share. Every call has it, because any write ends the sharing of
//! the reads before it, whether or not that call uses dedupe.

use crate::pipeline::store::Store;
use crate::pipeline::{Assembly, Feature, Place, Settings, Stage};
use crate::sync::{Lock, Shared};
use crate::{Error, Next, Request, Response, Result};

/// Goes up when a write starts, and again when it ends.
pub(super) type WriteCount = Lock<u64>;

#[derive(Default)]
pub(crate) struct ClientState {
    pub(crate) store: Store,
    pub(super) writes: Shared<WriteCount>,
}

impl ClientState {
    /// For a face that keeps only the store from one call to the next.
    #[cfg(all(feature = "js", not(native_host)))]
    pub(crate) fn kept_in(store: Store) -> Self {
        Self { writes: store.get(), store }
    }

    /// Tells one client from another while both have a call in flight.
    pub(super) fn address(&self) -> usize {
        Shared::as_ptr(&self.writes).addr()
    }

    pub(crate) fn of(settings: &Settings) -> Result<&Self> {
        settings.get().ok_or_else(|| Error::invalid("this", "a FarFetch"))
    }
}

impl Feature for ClientState {
    fn install(self: Shared<Self>, _: &Settings, call: &mut Assembly) -> Result<()> {
        call.add(Place::WriteCount, self);
        Ok(())
    }
}

impl Stage for ClientState {
    async fn handle(&self, request: Request, next: Next) -> Result<Response> {
        let write = (!request.is_get_or_head()).then(|| Write(&self.writes));
        write.iter().for_each(Write::count);
        next.run(request).await
    }
}

/// Its end counts even if it is dropped half way, since it may still have been carried out.
struct Write<'a>(&'a WriteCount);

impl Write<'_> {
    fn count(&self) {
        self.0.with(|count| *count += 1);
    }
}

impl Drop for Write<'_> {
    fn drop(&mut self) {
        self.count();
    }
}
