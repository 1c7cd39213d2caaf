//! The same app, rendered natively.

#![cfg(not(target_arch = "wasm32"))]

use any_spawner::Executor;
use futures::StreamExt;
use futures::executor::block_on;
use leptos::prelude::*;
use leptos_example::{App, client};

#[test]
fn the_page_renders_and_its_resource_says_why_it_has_no_data() {
    // A thread pool, so that the client and its future really cross threads.
    Executor::init_futures_executor().unwrap();
    let api = client().unwrap();
    let owner = Owner::new();
    let html = owner
        .with(|| block_on(view! { <App api /> }.to_html_stream_in_order().collect::<String>()));

    for expected in ["FarFetch with Leptos", "<form", "<progress", "sends only from WebAssembly"] {
        assert!(html.contains(expected), "no {expected:?} in {html}");
    }
}
