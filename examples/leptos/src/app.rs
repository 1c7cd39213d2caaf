mod people;
mod ticks;
mod upload;

use std::time::Duration;

use api_types::Problem;
use far_fetch::{Error, FarFetch, Retry};
use leptos::prelude::*;

/// # Errors
///
/// If a setting is invalid.
pub fn client() -> far_fetch::Result<FarFetch> {
    FarFetch::builder()
        .base_url("/api")
        .timeout(Duration::from_secs(10))
        .retry(Retry::default())
        .build()
}

/// The server's own explanation, if it gave one.
fn explain(error: &Error) -> String {
    error.body::<Problem>().map_or_else(|| error.to_string(), |problem| problem.message)
}

#[component]
pub fn App(api: FarFetch) -> impl IntoView {
    provide_context(api);
    let is_live = RwSignal::new(false);
    view! {
        <main>
            <h1>"FarFetch with Leptos"</h1>
            <people::People />
            <upload::Upload />
            <section id="events">
                <h2>"Live events"</h2>
                <button on:click=move |_| is_live.update(|is_live| *is_live = !*is_live)>
                    {move || if is_live.get() { "Stop" } else { "Listen" }}
                </button>
                <Show when=move || is_live.get()>
                    <ticks::Ticks />
                </Show>
            </section>
        </main>
    }
}
