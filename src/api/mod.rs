//! The Rust face: builders that describe a call to the pipeline.

mod auth;
mod bodies;
mod bucket;
mod builder;
mod caller;
mod client;
mod client_builder;
#[cfg(feature = "cookies")]
mod cookie_jar;
#[cfg(feature = "cookies")]
mod cookies;
mod files;
#[cfg(feature = "http")]
mod http_types;
mod inspection;
mod interop;
mod items;
mod local;
mod options;
mod part;
mod reading;
mod request_builder;
mod retry;
mod sending;
#[cfg(feature = "server-fn")]
mod server_fn;
mod shared_limit;
#[cfg(feature = "tower")]
pub mod tower;
mod upload;
mod upload_hook;
mod verbs;
mod web_values;

pub use auth::{Auth, Xsrf};
pub use bodies::BrowserBody;
pub use bucket::{Bucket, Signed};
pub use builder::Options;
pub use client::FarFetch;
pub use client_builder::ClientBuilder;
#[cfg(feature = "cookies")]
pub use cookie_jar::CookieJar;
pub use files::IntoFiles;
pub use inspection::FormPart;
pub use items::{Event, Items};
pub use part::Part;
pub use request_builder::RequestBuilder;
pub use retry::Retry;
pub use sending::Sending;
#[cfg(feature = "server-fn")]
pub use server_fn::{ClientSource, ServerFnClient};
pub use shared_limit::SharedLimit;
pub use upload::{Upload, UploadTarget};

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
    Bucket,
    ClientBuilder,
    FarFetch,
    FormPart,
    Items<T>,
    Options,
    Part,
    RequestBuilder,
    Retry,
    Sending<T>,
    SharedLimit,
    Signed,
    Upload
);
#[cfg(feature = "cookies")]
opaque_debug!(CookieJar);
