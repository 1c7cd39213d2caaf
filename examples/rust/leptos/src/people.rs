//! A typed list in a `Resource`, and an `Action` that adds to it.

use api_types::{NewPerson, Person};
use far_fetch::FarFetch;
use leptos::ev::SubmitEvent;
use leptos::prelude::*;

use crate::api::explain;

#[component]
pub fn People() -> impl IntoView {
    let api = expect_context::<FarFetch>();
    let add = Action::new({
        let api = api.clone();
        move |person: &NewPerson| api.post("/people").data(person).json::<Person>()
    });
    let people = Resource::new(
        move || add.version().get(),
        move |_| api.get("/people").json::<Vec<Person>>(),
    );

    let (name, known_for) = (RwSignal::new(String::new()), RwSignal::new(String::new()));
    let submit = move |event: SubmitEvent| {
        event.prevent_default();
        add.dispatch(NewPerson { name: name.get(), known_for: known_for.get() });
    };
    let list = move || {
        people.get().map(|people| match people {
            Ok(people) => {
                view! { <ul>{people.into_iter().map(row).collect_view()}</ul> }.into_any()
            }
            Err(error) => view! { <p role="alert">{explain(&error)}</p> }.into_any(),
        })
    };
    let refusal = move || add.value().get()?.err().map(|error| explain(&error));

    view! {
        <section id="people">
            <h2>"People"</h2>
            <Transition fallback=|| view! { <p>"Loading…"</p> }>{list}</Transition>
            <form on:submit=submit>
                <label>"Name" <input name="name" bind:value=name /></label>
                <label>"Known for" <input name="knownFor" bind:value=known_for /></label>
                <button>"Add"</button>
            </form>
            <p role="alert">{refusal}</p>
        </section>
    }
}

fn row(person: Person) -> impl IntoView {
    view! { <li><b>{person.name}</b> " " {person.known_for}</li> }
}
