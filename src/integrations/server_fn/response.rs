//! The answer to a server function, as server_fn reads it.

use futures_util::lock::Mutex;
use futures_util::{Stream, StreamExt, TryStreamExt, stream};
use server_fn::Bytes;
use server_fn::error::{FromServerFnError, ServerFnErrorErr};
use server_fn::redirect::REDIRECT_HEADER;
use server_fn::response::ClientRes;

use crate::{Error, Response};

pub struct FunctionResponse(pub(super) Response);

impl<E: FromServerFnError> ClientRes<E> for FunctionResponse {
    async fn try_into_string(self) -> Result<String, E> {
        self.0.text().await.map_err(request_error)
    }

    async fn try_into_bytes(self) -> Result<Bytes, E> {
        self.0.bytes().await.map(Bytes::from).map_err(request_error)
    }

    fn try_into_stream(
        self,
    ) -> Result<impl Stream<Item = Result<Bytes, Bytes>> + Send + Sync + 'static, E> {
        // Never locked: it only makes the stream `Sync`.
        let mut chunks = Mutex::new(self.0.bytes_stream());
        let chunks = stream::poll_fn(move |context| chunks.get_mut().poll_next_unpin(context));
        Ok(chunks.map_err(|error| request_error::<E>(error).ser()))
    }

    fn status(&self) -> u16 {
        self.0.status()
    }

    fn status_text(&self) -> String {
        self.0.status_text()
    }

    fn location(&self) -> String {
        self.0.header("Location").unwrap_or_else(|| self.0.url())
    }

    fn has_redirect(&self) -> bool {
        self.0.header(REDIRECT_HEADER).is_some()
    }
}

pub(super) fn request_error<E: FromServerFnError>(error: Error) -> E {
    E::from_server_fn_error(ServerFnErrorErr::Request(error.to_string()))
}
