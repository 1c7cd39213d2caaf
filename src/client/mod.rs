//! The Rust face: a client, and builders that describe a call to the pipeline.

mod auth;
mod body;
mod bucket;
mod caller;
mod client_builder;
pub(crate) mod config;
#[cfg(feature = "cookies")]
mod cookies;
#[cfg(native_host)]
mod download;
mod error;
mod into_body;
mod items;
mod local;
mod multipart;
mod options;
mod request;
mod request_builder;
mod response;
mod retry;
mod sending;
mod shared_limit;
mod upload;

use self::config::{Builder, Config};
use self::local::Local;
use crate::message::check_method;
use crate::sync::Shared;

pub use auth::{Auth, Xsrf};
pub use bucket::{Bucket, Signed};
pub use client_builder::ClientBuilder;
pub use config::Options;
#[cfg(feature = "cookies")]
pub use cookies::CookieJar;
pub use into_body::{Body, IntoBytes};
pub use items::{Event, Items};
pub use multipart::{IntoFiles, Part};
pub use request::FormPart;
pub use request_builder::RequestBuilder;
pub use retry::Retry;
pub use sending::Sending;
pub use shared_limit::SharedLimit;
pub use upload::{CancelUpload, Upload, UploadTarget};

/// An HTTP client. Clones are cheap, and share its queue and its requests in flight.
///
/// ```
/// # use doc_support::*; run(async |api| {
/// let people: Vec<Person> = api.get("/people").json().await?;
/// api.post("/people").data(&people[0]).await?;
/// api.delete("/people/1").await?;
/// # Ok(()) });
/// ```
#[derive(Clone, Default)]
pub struct FarFetch(Local<Shared<Config>>);

impl FarFetch {
    /// A client with no base URL and every feature off.
    pub fn new() -> Self {
        Self::default()
    }
}

/// Clones are equal, so that a client can be a Yew property or context.
impl PartialEq for FarFetch {
    fn eq(&self, other: &Self) -> bool {
        self.0.get().ok().map(Shared::as_ptr) == other.0.get().ok().map(Shared::as_ptr)
    }
}

impl Eq for FarFetch {}

impl FarFetch {
    /// Starts a request with any method. `url` joins the base URL unless it is absolute.
    ///
    /// ```
    /// # use doc_support::*; run(async |api| {
    /// assert_eq!(api.request("REPORT", "/echo").text().await?, "REPORT /echo");
    /// assert_eq!(api.request(http::Method::PUT, "/echo").text().await?, "PUT /echo");
    /// # Ok(()) });
    /// ```
    pub fn request(&self, method: impl AsRef<str>, url: impl AsRef<str>) -> RequestBuilder {
        let method = method.as_ref();
        let request = RequestBuilder::new(self, &method.to_ascii_uppercase(), url.as_ref());
        match check_method(method) {
            Ok(()) => request,
            Err(mistake) => request.fail(mistake),
        }
    }
}

macro_rules! verbs {
    ($($name:ident $method:literal),+) => {
        impl FarFetch {$(
            #[doc = concat!("Starts a `", $method, "` request.")]
            pub fn $name(&self, url: impl AsRef<str>) -> RequestBuilder {
                RequestBuilder::new(self, $method, url.as_ref())
            }
        )+}
    };
}

verbs!(get "GET", head "HEAD", delete "DELETE", post "POST", put "PUT", patch "PATCH", options "OPTIONS");

/// A `Debug` that shows nothing, for types that hold closures or credentials.
macro_rules! opaque_debug {
    ($($name:ident $(<$parameter:ident>)?),+) => {$(
        impl$(<$parameter>)? std::fmt::Debug for $name$(<$parameter>)? {
            fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
                formatter.debug_struct(stringify!($name)).finish_non_exhaustive()
            }
        }
    )+};
}

opaque_debug!(
    Auth,
    Body,
    Bucket,
    ClientBuilder,
    FarFetch,
    FormPart,
    Items<T>,
    Options,
    Part,
    RequestBuilder<K>,
    Retry,
    Sending<T>,
    SharedLimit,
    Signed,
    Upload
);
#[cfg(feature = "cookies")]
opaque_debug!(CookieJar);
