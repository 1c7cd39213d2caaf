mod account;
mod api;
mod app;
mod cleanup;
mod people;
mod report;
#[cfg(not(target_arch = "wasm32"))]
mod server;
mod ticks;
mod upload;

#[cfg(target_arch = "wasm32")]
fn main() -> far_fetch::Result<()> {
    use far_fetch::ClientSource;
    use leptos::prelude::*;

    let api = api::Browser::client()?;
    hydrate_body(move || {
        provide_context(api);
        app::App()
    });
    if let Some(body) = document().body() {
        _ = body.toggle_attribute("data-hydrated");
    }
    Ok(())
}

#[cfg(not(target_arch = "wasm32"))]
#[tokio::main]
async fn main() -> Result<(), Box<dyn std::error::Error>> {
    let api_origin = std::env::args().nth(1).ok_or("Give the API's origin as the argument.")?;
    server::serve(&api_origin).await
}
