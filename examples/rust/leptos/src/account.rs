//! A session in cookies: read while the server renders, and by a server function.

use api_types::Visitor;
use far_fetch::{FarFetch, ServerFnClient};
use leptos::ev::SubmitEvent;
use leptos::prelude::*;

use crate::api::{Browser, explain};

/// Passes the API's 401 on, so that the browser refreshes the session and calls again.
#[server(prefix = "/functions", client = ServerFnClient<Browser>)]
async fn greet() -> Result<String, ServerFnError> {
    let visitor = expect_context::<FarFetch>().get("/account").json::<Visitor>();
    let response = expect_context::<leptos_axum::ResponseOptions>();
    match visitor.await {
        Ok(visitor) => Ok(format!("Hello from the server, {}.", visitor.name)),
        Err(error) => {
            if error.status() == Some(401) {
                response.set_status(axum::http::StatusCode::UNAUTHORIZED);
            }
            Err(ServerFnError::new(explain(&error)))
        }
    }
}

#[component]
pub fn Account() -> impl IntoView {
    let api = expect_context::<FarFetch>();
    let sign_in = Action::new({
        let api = api.clone();
        move |visitor: &Visitor| api.post("/account").data(visitor).json::<()>()
    });
    let greeting = ServerAction::<Greet>::new();
    let visitor = Resource::new(
        move || (sign_in.version().get(), greeting.version().get()),
        move |_| api.get("/account").json::<Visitor>(),
    );

    let name = RwSignal::new(String::new());
    let submit = move |event: SubmitEvent| {
        event.prevent_default();
        sign_in.dispatch(Visitor { name: name.get() });
    };
    let status = move || {
        Some(match visitor.get()? {
            Ok(visitor) => format!("Signed in as {}.", visitor.name),
            Err(error) => explain(&error),
        })
    };
    let answer = move || Some(greeting.value().get()?.unwrap_or_else(|error| error.to_string()));

    view! {
        <section id="account">
            <h2>"Account"</h2>
            <Transition><p role="status">{status}</p></Transition>
            <form on:submit=submit>
                <label>"Your name" <input name="visitor" required bind:value=name /></label>
                <button>"Sign in"</button>
                <button type="button" on:click=move |_| _ = greeting.dispatch(Greet {})>
                    "Call a server function"
                </button>
            </form>
            <output>{answer}</output>
        </section>
    }
}
