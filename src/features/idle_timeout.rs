//! The longest silence: before the headers, between upload reports and between chunks.

use std::pin::pin;

use futures_channel::oneshot;
use futures_util::future::{Either, select};

use super::upload_reports;
use crate::model::{Observers, TimeLimit};
use crate::pipeline::{
    Assembly, Feature, Place, Settings, Sharing, Stage, UnfinishedFailure, limit_silence, within,
};
use crate::sync::{Shared, Slot};
use crate::{Next, Request, Response, Result};

pub(crate) struct IdleTimeout(pub(crate) TimeLimit);

impl Feature for IdleTimeout {
    fn install(self: Shared<Self>, settings: &Settings, call: &mut Assembly) -> Result<()> {
        // A server sees every upload go, at no cost. A browser would have to give up `fetch`.
        if cfg!(native_host) {
            upload_reports::install(settings, call, None);
        }
        call.add(Place::IdleTimeout, self);
        Ok(())
    }
}

impl Stage for IdleTimeout {
    async fn handle(&self, mut request: Request, next: Next) -> Result<Response> {
        let (limit, label) = (self.0, request.label());
        let unfinished = UnfinishedFailure::of(&mut request);
        let listener = Slot::<oneshot::Sender<()>>::default();
        let told = listener.clone();
        Observers::add(&mut request, move |_| {
            _ = told.take().map(|listener| listener.send(()));
            Ok(())
        });
        let silence = pin!(async {
            loop {
                let (show_life, sign_of_life) = oneshot::channel();
                listener.replace(Some(show_life));
                if within(limit.duration, sign_of_life).await.is_none() {
                    return;
                }
            }
        });
        let mut response = match select(next.run(request), silence).await {
            Either::Left((answer, _)) => answer?,
            Either::Right(_) => return unfinished.or(limit.exceeded_by(&label)),
        };
        if response.is_unread() {
            response.pipe(|chunks| limit_silence(chunks, limit, label));
        }
        Ok(response)
    }

    fn sharing(&self) -> Sharing {
        Sharing::if_same_time(self.0.duration)
    }
}
