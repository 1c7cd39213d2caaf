//! A body that has not been read.

use futures_util::stream;

use super::bytes::Bytes;
use super::sender::network_error;
use crate::model::url::label;
use crate::model::{Chunks, Spawner};
use crate::{Response, Result};

/// Dropping it closes the connection.
pub(crate) enum Wire {
    Connection(Box<Connection>),
    /// That of a response made by hand.
    Memory(Bytes),
    Absent,
}

pub(crate) struct Connection {
    pub(super) answer: reqwest::Response,
    /// With `url`, for an error that names the request.
    pub(super) method: String,
    pub(super) url: String,
}

impl Connection {
    async fn next(&mut self) -> Result<Option<Bytes>> {
        match self.answer.chunk().await {
            Ok(chunk) => Ok(chunk.map(Bytes)),
            Err(error) => Err(network_error(&label(&self.method, &self.url), error)),
        }
    }
}

impl Wire {
    pub(crate) fn is_absent(&self) -> bool {
        matches!(self, Self::Absent)
    }

    pub(crate) fn into_chunks(self) -> Chunks {
        Box::pin(stream::try_unfold(self, |wire| async {
            match wire {
                Self::Connection(mut connection) => {
                    Ok(connection.next().await?.map(|chunk| (chunk, Self::Connection(connection))))
                }
                Self::Memory(bytes) => Ok(Some((bytes, Self::Absent))),
                Self::Absent => Ok(None),
            }
        }))
    }
}

/// A connection has one reader, so a body that several calls share is buffered.
pub(crate) async fn prepare_to_duplicate(response: &mut Response, _: Spawner) -> Result<()> {
    response.read().await
}

pub(crate) fn duplicate(response: &mut Response) -> Result<Response> {
    Ok(response.view())
}
