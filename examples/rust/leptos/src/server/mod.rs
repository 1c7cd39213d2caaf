//! Renders the page and answers server functions. Every other request goes on to the API.

mod proxy;
mod visitor;

use axum::Router;
use axum::routing::{get, post};
use leptos::prelude::*;
use leptos_axum::{handle_server_fns_with_context, render_app_to_stream_in_order_with_context};
use tokio::net::TcpListener;

use crate::api;
use crate::app::App;

pub async fn serve(api_origin: &str) -> Result<(), Box<dyn std::error::Error>> {
    any_spawner::Executor::init_tokio()?;
    let shared = api::builder().server_origin(api_origin).build()?;
    let provide_client = move || visitor::provide_client(&shared);

    let page = render_app_to_stream_in_order_with_context(provide_client.clone(), shell);
    let function = move |request| handle_server_fns_with_context(provide_client.clone(), request);
    let router = Router::new()
        .route("/", get(page))
        .route("/functions/{*name}", post(function))
        .fallback_service(proxy::to(api_origin));

    let listener = TcpListener::bind("127.0.0.1:0").await?;
    println!("http://{}", listener.local_addr()?);
    Ok(axum::serve(listener, router).await?)
}

fn shell() -> impl IntoView {
    view! {
        <!DOCTYPE html>
        <html lang="en">
            <head>
                <meta charset="utf-8" />
                <meta name="viewport" content="width=device-width, initial-scale=1" />
                <title>"FarFetch example"</title>
                <link rel="icon" href="/icon.svg" />
                <link rel="stylesheet" href="/style.css" />
                <script type="module">"import init from '/app.js'; await init();"</script>
            </head>
            <body><App /></body>
        </html>
    }
}
