//! The client, for the browser and the server.

use std::sync::LazyLock;
use std::time::Duration;

use api_types::Problem;
use far_fetch::{Auth, ClientBuilder, ClientSource, Error, FarFetch, Result, Retry};

/// The settings that both sides share.
pub fn builder() -> ClientBuilder {
    FarFetch::builder()
        .base_url("/api")
        .timeout(Duration::from_secs(10))
        .retry(Retry::default())
        // This API explains its failures to visitors, so a rendered page may hold them.
        .map_error(Error::with_public_body)
}

/// The browser's one client, so that requests and server functions share a refresh.
pub struct Browser;

impl ClientSource for Browser {
    fn client() -> Result<FarFetch> {
        static CLIENT: LazyLock<Result<FarFetch>> = LazyLock::new(|| {
            // The session is in cookies, so there is no token to send or to store.
            let session = Auth::bearer_with(|| None)
                .refresh(|client| async move { client.post("/account/refresh").await.map(drop) });
            builder().auth(session).build()
        });
        CLIENT.clone()
    }
}

/// The server's own explanation, if it gave one.
pub fn explain(error: &Error) -> String {
    error.body::<Problem>().map_or_else(|| error.to_string(), |problem| problem.message)
}
