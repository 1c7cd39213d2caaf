//! An upload with a progress bar.

use api_types::Receipt;
use far_fetch::FarFetch;
use leptos::ev::Event;
use leptos::prelude::*;
use web_sys::{FileList, HtmlInputElement};

use crate::api::explain;

#[component]
pub fn Upload() -> impl IntoView {
    let api = expect_context::<FarFetch>();
    let percent = RwSignal::new(0.0);
    let upload = Action::new(move |files: &FileList| {
        percent.set(0.0);
        api.post("/uploads")
            .files("files", files)
            .timeout(None)
            .on_upload_progress(move |progress| percent.set(progress.percent.unwrap_or(0.0)))
            .json::<Receipt>()
    });

    let pick = move |event: Event| {
        let picked = event_target::<HtmlInputElement>(&event).files();
        if let Some(files) = picked.filter(|files| files.length() > 0) {
            upload.dispatch(files);
        }
    };
    let status = move || {
        let receipt = upload.value().get().filter(|_| !upload.pending().get())?;
        Some(receipt.map_or_else(|error| explain(&error), |receipt| receipt.summary()))
    };

    view! {
        <section id="upload">
            <h2>"Upload"</h2>
            <input type="file" multiple aria-label="Files" disabled=upload.pending() on:change=pick />
            <progress max="100" value=percent aria-label="Upload" />
            <p role="status">{status}</p>
        </section>
    }
}
