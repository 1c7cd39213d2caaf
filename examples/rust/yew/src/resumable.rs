//! A resumable upload, which survives a lost connection and can be paused.

use far_fetch::Upload;
use web_sys::HtmlInputElement;
use yew::prelude::*;

use crate::task::spawn_until_cleanup;
use crate::{ApiProps, explain};

#[component]
pub fn Resumable(ApiProps { api }: &ApiProps) -> Html {
    let picked = use_state(|| None::<web_sys::File>);
    let upload_url = use_mut_ref(|| None::<String>);
    let is_paused = use_state(|| false);
    let percent = use_state(|| 0.0);
    let status = use_state(|| None::<String>);

    // Pausing runs the clean-up, which drops the upload. Its URL lets the next one go on.
    let (known_url, set_percent, set_status) =
        (upload_url.clone(), percent.setter(), status.setter());
    let file = (*picked).clone().filter(|_| !*is_paused);
    use_effect_with((api.clone(), file), move |(api, file)| {
        let (api, file) = (api.clone(), file.clone());
        spawn_until_cleanup(async move {
            let Some(file) = file else { return };
            let mut upload = Upload::blob(&file);
            if let Some(url) = known_url.borrow().clone() {
                upload = upload.upload_url(url);
            }
            let outcome = api
                .upload(
                    "/tus",
                    upload.on_upload_url(move |url| *known_url.borrow_mut() = Some(url.into())),
                )
                .timeout(None)
                .on_upload_progress(move |progress| {
                    set_percent.set(progress.percent.unwrap_or(0.0))
                })
                .await;
            set_status.set(Some(match outcome {
                Ok(response) => format!("Stored at {}", response.upload_url().unwrap_or_default()),
                Err(error) => explain(&error),
            }));
        })
    });

    let pick = {
        let (picked, is_paused, status) = (picked.setter(), is_paused.setter(), status.setter());
        move |event: Event| {
            let files = event.target_unchecked_into::<HtmlInputElement>().files();
            upload_url.take();
            picked.set(files.and_then(|files| files.get(0)));
            is_paused.set(false);
            status.set(None);
        }
    };
    let toggle = {
        let is_paused = is_paused.clone();
        move |_| is_paused.set(!*is_paused)
    };
    html! {
        <section id="resumable">
            <h2>{ "Resumable upload" }</h2>
            <input type="file" aria-label="A large file" onchange={pick} />
            <button onclick={toggle} disabled={picked.is_none() || status.is_some()}>
                { if *is_paused { "Continue" } else { "Pause" } }
            </button>
            <progress max="100" value={percent.to_string()} aria-label="Resumable upload" />
            <p role="status">{ status.as_deref().unwrap_or_default() }</p>
        </section>
    }
}
