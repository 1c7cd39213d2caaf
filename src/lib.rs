//! An HTTP client that sends by `fetch` in a browser, as from Leptos, Yew or Dioxus, and by reqwest
//! on a server or in a test. It has retry, token refresh, progress, resumable transfers and streams.
//!
//! # In a browser
//!
//! No feature is needed, except `send` for Leptos.
//!
//! ```no_run
//! use std::time::Duration;
//! use far_fetch::{FarFetch, Retry};
//! # #[derive(serde::Serialize, serde::Deserialize)] struct Person { name: String }
//! # async fn example(picked: web_sys::FileList) -> far_fetch::Result<()> {
//!
//! let api = FarFetch::builder().base_url("/api").retry(Retry::default()).build()?;
//!
//! // On the client, a timeout would also end an upload that is slow but going well.
//! let people: Vec<Person> = api.get("/people").timeout(Duration::from_secs(10)).json().await?;
//! let ada = Person { name: "Ada".into() };
//! api.post("/people").data(&ada).files("photos", picked).await?;
//! # Ok(()) }
//! ```
//!
//! # On a server
//!
//! The feature `native` sends the requests. The feature `send` lets them move between threads, as
//! `tokio::spawn` and axum's handlers require.
//!
//! ```toml
//! [dependencies]
//! far-fetch = { path = "path/to/clone", features = ["native", "send"] }
//! serde = { version = "1", features = ["derive"] }
//! tokio = { version = "1", features = ["macros", "rt-multi-thread"] }
//! ```
//!
//! ```no_run
//! use std::time::Duration;
//! use far_fetch::{FarFetch, Retry};
//!
//! #[derive(serde::Deserialize)]
//! struct Person {
//!     name: String,
//! }
//!
//! # #[cfg(not(threads))] fn main() {}
//! # #[cfg(threads)]
//! #[tokio::main]
//! async fn main() -> Result<(), Box<dyn std::error::Error>> {
//!     let api = FarFetch::builder()
//!         .base_url("https://api.example.com")
//!         .idle_timeout(Duration::from_secs(30))
//!         .retry(Retry::default())
//!         .build()?;
//!
//!     // Without the feature `send`, this line does not compile.
//!     let task = tokio::spawn(api.get("/people/1").json::<Person>());
//!
//!     api.get("/films/1.mp4").download_to("film.mp4").await?;
//!     println!("{}", task.await??.name);
//!     Ok(())
//! }
//! ```
//!
//! # Where to go next
//!
//! The [`guide`] covers [the basics](guide::basics), [Leptos, Yew and Dioxus](guide::frameworks),
//! [servers and tests](guide::native), and [tower and tracing](guide::tower). The reference starts at
//! [`FarFetch`] and [`RequestBuilder`].
//!
//! A status outside 200 to 299 is an [`Error`]. Dropping a future, a response or a stream aborts its
//! request. What you never call, such as retry or auth, is not linked into your app.
//!
//! # Features
//!
//! None is on by default.
//!
//! - `send`: the client, its futures and its streams are `Send`. On wasm they must still stay on the
//!   thread that made them: with wasm threads, using one elsewhere panics.
//! - `native`: on a native target, sends by reqwest on tokio. It changes nothing on wasm. Together
//!   with `send`, hooks must be `Send + Sync` on that target.
//! - `native-base`: `native` without TLS and decompression, for an app that chooses its own.
//! - `cookies`: `CookieJar`, which keeps cookies on a native target.
//! - `tower`: the module `tower`, with the client as a service, and layers and services under it.
//!   It turns on `http`.
//! - `tracing`: [a span](guide::tower#tracing) for each call and each attempt.
//! - `http`: conversions with the types of the `http` crate.
//! - `server-fn`: `ServerFnClient`, which sends Leptos server functions. It turns on `send` and `http`.
//! - `error-path`: decode errors name the field on wasm too, as they always do natively.
//! - `gloo-file`: gloo-file's `FileList` can be uploaded.
//! - `js`, `js-core`: the exports behind the npm package. Rust apps leave them off, since exports are
//!   never stripped.
//!
//! Without `native` the crate still compiles for native targets, so that a server render can build
//! and drop a client. Sending there is an error of [`ErrorKind::Usage`].
//!
//! # Versions
//!
//! The minimum Rust is 1.88. Clippy's MSRV lint checks that; the crate has been built with 1.95 and
//! 1.96, and not with 1.88 itself. The oldest wasm-bindgen is 0.2.100, and the `js` features need the
//! newer one in `Cargo.lock`.
//!
//! The crate re-exports [`RequestCache`], [`RequestCredentials`], [`RequestMode`] and
//! [`RequestRedirect`], so those need no dependency on web-sys.

#![deny(missing_docs, unsafe_code)]
#![allow(clippy::type_complexity, reason = "a hook's signature is clearest beside its field")]
#![cfg_attr(native_host, allow(clippy::useless_conversion, reason = "its text is a `String`"))]

mod client;
mod encoding;
mod features;
// Its examples take names as given, so tests/docs compiles them in place of the doc tests.
#[cfg(all(doc, not(doctest)))]
pub mod guide;
mod host;
mod integrations;
#[cfg(all(feature = "js-core", not(native_host)))]
mod js;
mod message;
mod pipeline;
mod stream;
mod sync;
#[cfg(all(test, not(target_arch = "wasm32")))]
mod testing;
mod transfer;

pub use bytes::Bytes;
#[cfg(feature = "cookies")]
pub use client::CookieJar;
pub use client::{
    Auth, Body, Bucket, CancelUpload, ClientBuilder, Event, FarFetch, FormPart, IntoBytes,
    IntoFiles, Items, Options, Part, RequestBuilder, Retry, Sending, SharedLimit, Signed, Upload,
    UploadTarget, Xsrf,
};
pub use encoding::{FilesFormat, QueryFormat};
pub use features::log::LogRecord;
pub use features::middleware::Middleware;
pub use features::progress::Progress;
pub use features::transport::Transport;
#[cfg(feature = "server-fn")]
pub use integrations::server_fn::{ClientSource, ServerFnClient};
#[cfg(feature = "tower")]
pub use integrations::tower;
pub use message::{Error, ErrorKind, Headers, Request, RequestParts, Response};
pub use pipeline::Next;
#[cfg(native_host)]
pub use reqwest;
pub use sync::{BoxFuture, MaybeSend, Shareable};
pub use transfer::UploadStatus;
pub use transfer::bucket::{BucketOperation, CompletedPart, SignRequest};
pub use web_sys::{RequestCache, RequestCredentials, RequestMode, RequestRedirect};

/// A result whose error is this crate's [`Error`] unless stated.
pub type Result<T, E = Error> = std::result::Result<T, E>;
