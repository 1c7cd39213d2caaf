//! The smallest app: it calls an API from the browser, and no server renders it.

use far_fetch::{FarFetch, Retry};
use leptos::prelude::*;

#[derive(Clone, serde::Deserialize)]
struct Person {
    name: String,
}

fn main() -> far_fetch::Result<()> {
    let api = FarFetch::builder().base_url("/api").retry(Retry::default()).build()?;
    mount_to_body(move || {
        provide_context(api);
        view! { <Name id=1 /> }
    });
    Ok(())
}

#[component]
fn Name(id: u32) -> impl IntoView {
    let api = expect_context::<FarFetch>();
    let person =
        LocalResource::new(move || api.get("/people/{id}").path_param("id", id).json::<Person>());
    move || match person.get() {
        None => "Loading…".to_owned(),
        Some(Ok(person)) => person.name,
        Some(Err(error)) => error.to_string(),
    }
}
