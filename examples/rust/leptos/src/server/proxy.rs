//! Puts the API and the static files on the page's origin, as a deployment's front server would.

use axum::extract::Request;
use axum::http::StatusCode;
use axum::routing::{MethodRouter, any};
use hyper_util::client::legacy::Client;
use hyper_util::rt::TokioExecutor;

pub fn to(origin: &str) -> MethodRouter {
    let (origin, client) = (origin.to_owned(), Client::builder(TokioExecutor::new()).build_http());
    any(async move |mut request: Request| {
        let path = request.uri().path_and_query().map(|path| path.as_str());
        let path = path.filter(|path| path.starts_with('/')).ok_or(StatusCode::BAD_REQUEST)?;
        let target = format!("{origin}{path}");
        *request.uri_mut() = target.parse().map_err(|_| StatusCode::BAD_REQUEST)?;
        client.request(request).await.map_err(|_| StatusCode::BAD_GATEWAY)
    })
}
