//! An HTTP client over the browser's `fetch`, for Yew, Leptos and any other WebAssembly app.
//!
//! ```no_run
//! use std::time::Duration;
//! use far_fetch::{FarFetch, Retry};
//! # #[derive(serde::Serialize, serde::Deserialize)] struct Person { name: String }
//! # async fn example(picked: web_sys::FileList) -> far_fetch::Result<()> {
//!
//! let api = FarFetch::builder()
//!     .base_url("/api")
//!     .timeout(Duration::from_secs(10))
//!     .retry(Retry::default())
//!     .build()?;
//!
//! let people: Vec<Person> = api.get("/people").json().await?;
//! let ada = Person { name: "Ada".into() };
//! api.post("/people").data(&ada).files("photos", picked).error_noun("person").await?;
//! # Ok(()) }
//! ```
//!
//! Start at [`FarFetch`] and [`RequestBuilder`]. A status outside 200 to 299 is an [`Error`].
//! Dropping a future, a response or a stream aborts its request.
//!
//! # Features
//!
//! - `send`: the client, its futures and its streams are `Send`, as Leptos asks.
//! - `js`: the exports behind the npm package. Rust apps leave it off.
//!
//! The crate also compiles for native targets, so that a server render can build and drop a
//! client. Sending there is an error of [`ErrorKind::Usage`].

#![deny(missing_docs)]

mod api;
mod call;
mod cancel;
mod encoding;
mod error;
mod headers;
#[cfg(feature = "js")]
mod js;
mod middleware;
mod platform;
mod request;
mod response;
mod route;
mod stream;
#[cfg(all(test, not(target_arch = "wasm32")))]
mod testing;
mod transport;

pub use api::{
    Auth, ClientBuilder, Event, FarFetch, IntoFiles, Items, Options, RequestBuilder, Retry,
    Sending, Xsrf,
};
pub use encoding::QueryFormat;
pub use error::{Error, ErrorKind};
pub use headers::Headers;
pub use middleware::{LogRecord, Middleware, Next, Progress};
pub use request::{Request, RequestParts};
pub use response::Response;
pub use transport::Transport;

/// A result whose error is this crate's [`Error`] unless stated.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// The future that [`Middleware`] and [`Transport`] return. It need not be `Send`.
pub type BoxFuture<'a, T> = std::pin::Pin<Box<dyn Future<Output = T> + 'a>>;
