//! The page, which the server renders and the browser hydrates.

use leptos::prelude::*;

use crate::account::Account;
use crate::people::People;
use crate::report::Report;
use crate::ticks::Ticks;
use crate::upload::Upload;

#[component]
pub fn App() -> impl IntoView {
    view! {
        <main>
            <h1>"FarFetch with Leptos"</h1>
            <People />
            <Account />
            <Upload />
            <section id="events">
                <h2>"Live events"</h2>
                <Toggle start="Listen"><Ticks /></Toggle>
            </section>
            <section id="report">
                <h2>"A slow report"</h2>
                <Toggle start="Load"><Report /></Toggle>
            </section>
        </main>
    }
}

/// A button that mounts and unmounts its children.
#[component]
fn Toggle(start: &'static str, children: ChildrenFn) -> impl IntoView {
    let is_on = RwSignal::new(false);
    view! {
        <button on:click=move |_| is_on.update(|is_on| *is_on = !*is_on)>
            {move || if is_on.get() { "Stop" } else { start }}
        </button>
        <Show when=move || is_on.get()>{children()}</Show>
    }
}
