//! Server-sent events, for as long as the component is mounted.

use far_fetch::FarFetch;
use leptos::prelude::*;
use leptos::task::spawn_local_scoped_with_cancellation;

use crate::api::explain;

#[component]
pub fn Ticks() -> impl IntoView {
    let api = expect_context::<FarFetch>();
    let latest = RwSignal::new(String::from("Connecting…"));

    // An effect runs only in the browser. Unmounting drops the task, and so closes the stream.
    Effect::new(move || {
        let mut events = api.get("/events").events();
        spawn_local_scoped_with_cancellation(async move {
            while let Some(event) = events.next().await {
                latest.set(match event {
                    Ok(event) => format!("{} {}: {}", event.event, event.id, event.data),
                    Err(error) => explain(&error),
                });
            }
        });
    });

    view! { <output>{latest}</output> }
}
