//! Sends each visitor's cookies to the API, and nobody else's.

use axum::http::header::COOKIE;
use axum::http::request::Parts;
use far_fetch::FarFetch;
use leptos::prelude::*;

/// Runs for each request. The child shares the connections of `shared`, which stays as it was.
pub fn provide_client(shared: &FarFetch) {
    let headers = use_context::<Parts>().map(|parts| parts.headers).unwrap_or_default();
    let cookies = headers.get_all(COOKIE).into_iter().filter_map(|value| value.to_str().ok());
    let visitor = shared.extend().header("Cookie", cookies.collect::<Vec<_>>().join("; "));
    provide_context(visitor.build().unwrap_or_else(|_| shared.clone()));
}
