//! What the calls of one client share. Every call has it, because any write ends the sharing of
//! the reads before it, whether or not that call uses dedupe.

use std::any::Any;

use super::Store;
use crate::pipeline::{Assembly, Feature, Place, Settings, Stage};
use crate::sync::{Lock, Shared};
use crate::{Error, Next, Request, Response, Result, Shareable};

#[derive(Default)]
pub(crate) struct ClientState(pub(crate) Store);

impl ClientState {
    /// The client's `T`, which other calls find for as long as this call lasts.
    pub(super) fn get<T: Any + Default + Shareable>(settings: &Settings) -> Result<Shared<T>> {
        let client = settings.get::<Self>().ok_or_else(|| Error::invalid("this", "a FarFetch"))?;
        Ok(client.0.get())
    }
}

/// Goes up when a write starts, and again when it ends.
#[derive(Default)]
pub(super) struct WriteCount(pub(super) Lock<u64>);

impl Feature for ClientState {
    fn install(self: Shared<Self>, _: &Settings, call: &mut Assembly) -> Result<()> {
        call.add(Place::WriteCount, self);
        Ok(())
    }
}

impl Stage for ClientState {
    async fn handle(&self, request: Request, next: Next) -> Result<Response> {
        let _write = (!request.is_get_or_head()).then(|| Write::start(self.0.get()));
        next.run(request).await
    }
}

/// One that is dropped half way may still have been carried out.
struct Write(Shared<WriteCount>);

impl Write {
    fn start(count: Shared<WriteCount>) -> Self {
        count.0.with(|count| *count += 1);
        Self(count)
    }
}

impl Drop for Write {
    fn drop(&mut self) {
        self.0.0.with(|count| *count += 1);
    }
}
