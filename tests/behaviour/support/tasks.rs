//! Waiting, and running calls side by side.

use std::pin::pin;
use std::time::Duration;

use futures_util::FutureExt;
use futures_util::future::{Either, RemoteHandle, select};
#[cfg(not(target_arch = "wasm32"))]
use tokio::{task::spawn_local, time::sleep};
#[cfg(target_arch = "wasm32")]
use {gloo_timers::future::sleep, wasm_bindgen_futures::spawn_local};

/// `Send` where hooks must be, and no bound elsewhere.
#[cfg(all(feature = "send", not(target_arch = "wasm32")))]
pub use Send as SendOnThreads;
#[cfg(any(not(feature = "send"), target_arch = "wasm32"))]
pub use Sized as SendOnThreads;

/// Longer than the whole run may take: a test that waits this out fails.
pub const NEVER: Duration = Duration::from_secs(3600);

/// Time for something that must not happen to show itself.
pub async fn pause() {
    sleep(Duration::from_millis(150)).await;
}

pub async fn until(what: &str, is_done: impl AsyncFn() -> bool) {
    assert!(eventually(is_done).await, "gave up waiting for {what}");
}

/// Counts its tries, since a test may move the clock.
pub async fn eventually(is_done: impl AsyncFn() -> bool) -> bool {
    for _ in 0..2000 {
        if is_done().await {
            return true;
        }
        sleep(Duration::from_millis(10)).await;
    }
    false
}

/// Starts `call` now. Dropping the handle drops the call.
pub fn spawn<T: 'static>(call: impl IntoFuture<Output = T> + 'static) -> RemoteHandle<T> {
    let (task, handle) = call.into_future().remote_handle();
    spawn_local(task);
    handle
}

/// Runs `call` until `moment`, and drops it unfinished.
pub async fn interrupted(call: impl IntoFuture, moment: impl Future) {
    let is_early = matches!(select(pin!(call.into_future()), pin!(moment)).await, Either::Left(_));
    assert!(!is_early, "the call ended before it could be dropped");
}
