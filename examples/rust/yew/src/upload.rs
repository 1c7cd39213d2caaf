//! An upload with a progress bar.

use api_types::Receipt;
use far_fetch::IntoFiles;
use web_sys::HtmlInputElement;
use yew::prelude::*;

use crate::task::spawn_until_cleanup;
use crate::{ApiProps, explain};

#[component]
pub fn Upload(ApiProps { api }: &ApiProps) -> Html {
    let picked = use_state(Vec::new);
    let percent = use_state(|| 0.0);
    let status = use_state(String::new);

    // A new pick runs the clean-up, which aborts the upload before it.
    let (set_percent, set_status) = (percent.setter(), status.setter());
    use_effect_with((api.clone(), picked.to_vec()), move |(api, files)| {
        let (api, files) = (api.clone(), files.clone());
        spawn_until_cleanup(async move {
            set_percent.set(0.0);
            set_status.set(String::new());
            if files.is_empty() {
                return;
            }
            let receipt = api
                .post("/uploads")
                .files("files", files)
                .timeout(None)
                .on_upload_progress(move |progress| {
                    set_percent.set(progress.percent.unwrap_or(0.0))
                })
                .json::<Receipt>()
                .await;
            set_status
                .set(receipt.map_or_else(|error| explain(&error), |receipt| receipt.summary()));
        })
    });

    let pick = move |event: Event| {
        picked.set(event.target_unchecked_into::<HtmlInputElement>().files().into_files());
    };
    html! {
        <section id="upload">
            <h2>{ "Upload" }</h2>
            <input type="file" multiple=true aria-label="Files" onchange={pick} />
            <progress max="100" value={percent.to_string()} aria-label="Upload" />
            <p role="status">{ &*status }</p>
        </section>
    }
}
