//! One response for several calls.

use crate::model::{Body, Spawner};
use crate::{Response, Result};

/// A connection has one reader, so a body that is still on it is buffered.
pub(crate) async fn prepare_to_duplicate(response: &mut Response, _: Spawner) -> Result<()> {
    if matches!(response.body, Body::Recorded(_)) { Ok(()) } else { response.read().await }
}

pub(crate) fn duplicate(response: &mut Response) -> Result<Response> {
    Ok(response.replica())
}
