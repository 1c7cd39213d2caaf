//! The longest silence: before the headers, between upload reports and between chunks.

use std::pin::pin;

use futures_channel::mpsc;
use futures_util::future::{Either, select};
use futures_util::{StreamExt, TryStreamExt, stream};

use crate::model::{Chunks, TimeLimit};
use crate::pipeline::{Sharing, Stage, StalledFailure};
use crate::sync::Shared;
use crate::{BoxFuture, Next, Request, Response, Result};

pub(crate) struct IdleTimeout(pub(crate) TimeLimit);

impl Stage for IdleTimeout {
    fn handle(&self, request: Request, next: Next) -> BoxFuture<'_, Result<Response>> {
        Box::pin(async move {
            let (limit, label) = (self.0, request.label());
            let (show_life, mut signs_of_life) = mpsc::unbounded();
            let stalled = StalledFailure::default();
            let next = next.watched_by(stalled.watcher()).watched_by(Shared::new(move |_| {
                _ = show_life.unbounded_send(());
                Ok(())
            }));
            let silence = pin!(async {
                while let Some(Some(())) = limit.allow(signs_of_life.next()).await {}
            });
            let answer = match select(next.run(request), silence).await {
                Either::Left((answer, _)) => Some(answer),
                Either::Right(_) => None,
            };
            let Some(answer) = answer else {
                return stalled.or(limit.exceeded_by(&label), &next.route).await;
            };
            let mut response = answer?;
            if !response.has_no_body() && response.buffer().is_none() {
                response.pipe(|chunks| limit_silence(chunks, limit, label));
            }
            Ok(response)
        })
    }

    fn sharing(&self) -> Sharing {
        Sharing::SameSilence(self.0.duration)
    }
}

/// The clock runs only while a chunk is being asked for, so a slow reader is not silence.
fn limit_silence(chunks: Chunks, limit: TimeLimit, label: String) -> Chunks {
    Box::pin(stream::try_unfold((chunks, label), move |(mut chunks, label)| async move {
        let chunk =
            limit.allow(chunks.try_next()).await.ok_or_else(|| limit.exceeded_by(&label))?;
        Ok(chunk?.map(|chunk| (chunk, (chunks, label))))
    }))
}
