//! Ties a request to a component.

use futures_util::FutureExt;

/// Starts `task`, and returns an effect's clean-up that drops it. Dropping aborts its request.
pub fn spawn_until_cleanup(task: impl Future<Output = ()> + 'static) -> impl FnOnce() {
    let (task, handle) = task.remote_handle();
    yew::platform::spawn_local(task);
    move || drop(handle)
}
