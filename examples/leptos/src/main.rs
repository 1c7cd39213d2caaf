use leptos::prelude::*;
use leptos_example::{App, client};

fn main() -> far_fetch::Result<()> {
    let api = client()?;
    mount_to_body(move || view! { <App api /> });
    Ok(())
}
