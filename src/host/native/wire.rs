//! A body that has not been read.

use futures_util::stream;

use super::bytes::Bytes;
use super::sender::network_error;
use crate::model::{Chunks, Spawner};
use crate::{Response, Result};

/// Dropping it closes the connection.
pub(crate) enum Wire {
    /// With the request's label, for errors.
    Connection(Box<reqwest::Response>, String),
    /// That of a response made by hand.
    Memory(Bytes),
    Absent,
}

impl Wire {
    pub(crate) fn is_absent(&self) -> bool {
        matches!(self, Self::Absent)
    }

    pub(crate) fn into_chunks(self) -> Chunks {
        Box::pin(stream::try_unfold(self, |wire| async {
            match wire {
                Self::Connection(mut response, label) => {
                    let chunk =
                        response.chunk().await.map_err(|error| network_error(&label, error))?;
                    Ok(chunk.map(|chunk| (Bytes(chunk), Self::Connection(response, label))))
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
