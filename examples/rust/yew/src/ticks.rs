//! Server-sent events, for as long as the component is mounted.

use yew::prelude::*;

use crate::task::spawn_until_cleanup;
use crate::{ApiProps, explain};

#[component]
pub fn Ticks(ApiProps { api }: &ApiProps) -> Html {
    let latest = use_state(|| String::from("Connecting…"));

    let set_latest = latest.setter();
    use_effect_with(api.clone(), move |api| {
        let mut events = api.get("/events").events();
        spawn_until_cleanup(async move {
            while let Some(event) = events.next().await {
                set_latest.set(match event {
                    Ok(event) => format!("{} {}: {}", event.event, event.id, event.data),
                    Err(error) => explain(&error),
                });
            }
        })
    });

    html! { <output>{ &*latest }</output> }
}
