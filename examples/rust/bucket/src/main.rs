//! Serves `POST /sign` on loopback, for the bucket that the environment names, and prints its origin.

mod sign;
mod user;

use std::env::var;
use std::error::Error;
use std::sync::Arc;

use axum::Router;
use axum::routing::post;
use rusty_s3::{Bucket, Credentials, UrlStyle};
use tokio::net::TcpListener;

#[tokio::main]
async fn main() -> Result<(), Box<dyn Error>> {
    let setting = |name| var(name).map_err(|_| format!("Set {name}"));
    let endpoint = setting("AWS_ENDPOINT_URL")?.parse()?;
    let bucket = Bucket::new(endpoint, UrlStyle::Path, setting("BUCKET")?, setting("AWS_REGION")?)?;
    let keys = Credentials::from_env().ok_or("Set AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY")?;
    let app = Router::new().route("/sign", post(sign::sign)).with_state(Arc::new((bucket, keys)));
    let listener = TcpListener::bind("127.0.0.1:0").await?;
    println!("http://{}", listener.local_addr()?);
    Ok(axum::serve(listener, app).await?)
}
