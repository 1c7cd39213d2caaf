//! Stands in for your own sessions. It believes the header `X-User`, as no real server may.

use axum::extract::FromRequestParts;
use axum::http::StatusCode;
use axum::http::request::Parts;

pub struct User(pub String);

impl<S: Sync> FromRequestParts<S> for User {
    type Rejection = StatusCode;

    async fn from_request_parts(request: &mut Parts, _: &S) -> Result<Self, StatusCode> {
        let name = request.headers.get("X-User").and_then(|name| name.to_str().ok());
        name.map(|name| Self(name.into())).ok_or(StatusCode::UNAUTHORIZED)
    }
}
