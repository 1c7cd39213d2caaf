//! A Dioxus component. It expects a `FarFetch` from `use_context_provider` above it.

use api_types::Person;
use dioxus::prelude::*;
use far_fetch::FarFetch;

#[component]
pub fn People(search: ReadSignal<String>) -> Element {
    let api = use_context::<FarFetch>();
    let people =
        use_resource(move || api.get("/people").query(&[("name", search())]).json::<Vec<Person>>());

    match &*people.read() {
        None => rsx! { p { "Loading…" } },
        Some(Ok(people)) => rsx! { ul { for person in people { li { "{person.name}" } } } },
        Some(Err(error)) => rsx! { p { role: "alert", "{error}" } },
    }
}
