//! The client among real tower crates, on both hosts.

mod layers;
mod router;
mod service;

/// A layer that wraps the body of each response. tower-http's tracing needs std's clock, which
/// wasm lacks.
macro_rules! body_wrapper {
    () => {{
        #[cfg(not(target_arch = "wasm32"))]
        let layer = tower_http::trace::TraceLayer::new_for_http();
        #[cfg(target_arch = "wasm32")]
        let layer = tower_http::map_response_body::MapResponseBodyLayer::new(Box::pin);
        layer
    }};
}

use body_wrapper;
