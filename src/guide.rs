//! The Rust pages of the manual. Start with [`basics`], or with [`frameworks`] for Leptos, Yew or
//! Dioxus.
//!
//! # Reading the rest of the manual
//!
//! The folder `docs` of this package has the whole manual. Its other pages show JavaScript, which runs
//! the same pipeline. Most options have their JavaScript name in snake case, on both the client's
//! builder and the request. These differ:
//!
//! | JavaScript | Rust |
//! | --- | --- |
//! | `fetch(url, { method })` | `request(method, url)` |
//! | `headers`, `URLParams`, `paramFormats` | `header`, `query`, `param_format` |
//! | `pathParams` | `path_param`, and `path_list` for a list |
//! | `errorHandler`, `errorMsgTemplate` | `on_error`, `error_template` |
//! | `errorMsg`, `errorMsgNoun` | `error_message`, `error_noun`, on the request only |
//! | A header set to `null` | `without_header` |
//! | `false` for a timeout, `retry`, `auth`, `xsrf`, `concurrency` or `sharedLimit` | `None` |
//! | `defaultOptionsUsed: false`, `middleware: false` | `without_defaults`, `without_middleware` |
//! | `globalBeforeSend: false`, `globalAfterSend: false` | `without_before_send`, `without_after_send` |
//! | The `fetch` option | `transport` |
//! | `responseType: 'stream'` | `streaming` |
//! | `abort()` | Dropping the future |
//! | `{ sign: '/sign' }`, and `sign` as a function | `Bucket::signed_at("/sign")`, `Bucket::new` |
//! | Other keys for `fetch` | `credentials`, `cache`, `mode`, `redirect`, and `init(key, value)` |
//!
//! Rust has no `parsers`, `stringify`, schemas, `asFetch`, upload queue or function for `queryFormat`.

// The first definition of a link wins, so those here replace the ones at the foot of each page.

/// Requests, errors, retry, auth, uploads, streams and mocks, and what differs from reqwest.
///
/// [auth]: crate::Auth
/// [buckets]: crate::Bucket
/// [disk]: crate::guide::native#files-on-disk
/// [frameworks]: crate::guide::frameworks
/// [native]: crate::guide::native
/// [retry]: crate::Retry
/// [tower]: crate::guide::tower
///
#[doc = include_str!("../docs/rust.md")]
pub mod basics {}

/// Calling an API from Leptos, Yew or Dioxus.
///
/// [basics]: crate::guide::basics
///
#[doc = include_str!("../docs/rust-frameworks.md")]
pub mod frameworks {}

/// Sending from a server or a test: files on disk, cookies, HTTPS and proxies.
///
/// [basics]: crate::guide::basics
/// [tower]: crate::guide::tower
///
#[doc = include_str!("../docs/rust-native.md")]
///
/// # Finer rules
///
/// ## URLs and certificates
///
/// Only `http:` and `https:` URLs can be fetched, where a browser also takes `blob:` and `data:`.
///
/// On Linux, `SSL_CERT_FILE` or `SSL_CERT_DIR` names certificates in place of the system's. A
/// certificate that is untrusted, or is for another name, fails with `ErrorKind::Network` and the
/// reason. Where the system has no CA certificates, as in a slim image, `http:` works, and `https:`
/// fails with `ErrorKind::Usage` and says so. The same holds under `native-base` with no TLS.
///
/// ## Headers
///
/// Unless you set them, a request gets `Accept: */*`, a `User-Agent` of `far-fetch/` and the crate's
/// version, and `Accept-Encoding: gzip, deflate, br`, or `identity` if it has a `Range`. Under
/// `native-base`, FarFetch asks for no compression.
///
/// A response may have 1,000 header lines over HTTP/1.1, and 256 KiB of headers over HTTP/2. More is
/// an `ErrorKind::Network`. Over HTTP/1.1, folded lines are joined and invalid ones are skipped.
///
/// ## Decoding
///
/// The codings are `gzip`, `x-gzip`, `deflate` and `br`, whatever the case of the name. If one of a
/// body's codings is unknown, the body is left as it came. A body that has bytes after its end, or
/// more than five codings, fails with `ErrorKind::Network`. An empty one needs no decoding.
///
/// `max_response_size` and download progress count the decoded bytes. The answer to a `HEAD` keeps
/// its `Content-Encoding` and `Content-Length`.
pub mod native {}

/// Layers, the client as a service, a service as the transport, and tracing.
///
/// [basics]: crate::guide::basics
///
#[doc = include_str!("../docs/rust-tower.md")]
pub mod tower {}
