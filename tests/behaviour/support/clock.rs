//! A time limit that runs out when the test says so, and therefore cannot race with the network.

use std::time::Duration;

use futures_util::future::join;

use super::pause;

/// The same as in tests/support/clock.js.
pub const LIMIT: Duration = Duration::from_secs(1800);

/// Runs `call`, and lets [`LIMIT`] run out after `moment`.
pub async fn passing_limit<T>(call: impl Future<Output = T>, moment: impl Future) -> T {
    let clock = async {
        moment.await;
        // So that the client has what was sent: a limit that ends with the headers must not pass.
        pause().await;
        pass_limit().await;
    };
    join(call, clock).await.0
}

#[cfg(not(target_arch = "wasm32"))]
pub async fn pass_limit() {
    tokio::time::pause();
    tokio::time::advance(LIMIT).await;
    tokio::time::resume();
}

#[cfg(target_arch = "wasm32")]
pub async fn pass_limit() {
    #[wasm_bindgen::prelude::wasm_bindgen(module = "/tests/support/clock.js")]
    extern "C" {
        #[wasm_bindgen(js_name = passLimit)]
        fn fire_timers();
    }
    fire_timers();
}
