//! Passes a request's body from its call to whatever sends it, which may be on another thread.
//!
//! The call itself reads the body. So a stream need not be `Send`, is dropped with its call, and
//! fails that call with its own error, whatever the other side makes of the break.

use std::io;
use std::pin::{Pin, pin};
use std::task::{Context, Poll, ready};

use futures_channel::{mpsc, oneshot};
use futures_util::future::{Either, FusedFuture, poll_fn, select};
use futures_util::{FutureExt, Stream, StreamExt, TryStreamExt, stream};

use crate::message::{Chunks, SizeLimit};
use crate::pipeline::{Activity, Observers};
use crate::{BoxFuture, Response, Result};

/// How much of a body goes out between two reports.
const PIECE_SIZE: u64 = 64 * 1024;

/// `None` is the end. A channel that closes without it has broken off.
type Piece = Option<bytes::Bytes>;

/// The call's end. It works only while it is awaited.
#[derive(Default)]
pub(crate) struct Feed(Option<BoxFuture<'static, Result<()>>>);

/// The sender's end.
pub(crate) struct Outlet {
    pieces: Option<mpsc::Receiver<Piece>>,
    /// Tells of this end's drop to a feed that is waiting for its source.
    _interest: oneshot::Sender<()>,
}

impl Feed {
    /// `observers` hear of each piece that is taken.
    pub(crate) fn new(chunks: Chunks, total: Option<u64>, observers: Observers) -> (Self, Outlet) {
        let ((sender, pieces), (interest, lost)) = (mpsc::channel(1), oneshot::channel());
        let feeding = async move {
            match select(pin!(pass_on(chunks, sender, total, observers)), lost).await {
                Either::Left((outcome, _)) => outcome,
                Either::Right(_) => Ok(()),
            }
        };
        (Self(Some(Box::pin(feeding))), Outlet { pieces: Some(pieces), _interest: interest })
    }

    /// Feeds until `answer` has come, or the source has failed.
    pub(crate) async fn until<T>(&mut self, answer: impl Future<Output = T>) -> Result<T> {
        let mut answer = pin!(answer);
        if let Some(feeding) = self.0.take() {
            match select(feeding, &mut answer).await {
                Either::Left((fed, _)) => fed?,
                Either::Right((answer, feeding)) => {
                    self.0 = Some(feeding);
                    return Ok(answer);
                }
            }
        }
        Ok(answer.await)
    }

    /// A server may answer before it has the whole body. A success then waits for the rest, and keeps
    /// up to `room` of its own body meanwhile. With no room it is the end of that body which waits.
    pub(crate) async fn finish(
        self,
        response: &mut Response,
        buffer_limit: Option<SizeLimit>,
        observers: Observers,
    ) -> Result<()> {
        let Some(feeding) = self.0 else { return observers.tell(Activity::Sent(0)) };
        let rest =
            Box::pin(feeding.map(move |fed| fed.and_then(|()| observers.tell(Activity::Sent(0)))));
        let is_empty = !response.is_unread() || response.declared_length() == Some(0);
        match (response.ok(), buffer_limit) {
            (true, _) if is_empty => rest.await?,
            (true, Some(buffer_limit)) => read_ahead(response, rest, buffer_limit).await?,
            (false, _) if is_empty => {}
            (is_success, _) => response.pipe(|chunks| alongside(chunks, rest, is_success)),
        }
        Ok(())
    }
}

async fn pass_on(
    mut chunks: Chunks,
    mut sender: mpsc::Sender<Piece>,
    total: Option<u64>,
    observers: Observers,
) -> Result<()> {
    let mut loaded = 0;
    while let Some(mut unsent) = chunks.try_next().await? {
        while unsent.len() > 0 {
            let piece;
            (piece, unsent) = unsent.split_at(PIECE_SIZE);
            loaded += piece.len();
            if !send(&mut sender, Some(piece.into_shared()?)).await {
                return Ok(());
            }
            observers.tell(Activity::Sending { loaded, total })?;
        }
    }
    send(&mut sender, None).await;
    Ok(())
}

/// Whether the other end is still there.
async fn send(sender: &mut mpsc::Sender<Piece>, piece: Piece) -> bool {
    poll_fn(|context| sender.poll_ready(context)).await.is_ok() && sender.start_send(piece).is_ok()
}

/// A server that answers as it reads would stop reading if its answer were left on the wire.
async fn read_ahead(
    response: &mut Response,
    mut feeding: BoxFuture<'static, Result<()>>,
    buffer_limit: SizeLimit,
) -> Result<()> {
    let (mut chunks, mut early, mut length) = (response.take_chunks().fuse(), Vec::new(), 0);
    loop {
        let chunk = match select(&mut feeding, chunks.try_next()).await {
            Either::Left((fed, _)) => break fed?,
            Either::Right((chunk, _)) => chunk?,
        };
        let Some(chunk) = chunk else { break feeding.await? };
        length += chunk.len();
        if length > buffer_limit.bytes {
            response.limit = buffer_limit;
            return Err(response.too_large());
        }
        early.push(Ok(chunk));
    }
    response.pipe(|_| Box::pin(stream::iter(early).chain(chunks)));
    Ok(())
}

/// Feeds while `chunks` are read. Unless the upload `must_end`, its outcome no longer counts.
fn alongside(chunks: Chunks, feeding: BoxFuture<'static, Result<()>>, must_end: bool) -> Chunks {
    let (mut chunks, mut feeding) = (chunks.fuse(), feeding.fuse());
    Box::pin(stream::poll_fn(move |context| {
        if let Poll::Ready(Err(error)) = feeding.poll_unpin(context)
            && must_end
        {
            return Poll::Ready(Some(Err(error)));
        }
        match ready!(chunks.poll_next_unpin(context)) {
            None if must_end && !feeding.is_terminated() => Poll::Pending,
            next => Poll::Ready(next),
        }
    }))
}

impl Stream for Outlet {
    type Item = io::Result<bytes::Bytes>;

    fn poll_next(mut self: Pin<&mut Self>, context: &mut Context) -> Poll<Option<Self::Item>> {
        let Some(pieces) = &mut self.pieces else { return Poll::Ready(None) };
        let piece = ready!(pieces.poll_next_unpin(context));
        if !matches!(piece, Some(Some(_))) {
            self.pieces = None;
        }
        Poll::Ready(
            piece.ok_or_else(|| io::Error::other("the request's body broke off")).transpose(),
        )
    }
}
