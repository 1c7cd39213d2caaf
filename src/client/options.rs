//! The options that a client, `dynamic_options` and a request have in common.

use std::future::ready;
use std::time::Duration;

use serde::Serialize;
use wasm_bindgen::JsValue;

use super::auth::{Auth, Xsrf};
use super::client_builder::ClientBuilder;
use super::config::{Builder, CallSettings, Options};
use super::request_builder::RequestBuilder;
use super::retry::{Retry, wait_hook};
use super::shared_limit::SharedLimit;
use crate::encoding::{Json, PathParams};
use crate::features::auth::{AuthOrigins, AuthSettings};
use crate::features::concurrency::Concurrency;
use crate::features::dedupe::Dedupe;
use crate::features::idle_timeout::IdleTimeout;
use crate::features::log::Log;
use crate::features::middleware::{MiddlewareList, WithUrl};
use crate::features::origins::AllowedOrigins;
use crate::features::pending::PendingCalls;
use crate::features::progress::{DownloadProgress, UploadProgress};
use crate::features::timeout::Timeout;
use crate::features::transport::CustomTransport;
use crate::features::validate_status::ValidateStatus;
use crate::host::SPAWNER;
use crate::message::TimeLimit;
use crate::pipeline::TotalTimeout;
use crate::pipeline::store::Store;
use crate::stream::{MaxEventSize, OnReconnectError, Reconnect};
use crate::sync::{Shared, hook};
use crate::transfer::Resume;
use crate::{
    Error, FilesFormat, Headers, LogRecord, Middleware, Progress, QueryFormat, RequestCache,
    RequestCredentials, RequestMode, RequestRedirect, Result, Shareable, Transport, host,
};

/// A Rust caller's hook, as one that could fail.
fn infallible<T>(hook: impl Fn(T) + Shareable + 'static) -> hook!(Fn(T) -> Result<()>) {
    Shared::new(move |value| {
        hook(value);
        Ok(())
    })
}

fn time_limit(limit: impl Into<Option<Duration>>, option: &'static str) -> Option<TimeLimit> {
    limit.into().map(|duration| TimeLimit { duration, option })
}

/// The header is no longer the client's. A `Content-Type` that is set or removed after a body wins over that body's own.
fn note_header(settings: &mut CallSettings, name: &str) {
    settings.held_headers.remove(name);
    if name.eq_ignore_ascii_case("content-type") {
        (settings.payload.has_own_type, settings.payload.label) = (true, None);
    }
}

/// A lookup that gives `value` for `name`, and asks the `earlier` one for any other.
fn overriding<T: Clone + Default + Shareable + 'static>(
    earlier: Option<hook!(Fn(&str) -> Result<T>)>,
    name: String,
    value: T,
) -> impl Fn(&str) -> Result<T> + Shareable {
    move |wanted| match &earlier {
        _ if wanted == name => Ok(value.clone()),
        Some(lookup) => lookup(wanted),
        None => Ok(T::default()),
    }
}

