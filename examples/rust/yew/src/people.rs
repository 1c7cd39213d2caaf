//! A typed list, and a form that adds to it.

use api_types::{NewPerson, Person};
use web_sys::HtmlInputElement;
use yew::platform::spawn_local;
use yew::prelude::*;

use crate::task::spawn_until_cleanup;
use crate::{ApiProps, explain};

#[component]
pub fn People(ApiProps { api }: &ApiProps) -> Html {
    let people = use_state(|| None);
    let last_added = use_state(|| None);
    let refusal = use_state(String::new);
    let (name, known_for) = (use_node_ref(), use_node_ref());

    let set_people = people.setter();
    use_effect_with((api.clone(), *last_added), move |(api, _)| {
        let list = api.get("/people").json::<Vec<Person>>();
        spawn_until_cleanup(async move { set_people.set(Some(list.await)) })
    });

    let add = {
        let (api, name, known_for) = (api.clone(), name.clone(), known_for.clone());
        let set_refusal = refusal.setter();
        move |event: SubmitEvent| {
            event.prevent_default();
            let person = NewPerson { name: value(&name), known_for: value(&known_for) };
            let created = api.post("/people").data(&person).json::<Person>();
            let (last_added, set_refusal) = (last_added.clone(), set_refusal.clone());
            set_refusal.set(String::new());
            spawn_local(async move {
                match created.await {
                    Ok(person) => last_added.set(Some(person.id)),
                    Err(error) => set_refusal.set(explain(&error)),
                }
            });
        }
    };

    let list = match &*people {
        None => html! { <p>{ "Loading…" }</p> },
        Some(Ok(people)) => html! { <ul>{ for people.iter().map(row) }</ul> },
        Some(Err(error)) => html! { <p role="alert">{ explain(error) }</p> },
    };
    html! {
        <section id="people">
            <h2>{ "People" }</h2>
            { list }
            <form onsubmit={add}>
                <label>{ "Name" }<input name="name" ref={name} /></label>
                <label>{ "Known for" }<input name="knownFor" ref={known_for} /></label>
                <button>{ "Add" }</button>
            </form>
            <p role="alert">{ &*refusal }</p>
        </section>
    }
}

fn row(person: &Person) -> Html {
    html! { <li key={person.id}><b>{ &person.name }</b>{ " " }{ &person.known_for }</li> }
}

fn value(input: &NodeRef) -> String {
    input.cast::<HtmlInputElement>().map(|input| input.value()).unwrap_or_default()
}
