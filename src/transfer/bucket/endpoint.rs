//! A `sign` that is a URL. The call itself is made to it, so its request has all that the client gives.

use super::{BucketOperation, SignAnswer, SignRequest};
use crate::features::idle_timeout::SlowAnswer;
use crate::host::{Text, body};
use crate::transfer::upload::breach;
use crate::{Error, Next, Request, Response, Result};

/// How a face writes and reads JSON, since each links a library of its own for that.
#[derive(Clone, Copy)]
pub(crate) struct SigningEndpoint {
    pub(crate) write: fn(&SignRequest) -> Result<Text>,
    /// `None` for a body that is no JSON.
    pub(crate) read: fn(&Response, BucketOperation) -> Option<Result<SignAnswer>>,
}

impl SigningEndpoint {
    pub(super) async fn ask(
        self,
        asked: &SignRequest,
        pattern: &Request,
        next: &Next,
    ) -> Result<SignAnswer> {
        let mut request = pattern.clone();
        request.method = "POST".into();
        request.headers.set("Content-Type", "application/json")?;
        request.body = body::from_text((self.write)(asked)?);
        // A back end may join the parts by itself.
        if asked.parts.is_some() {
            request.extensions.insert(SlowAnswer);
        }
        let response = next.run(request.clone()).await?;
        if !response.ok() {
            return Err(Error::bad_status(&request.label(), response));
        }
        (self.read)(&response, asked.operation).unwrap_or_else(|| {
            Err(breach(&request, &response, "answered with no JSON. Is it the signing endpoint?"))
        })
    }
}
