//! A slow `Resource`, whose request ends when the component unmounts.

use far_fetch::FarFetch;
use leptos::prelude::*;

use crate::api::explain;
use crate::cleanup::until_cleanup;

#[component]
pub fn Report() -> impl IntoView {
    let api = expect_context::<FarFetch>();
    let report = Resource::new(|| (), move |()| until_cleanup(api.get("/report").text()));
    let text = move || Some(report.get()?.unwrap_or_else(|error| explain(&error)));
    view! { <output><Suspense fallback=|| "Loading…">{text}</Suspense></output> }
}