macro_rules! common_options {
    ($builder:ident $(<$kind:ident>)?) => {
        impl$(<$kind: 'static>)? $builder$(<$kind>)? {
            /// Sets a header, replacing any of that name in any case. That of a client with a base URL
            /// goes only to that origin, and to those of [`Auth::origins`] and `allowed_origins`.
            ///
            /// ```
            /// # use doc_support::*; run(async |api| {
            /// api.get("/people").header("Accept-Language", "de").await?;
            /// api.get("/people").header(http::header::ACCEPT, "application/json").await?;
            /// # Ok(()) });
            /// ```
            pub fn header(self, name: impl AsRef<str>, value: impl Into<String>) -> Self {
                let (name, value) = (name.as_ref().to_owned(), value.into());
                match Headers::default().set(&name, &value) {
                    Ok(()) => self.step(move |settings| {
                        note_header(settings, &name);
                        settings.headers.set(&name, &value)
                    }),
                    Err(mistake) => self.fail(mistake),
                }
            }

            /// Removes an inherited header.
            pub fn without_header(self, name: impl AsRef<str>) -> Self {
                let name = name.as_ref().to_owned();
                self.set(move |settings| {
                    note_header(settings, &name);
                    settings.headers.remove(&name);
                })
            }

            /// Adds fields to the query. It takes a struct, a map or a list of pairs, and leaves `None` out.
            ///
            /// All those of one request add up. They replace the client's fields of the same names,
            /// and so do those that a client or its child is given later.
            ///
            /// A number that is NaN or infinite is refused. [`query_format`](Self::query_format) says how
            /// lists are written.
            ///
            /// ```
            /// # use doc_support::*; run(async |api| {
            /// let request = api.get("/echo").query(&[("page", Some(2)), ("after", None)]);
            /// assert_eq!(request.text().await?, "GET /echo?page=2");
            ///
            /// let both = api.get("/echo").query(&[("tag", "a")]).query(&[("tag", "b")]);
            /// assert_eq!(both.text().await?, "GET /echo?tag=a&tag=b");
            /// # Ok(()) });
            /// ```
            pub fn query(self, params: &(impl Serialize + ?Sized)) -> Self {
                match Json::new("query", params) {
                    Ok(json) => self.set(move |settings| match settings.is_own_layer {
                        true => settings.payload.query.add_own(json.clone()),
                        false => settings.payload.query.add_layer(json.clone()),
                    }),
                    Err(mistake) => self.fail(mistake),
                }
            }

            /// How lists and nested structs are written in a query, and in a form that has no
            /// [`form_format`](Self::form_format).
            ///
            /// ```
            /// # use doc_support::*; run(async |api| {
            /// let request = api.get("/echo").query(&[("id", [1, 2])]);
            /// let request = request.query_format(far_fetch::QueryFormat::Repeat);
            /// assert_eq!(request.text().await?, "GET /echo?id=1&id=2");
            /// # Ok(()) });
            /// ```
            pub fn query_format(self, format: QueryFormat) -> Self {
                self.set(move |settings| settings.payload.query.format = format)
            }

            /// How the query's field `name` is written, whatever the format of the others.
            ///
            /// ```
            /// # use doc_support::*; run(async |api| {
            /// use far_fetch::QueryFormat;
            ///
            /// let query = serde_json::json!({ "ids": [1, 2], "paging": { "page": 2, "size": 5 } });
            /// let request = api.get("/echo").query(&query).query_format(QueryFormat::Comma);
            /// let request = request.param_format("paging", QueryFormat::Explode);
            /// assert_eq!(request.text().await?, "GET /echo?ids=1,2&page=2&size=5");
            /// # Ok(()) });
            /// ```
            pub fn param_format(self, name: impl Into<String>, format: QueryFormat) -> Self {
                let name = name.into();
                self.set(move |settings| {
                    let formats = &mut settings.payload.query.param_format;
                    let lookup = overriding(formats.take(), name.clone(), Some(format));
                    *formats = Some(Shared::new(lookup));
                })
            }

            /// How lists and nested structs are written in a form, in place of the query's format.
            pub fn form_format(self, format: QueryFormat) -> Self {
                self.set(move |settings| settings.payload.form_format = Some(format))
            }

            /// Whether each of a list of files is sent as `name[]` or as `name`.
            pub fn files_format(self, format: FilesFormat) -> Self {
                self.set(move |settings| settings.payload.files_format = format)
            }

            /// Fills `{name}` in the path, encoded as one segment, or `{+name}`, which keeps its slashes.
            /// The request fails if the value is empty, or has the segment `.` or `..`.
            ///
            /// ```
            /// # use doc_support::*; run(async |api| {
            /// let request = api.get("/echo/{name}").path_param("name", "a/b");
            /// assert_eq!(request.text().await?, "GET /echo/a%2Fb");
            /// let request = api.get("/echo/{+name}").path_param("name", "a/b");
            /// assert_eq!(request.text().await?, "GET /echo/a/b");
            /// # Ok(()) });
            /// ```
            pub fn path_param(self, name: impl Into<String>, value: impl ToString) -> Self {
                self.path_list(name, [value])
            }

            /// As [`path_param`](Self::path_param), for a list. Commas go between its items.
            ///
            /// ```
            /// # use doc_support::*; run(async |api| {
            /// let request = api.get("/echo/{ids}").path_list("ids", [1, 2]);
            /// assert_eq!(request.text().await?, "GET /echo/1,2");
            /// # Ok(()) });
            /// ```
            pub fn path_list(
                self,
                name: impl Into<String>,
                items: impl IntoIterator<Item: ToString>,
            ) -> Self {
                let name = name.into();
                let items: Vec<_> = items.into_iter().map(|item| item.to_string()).collect();
                self.set(move |settings| {
                    let earlier = settings.path_params.take().map(|params| params.lookup);
                    let lookup = overriding(earlier, name.clone(), items.clone());
                    settings.path_params = Some(PathParams::new("path_param", lookup));
                })
            }

            /// Whether cookies are sent. On a server, `Omit` leaves the jar out of the call, and the
            /// other values change nothing.
            ///
            /// ```
            /// # use doc_support::*; run(async |api| {
            /// api.get("/people").credentials(far_fetch::RequestCredentials::Include).await?;
            /// # Ok(()) });
            /// ```
            pub fn credentials(self, credentials: RequestCredentials) -> Self {
                #[cfg(cookie_jar)]
                return self.feature(
                    (credentials == RequestCredentials::Omit)
                        .then_some(crate::features::cookies::OmitCookies),
                );
                #[cfg(not(cookie_jar))]
                self.init("credentials", credentials)
            }

            /// How the browser's cache is used. A server has no cache, and ignores this.
            pub fn cache(self, cache: RequestCache) -> Self {
                self.init("cache", cache)
            }

            /// The CORS mode. A server has no CORS, and ignores this.
            pub fn mode(self, mode: RequestMode) -> Self {
                self.init("mode", mode)
            }

            /// Whether redirects are followed.
            ///
            /// `Manual` gives an opaque response in a browser, and on a server the redirect itself, with
            /// its status and `Location`.
            ///
            /// A server follows up to 20 by the browser's rules, and judges each hop before it is sent.
            /// One to another origin goes without credentials, and one that
            /// [`allowed_origins`](Self::allowed_origins) does not list fails.
            pub fn redirect(self, redirect: RequestRedirect) -> Self {
                self.set(move |settings| settings.init.set_redirect(redirect))
            }

            /// Sets any other key of `fetch`'s init object, such as `keepalive` or `integrity`.
            ///
            /// A server has no `fetch`, and ignores these. It refuses a request with `integrity`, so that
            /// a body which nobody has checked cannot pass for a checked one.
            pub fn init(
                self,
                key: impl Into<String>,
                value: impl Into<JsValue> + Clone + 'static,
            ) -> Self {
                let key = key.into();
                if cfg!(native_host) && key == "integrity" {
                    return self.fail(Error::usage("`integrity` can be checked only by `fetch`"));
                }
                let set = host::init_setter(key, value);
                self.set(move |settings| set(&mut settings.init))
            }

            /// Aborts when `signal` does. Dropping the future aborts too, and needs no signal.
            pub fn signal(self, signal: &web_sys::AbortSignal) -> Self {
                let (signal, set) = host::follow(signal);
                self.edit(|layer| layer.signal = Some(signal))
                    .set(move |settings| set(&mut settings.init))
            }

            /// Limits each attempt, with its upload and the body that the client reads, so it ends a
            /// large transfer on a slow link. `None` is no limit.
            ///
            /// A body that is read whole afterwards, as by [`Response::text`](crate::Response::text), fails
            /// once it has been silent for this long.
            ///
            /// ```
            /// # use doc_support::*; run(async |api| {
            /// use far_fetch::ErrorKind;
            /// use std::time::Duration;
            ///
            /// let outcome = api.get("/never").timeout(Duration::from_millis(20)).await;
            /// assert_eq!(outcome.unwrap_err().kind(), ErrorKind::Timeout);
            /// # Ok(()) });
            /// ```
            pub fn timeout(self, limit: impl Into<Option<Duration>>) -> Self {
                self.feature(time_limit(limit, "timeout").map(Timeout))
            }

            /// Limits the whole call, and a body that is then read whole, as by [`Response::text`]. `None`
            /// is no limit.
            ///
            /// It limits all of `events` or `ndjson`, but of [`Response::bytes_stream`] only the wait
            /// for the headers.
            ///
            /// [`Response::text`]: crate::Response::text
            /// [`Response::bytes_stream`]: crate::Response::bytes_stream
            ///
            /// ```
            /// # use doc_support::*; run(async |api| {
            /// use far_fetch::ErrorKind;
            /// use std::time::Duration;
            ///
            /// let outcome = api.get("/never").total_timeout(Duration::from_millis(20)).await;
            /// assert_eq!(outcome.unwrap_err().kind(), ErrorKind::Timeout);
            /// # Ok(()) });
            /// ```
            pub fn total_timeout(self, limit: impl Into<Option<Duration>>) -> Self {
                let limit = time_limit(limit, "total_timeout");
                self.edit(|layer| layer.total_timeout = Some(limit.map(TotalTimeout::new)))
            }

            /// Limits each silence: before the headers, within an upload, and between the chunks of
            /// a body or a stream. `None` is no limit. The default is a minute for `upload` and
            /// `resume`, and no limit for other calls.
            ///
            /// An upload gets longer where a slow link could still be carrying its bytes.
            ///
            /// ```
            /// # use doc_support::*; run(async |api| {
            /// use far_fetch::ErrorKind;
            /// use std::time::Duration;
            ///
            /// let outcome = api.get("/never").idle_timeout(Duration::from_millis(20)).await;
            /// assert_eq!(outcome.unwrap_err().kind(), ErrorKind::Timeout);
            /// # Ok(()) });
            /// ```
            pub fn idle_timeout(self, limit: impl Into<Option<Duration>>) -> Self {
                let limit = time_limit(limit, "idle_timeout");
                self.feature(limit.map(|limit| IdleTimeout { limit, spawner: SPAWNER }))
            }

            /// Tries again after a passing failure. `None` turns that off.
            ///
            /// ```
            /// # use doc_support::*; run(async |api| {
            /// use far_fetch::Retry;
            ///
            /// api.get("/people").retry(Retry::times(5)).await?;
            /// api.get("/people").retry(None).await?;
            /// # Ok(()) });
            /// ```
            pub fn retry(self, retry: impl Into<Option<Retry>>) -> Self {
                self.feature(retry.into().map(|Retry(retry)| retry))
            }

            /// Whether a GET that breaks off continues with `Range`. It tries for five minutes,
            /// unless [`retry`](Self::retry) has a number, and takes its delays and hooks from that.
            ///
            /// The body is read into memory unless the request is `streaming`. Two versions of a file are
            /// never joined: a body in memory starts again, and a stream fails. On a server,
            /// `download_to` saves to a file in the same way.
            ///
            /// ```
            /// # use doc_support::*; run(async |api| {
            /// let file = api.get("/hello.txt").resume(true).bytes().await?;
            /// assert_eq!(file, b"Hello");
            /// # Ok(()) });
            /// ```
            pub fn resume(self, enabled: bool) -> Self {
                self.feature(enabled.then_some(Resume))
            }

            /// Sends credentials to trusted origins. `None` turns that off.
            ///
            /// ```
            /// # use doc_support::*; run(async |api| {
            /// use far_fetch::Auth;
            ///
            /// let me: Person = api.get("/profile").auth(Auth::bearer("fresh")).json().await?;
            /// assert_eq!(me.name, "Ada");
            /// # Ok(()) });
            /// ```
            pub fn auth(self, auth: impl Into<Option<Auth>>) -> Self {
                match auth.into() {
                    Some(auth) => self.edit(|layer| layer.steps.push(auth.into_step())),
                    None => self.feature::<AuthSettings>(None).feature::<AuthOrigins>(None),
                }
            }

            /// Copies the anti-forgery cookie to a header on unsafe methods. `None` turns that off.
            ///
            /// It reads the page's cookies, so it sends nothing on a server or in a worker.
            pub fn xsrf(self, xsrf: impl Into<Option<Xsrf>>) -> Self {
                self.feature(xsrf.into().map(|Xsrf(names)| names))
            }

            /// Adds middleware. The first added is outermost, and a client's come before a request's.
            ///
            /// ```
            /// # use doc_support::*; run(async |api| {
            /// use far_fetch::{Next, Request};
            ///
            /// async fn shout(mut request: Request, next: Next) -> far_fetch::Result<far_fetch::Response> {
            ///     let body = request.body_bytes().unwrap_or_default();
            ///     request.set_body(body.to_ascii_uppercase());
            ///     next.run(request).await
            /// }
            ///
            /// assert_eq!(api.post("/echo").body_text("hi").middleware(shout).text().await?, "POST /echo HI");
            /// # Ok(()) });
            /// ```
            pub fn middleware(self, middleware: impl Middleware) -> Self {
                let middleware = Shared::new(WithUrl(middleware));
                self.set(move |settings| {
                    let mut list = settings.get::<MiddlewareList>().cloned().unwrap_or_default();
                    list.0.push(middleware.clone());
                    settings.set(list);
                })
            }

            /// Removes the middleware added so far, inherited ones too.
            pub fn without_middleware(self) -> Self {
                self.feature::<MiddlewareList>(None)
            }

            /// Sends by `transport` in place of the network. [`Transport`] says what a mock can do.
            ///
            /// ```
            /// # use doc_support::*; run(async |api| {
            /// use far_fetch::{FarFetch, Request, Response};
            ///
            /// let answer = |_: Request| async { Response::new(200, &[], r#"{"name":"Ada"}"#) };
            /// let mock = FarFetch::builder().transport(answer).build()?;
            /// assert_eq!(mock.get("/people/1").json::<Person>().await?.name, "Ada");
            /// # Ok(()) });
            /// ```
            pub fn transport(self, transport: impl Transport) -> Self {
                self.guard(CustomTransport::new(transport))
            }

            /// Refuses a request or a redirect to any other origin before it is sent. The client's headers
            /// and query go to all of these.
            ///
            /// A browser hides where a redirect leads, so there it is refused unless it stays on the
            /// page's origin. With upload progress or `RequestRedirect::Follow` it is followed, and the
            /// final URL is checked.
            pub fn allowed_origins(self, origins: impl IntoIterator<Item: Into<String>>) -> Self {
                let urls = origins.into_iter().map(Into::into).collect();
                self.guard(AllowedOrigins { urls, option: "allowed_origins" })
            }

            /// Which statuses count as success, in place of 200 to 299.
            ///
            /// ```
            /// # use doc_support::*; run(async |api| {
            /// let response = api.get("/missing").validate_status(|status| status < 500).await?;
            /// assert_eq!(response.status(), 404);
            /// # Ok(()) });
            /// ```
            pub fn validate_status(
                self,
                is_success: impl Fn(u16) -> bool + Shareable + 'static,
            ) -> Self {
                let check = move |status| Box::pin(ready(Ok(is_success(status)))) as _;
                self.feature(Some(ValidateStatus(Shared::new(check))))
            }

            /// Replaces the error of a failed call, after [`ClientBuilder::on_error`].
            pub fn map_error(self, map: impl Fn(Error) -> Error + Shareable + 'static) -> Self {
                self.edit(|layer| layer.map_error = Some(Shared::new(map)))
            }

            /// Gets the number of calls in flight that report to `hook`. It always returns to 0.
            pub fn on_pending_change(self, hook: impl Fn(u32) + Shareable + 'static) -> Self {
                let (store, on_change) = (Store::default(), infallible(hook));
                self.feature(Some(PendingCalls { store, on_change, on_late_error: |_| () }))
            }

            /// Gets one record for each attempt, without credentials.
            ///
            /// ```
            /// # use doc_support::*; run(async |api| {
            /// api.get("/people").log(|record| println!("{record:?}")).await?;
            /// # Ok(()) });
            /// ```
            pub fn log(self, sink: impl Fn(&LogRecord) + Shareable + 'static) -> Self {
                self.feature(Some(Log(Shared::new(move |record| {
                    sink(record);
                    Ok(())
                }))))
            }

            /// Reports the upload: as it goes on a server and where `XMLHttpRequest` can send the
            /// request, and else its start and its end.
            ///
            /// A server counts the bytes that it has handed to the connection, so it runs ahead by the
            /// system's buffers.
            ///
            /// ```
            /// # use doc_support::*; run(async |api| {
            /// let request = api.put("/echo").body_bytes(vec![b'a'; 1000]);
            /// request.on_upload_progress(|progress| println!("{} bytes sent", progress.loaded)).await?;
            /// # Ok(()) });
            /// ```
            pub fn on_upload_progress(self, hook: impl Fn(Progress) + Shareable + 'static) -> Self {
                self.feature(Some(UploadProgress { hook: infallible(hook), spawner: SPAWNER }))
            }

            /// Reads a body of any type and reports it. For a stream, follows your reading.
            ///
            /// ```
            /// # use doc_support::*; run(async |api| {
            /// let request = api.get("/hello.txt");
            /// request.on_download_progress(|progress| println!("{:?} percent", progress.percent)).await?;
            /// # Ok(()) });
            /// ```
            pub fn on_download_progress(
                self,
                hook: impl Fn(Progress) + Shareable + 'static,
            ) -> Self {
                self.feature(Some(DownloadProgress(infallible(hook))))
            }

            /// Whether identical GET or HEAD requests in flight share one.
            ///
            /// Clones of a client share their requests. Streams are never shared, and on a server neither
            /// is anything that goes by your own transport, which may add each visitor's credentials.
            ///
            /// ```
            /// # use doc_support::*; run(async |api| {
            /// let api = api.extend().dedupe(true).build()?;
            /// // One request answers both.
            /// futures_util::try_join!(api.get("/people").send(), api.get("/people").send())?;
            /// # Ok(()) });
            /// ```
            pub fn dedupe(self, enabled: bool) -> Self {
                self.feature(enabled.then_some(Dedupe(SPAWNER)))
            }

            /// The most requests of the client in flight; the rest wait their turn. `None` is no limit.
            ///
            /// Clones of a client share its queue, and a child has its own. For several clients there is
            /// [`shared_limit`](Self::shared_limit).
            ///
            /// ```
            /// # use doc_support::*; run(async |api| {
            /// let api = api.extend().concurrency(4).build()?;
            /// futures_util::future::try_join_all((0..20).map(|_| api.get("/people").send())).await?;
            /// # Ok(()) });
            /// ```
            pub fn concurrency(self, limit: impl Into<Option<u32>>) -> Self {
                match limit.into().map(|limit| Concurrency::new(limit, "concurrency")).transpose() {
                    Ok(concurrency) => self.feature(concurrency),
                    Err(mistake) => self.fail(mistake),
                }
            }

            /// Counts the requests against a limit that other clients may have too. It holds beside
            /// [`concurrency`](Self::concurrency), and children share it. `None` leaves it.
            pub fn shared_limit(self, limit: impl Into<Option<SharedLimit>>) -> Self {
                match limit.into().map(SharedLimit::into_feature).transpose() {
                    Ok(limiter) => self.feature(limiter),
                    Err(mistake) => self.fail(mistake),
                }
            }

            /// The most decoded bytes of a body that the client buffers. Default 256 MiB.
            ///
            /// ```
            /// # use doc_support::*; run(async |api| {
            /// let outcome = api.get("/hello.txt").max_response_size(4).text().await;
            /// assert_eq!(outcome.unwrap_err().kind(), far_fetch::ErrorKind::Limit);
            /// # Ok(()) });
            /// ```
            pub fn max_response_size(self, bytes: u64) -> Self {
                self.set(move |settings| settings.reader.limit.bytes = bytes)
            }

            /// The most bytes in one event or NDJSON line. Default 16 MiB.
            pub fn max_event_size(self, bytes: u64) -> Self {
                self.feature(Some(MaxEventSize(bytes)))
            }

            /// Whether an event stream connects again when it ends or drops. Default: for GET only.
            pub fn reconnect(self, enabled: bool) -> Self {
                self.feature(Some(Reconnect(enabled)))
            }

            /// Hears of each failed reconnection of an event stream: its number from 1, its error,
            /// and the wait before the next.
            pub fn on_reconnect_error(
                self,
                hook: impl Fn(u32, &Error, Duration) + Shareable + 'static,
            ) -> Self {
                self.feature(Some(OnReconnectError(wait_hook(hook))))
            }
        }
    };
}

common_options!(Options);
common_options!(ClientBuilder);
common_options!(RequestBuilder<K>);
