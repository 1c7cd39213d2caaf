mod people;
mod resumable;
mod task;
mod ticks;
mod upload;

use std::time::Duration;

use api_types::Problem;
use far_fetch::{Error, FarFetch, Retry};
use yew::prelude::*;

/// Components take the client as a prop. A context would do as well.
#[derive(PartialEq, Properties)]
pub struct ApiProps {
    api: FarFetch,
}

/// The server's own explanation, if it gave one.
fn explain(error: &Error) -> String {
    error.body::<Problem>().map_or_else(|| error.to_string(), |problem| problem.message)
}

#[component]
fn App(ApiProps { api }: &ApiProps) -> Html {
    let is_live = use_state(|| false);
    let toggle = {
        let is_live = is_live.clone();
        move |_| is_live.set(!*is_live)
    };
    html! {
        <main>
            <h1>{ "FarFetch with Yew" }</h1>
            <people::People api={api.clone()} />
            <upload::Upload api={api.clone()} />
            <resumable::Resumable api={api.clone()} />
            <section id="events">
                <h2>{ "Live events" }</h2>
                <button onclick={toggle}>{ if *is_live { "Stop" } else { "Listen" } }</button>
                if *is_live {
                    <ticks::Ticks api={api.clone()} />
                }
            </section>
        </main>
    }
}

fn main() -> far_fetch::Result<()> {
    let api = FarFetch::builder()
        .base_url("/api")
        .timeout(Duration::from_secs(10))
        .retry(Retry::default())
        .build()?;
    yew::Renderer::<App>::with_props(ApiProps { api }).render();
    Ok(())
}
