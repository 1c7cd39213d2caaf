//! A time limit that runs out when the test says so, and therefore cannot race with the network.

use std::time::Duration;

/// The same as in tests/support/clock.js.
pub const LIMIT: Duration = Duration::from_secs(1800);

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
