//! What can go wrong, in the terms of the API.

use api_types::Problem;

#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    #[error("the API key was refused")]
    Unauthorized,
    #[error("{0}")]
    NotFound(String),
    /// The API has read the request, and says why it will not do that.
    #[error("{0}")]
    Refused(String),
    #[error("the link to the next page is no URL")]
    BadLink(#[from] url::ParseError),
    #[error(transparent)]
    Http(far_fetch::Error),
}

impl From<far_fetch::Error> for Error {
    fn from(error: far_fetch::Error) -> Self {
        // A proxy's page is no `Problem`, whatever its status.
        match (error.status(), error.body()) {
            (Some(401), Some(Problem { .. })) => Self::Unauthorized,
            (Some(404), Some(Problem { message })) => Self::NotFound(message),
            (Some(409 | 422), Some(Problem { message })) => Self::Refused(message),
            _ => Self::Http(error),
        }
    }
}
