//! The options that a client, `dynamic_options` and a request have in common.
//!
//! Each is kept as a step that runs when the request is sent. Running the steps in order is the
//! whole of precedence, and a feature whose option an app never calls is not linked.

use std::time::Duration;

use serde::Serialize;
use wasm_bindgen::JsValue;

use super::plan::Plan;
use super::{Auth, ClientBuilder, RequestBuilder, Retry, Xsrf};
use crate::encoding::{Json, path_params};
use crate::host::{Local, SPAWNER, Signal, interop};
use crate::middleware::{
    AllowedOrigins, Concurrency, Dedupe, DownloadProgress, IdleTimeout, Log, PendingCalls,
    ProgressHook, SendByTransport, Timeout, UploadProgress, UploadReports,
};
use crate::model::{Cancel, TimeLimit};
use crate::pipeline::{Place, Prepared, Stage};
use crate::sync::{Shared, hook};
use crate::transfer::Resume;
use crate::{
    Error, FilesFormat, Headers, LogRecord, Middleware, Progress, QueryFormat, RequestCache,
    RequestCredentials, RequestMode, RequestRedirect, Result, Shareable, Transport,
};

pub(super) type Step = hook!(Fn(&mut Plan) -> Result<()>);
pub(super) type Steps = Vec<Step>;

/// Options on their own, for [`ClientBuilder::dynamic_options`].
#[derive(Clone, Default)]
#[must_use]
pub struct Options {
    steps: Local<Steps>,
    mistake: Option<Error>,
}

impl Options {
    /// No options.
    pub fn new() -> Self {
        Self::default()
    }

    pub(super) fn from_steps(steps: Steps) -> Self {
        Self { steps: Local::new(steps), mistake: None }
    }

    pub(super) fn into_steps(mut self) -> Result<Steps> {
        match self.mistake {
            Some(mistake) => Err(mistake),
            None => Ok(self.steps.get_mut().map(std::mem::take).unwrap_or_default()),
        }
    }

    fn push(&mut self, step: Step) {
        if let Ok(steps) = self.steps.get_mut() {
            steps.push(step);
        }
    }
}

fn progress_hook(hook: impl Fn(Progress) + Shareable + 'static) -> ProgressHook {
    Shared::new(move |progress| {
        hook(progress);
        Ok(())
    })
}

fn time_limit(limit: impl Into<Option<Duration>>, option: &'static str) -> Option<TimeLimit> {
    limit.into().map(|duration| TimeLimit { duration, option })
}

fn fill_path(url: &str, params: &[(String, String)]) -> Result<String> {
    path_params::fill(url, "path_param", &|wanted| {
        let param = params.iter().rfind(|(name, _)| name == wanted);
        Ok(param.map(|(_, value)| value.clone()).unwrap_or_default())
    })
}

pub(super) fn report_uploads(plan: &Plan, prepared: &mut Prepared) -> Result<()> {
    let sender = (!plan.has_transport).then(|| plan.client.settings.sender.clone());
    let reports = UploadReports { sender, reader: prepared.reader.clone(), spawner: SPAWNER };
    prepared.stages.set(Place::UploadReports, reports);
    Ok(())
}

fn resume(plan: &Plan, prepared: &mut Prepared) -> Result<()> {
    if prepared.request.method == "GET" {
        let (policy, reader) = (plan.recovery_policy(), prepared.reader.clone());
        let (timeout, on_progress) = (plan.timeout, plan.on_download.clone());
        Resume { policy, reader, timeout, on_progress }.install(&mut prepared.stages);
    }
    Ok(())
}

macro_rules! common_options {
    ($builder:ty $(, $field:ident)?) => {
        impl $builder {
            pub(super) fn step(mut self, step: impl Fn(&mut Plan) -> Result<()> + Shareable + 'static) -> Self {
                self$(.$field)?.push(Shared::new(step));
                self
            }

            /// A step that cannot fail.
            pub(super) fn set(self, set: impl Fn(&mut Plan) + Shareable + 'static) -> Self {
                self.step(move |plan| {
                    set(plan);
                    Ok(())
                })
            }

            pub(super) fn fail(mut self, mistake: Error) -> Self {
                self$(.$field)?.mistake.get_or_insert(mistake);
                self
            }

            /// Puts `stage` at `place`, or with `None` empties that.
            fn stage(self, place: Place, stage: Option<impl Stage>) -> Self {
                let stage = stage.map(|stage| Shared::new(stage) as Shared<dyn Stage>);
                self.set(move |plan| {
                    plan.stages.remove(place);
                    stage.iter().for_each(|stage| plan.stages.add(place, stage.clone()));
                })
            }

            /// Sets a header, replacing any of that name in any case.
            ///
            /// ```
            /// # use doc_support::*; run(async |api| {
            /// api.get("/people").header("Accept-Language", "de").await?;
            /// # Ok(()) });
            /// ```
            pub fn header(self, name: impl Into<String>, value: impl Into<String>) -> Self {
                let (name, value) = (name.into(), value.into());
                match Headers::default().set(&name, &value) {
                    Ok(()) => self.step(move |plan| {
                        plan.has_own_type |= name.eq_ignore_ascii_case("content-type");
                        plan.headers.set(&name, &value)
                    }),
                    Err(mistake) => self.fail(mistake),
                }
            }

            /// Removes an inherited header.
            pub fn without_header(self, name: impl Into<String>) -> Self {
                let name = name.into();
                self.set(move |plan| plan.headers.remove(&name))
            }

            /// Adds a struct, a map or a list of pairs to the query, in place of inherited fields of
            /// the same names. `None` is left out.
            ///
            /// ```
            /// # use doc_support::*; run(async |api| {
            /// let request = api.get("/echo").query(&[("page", Some(2)), ("after", None)]);
            /// assert_eq!(request.text().await?, "GET /echo?page=2");
            /// # Ok(()) });
            /// ```
            pub fn query(self, params: &(impl Serialize + ?Sized)) -> Self {
                match Json::new("query", params).map(Shared::new) {
                    Ok(json) => self.set(move |plan| plan.params.push(json.clone())),
                    Err(mistake) => self.fail(mistake),
                }
            }

            /// How lists and nested structs are written in a query or a form.
            ///
            /// ```
            /// # use doc_support::*; run(async |api| {
            /// let request = api.get("/echo").query(&[("id", [1, 2])]);
            /// let request = request.query_format(far_fetch::QueryFormat::Repeat);
            /// assert_eq!(request.text().await?, "GET /echo?id=1&id=2");
            /// # Ok(()) });
            /// ```
            pub fn query_format(self, format: QueryFormat) -> Self {
                self.set(move |plan| plan.query_format = format)
            }

            /// Whether each of a list of files is sent as `name[]` or as `name`.
            pub fn files_format(self, format: FilesFormat) -> Self {
                self.set(move |plan| plan.files_format = format)
            }

            /// Fills `{name}` in the path, encoded as one segment.
            ///
            /// ```
            /// # use doc_support::*; run(async |api| {
            /// let request = api.get("/echo/{name}").path_param("name", "a/b");
            /// assert_eq!(request.text().await?, "GET /echo/a%2Fb");
            /// # Ok(()) });
            /// ```
            pub fn path_param(self, name: impl Into<String>, value: impl ToString) -> Self {
                let param = (name.into(), value.to_string());
                self.set(move |plan| plan.path_params.get_or_insert((Vec::new(), fill_path)).0.push(param.clone()))
            }

            /// Whether cookies are sent.
            ///
            /// ```
            /// # use doc_support::*; run(async |api| {
            /// api.get("/people").credentials(far_fetch::RequestCredentials::Include).await?;
            /// # Ok(()) });
            /// ```
            pub fn credentials(self, credentials: RequestCredentials) -> Self {
                self.init("credentials", credentials)
            }

            /// How the browser's cache is used.
            pub fn cache(self, cache: RequestCache) -> Self {
                self.init("cache", cache)
            }

            /// The CORS mode.
            pub fn mode(self, mode: RequestMode) -> Self {
                self.init("mode", mode)
            }

            /// Whether redirects are followed.
            pub fn redirect(self, redirect: RequestRedirect) -> Self {
                self.set(move |plan| plan.init.set_redirect(redirect))
            }

            /// Sets any other key of `fetch`'s init object, such as `keepalive` or `integrity`.
            pub fn init(self, key: impl Into<String>, value: impl Into<JsValue> + Clone + 'static) -> Self {
                let set = interop::init_setter(key.into(), value);
                self.set(move |plan| set(&mut plan.init))
            }

            /// Aborts when `signal` does. Dropping the future aborts too, and needs no signal.
            pub fn signal(self, signal: &web_sys::AbortSignal) -> Self {
                let signal = Signal::new(signal);
                let follow = Shared::new(move |init: &mut _, cancel: &_| signal.follow(init, cancel));
                self.set(move |plan| plan.signal = Some(follow.clone()))
            }

            /// Limits each attempt, with the body that the client reads. `None` is no limit.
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
                let limit = time_limit(limit, "timeout");
                self.stage(Place::Timeout, limit.map(Timeout)).set(move |plan| plan.timeout = limit)
            }

            /// Limits the whole call, or the whole of a stream. `None` is no limit.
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
                self.set(move |plan| {
                    plan.deadline = limit.map(|limit| Shared::new(move |call: &Cancel| call.expire_after(limit)) as _);
                })
            }

            /// Limits each silence: before the headers, between reports of an upload, and between
            /// the chunks of a body or a stream. `None` is no limit.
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
                self.stage(Place::IdleTimeout, limit.map(IdleTimeout)).set(move |plan| {
                    plan.has_idle_timeout = limit.is_some();
                    // A server sees every upload go, at no cost.
                    if cfg!(native_host) {
                        plan.finish_with(Place::UploadReports, Some(Shared::new(report_uploads)));
                    }
                })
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
                let policy = retry.into().map(Retry::into_policy);
                self.stage(Place::Recovery, policy.clone()).set(move |plan| plan.retry = Some(policy.clone()))
            }

            /// Whether a GET that breaks off continues with `Range`. It uses the delays and the count
            /// of [`retry`](Self::retry), or else the default ones.
            ///
            /// ```
            /// # use doc_support::*; run(async |api| {
            /// let file = api.get("/hello.txt").resume(true).bytes().await?;
            /// assert_eq!(file, b"Hello");
            /// # Ok(()) });
            /// ```
            pub fn resume(self, enabled: bool) -> Self {
                self.set(move |plan| plan.finish_with(Place::Recovery, enabled.then(|| Shared::new(resume) as _)))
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
                    Some(auth) => self.set(move |plan| auth.install(plan)),
                    None => self.set(|plan| plan.finish_with(Place::Auth, None)),
                }
            }

            /// Copies the anti-forgery cookie to a header on unsafe methods. `None` turns that off.
            pub fn xsrf(self, xsrf: impl Into<Option<Xsrf>>) -> Self {
                match xsrf.into() {
                    Some(xsrf) => self.set(move |plan| xsrf.install(plan)),
                    None => self.set(|plan| plan.finish_with(Place::Xsrf, None)),
                }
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
                let middleware = Shared::new(middleware);
                self.set(move |plan| plan.stages.add(Place::User, middleware.clone()))
            }

            /// Removes the middleware added so far, inherited ones too.
            pub fn without_middleware(self) -> Self {
                self.set(|plan| plan.stages.remove(Place::User))
            }

            /// Sends by `transport` in place of `fetch`.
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
                self.stage(Place::Send, Some(SendByTransport(transport))).set(|plan| plan.has_transport = true)
            }

            /// Refuses a request to any other origin before it is sent.
            pub fn allowed_origins(self, origins: impl IntoIterator<Item: Into<String>>) -> Self {
                let origins: Vec<String> = origins.into_iter().map(Into::into).collect();
                self.step(move |plan| {
                    plan.stages.set(Place::AllowedOrigins, AllowedOrigins::new(&origins, "allowed_origins")?);
                    Ok(())
                })
            }

            /// Which statuses count as success, in place of 200 to 299.
            ///
            /// ```
            /// # use doc_support::*; run(async |api| {
            /// let response = api.get("/missing").validate_status(|status| status < 500).await?;
            /// assert_eq!(response.status(), 404);
            /// # Ok(()) });
            /// ```
            pub fn validate_status(self, is_success: impl Fn(u16) -> bool + Shareable + 'static) -> Self {
                let is_success = Shared::new(is_success);
                self.set(move |plan| plan.is_success = Some(is_success.clone()))
            }

            /// Replaces the error of a failed call, after [`ClientBuilder::on_error`].
            pub fn map_error(self, map: impl Fn(Error) -> Error + Shareable + 'static) -> Self {
                let map = Shared::new(map);
                self.set(move |plan| plan.map_error = Some(map.clone()))
            }

            /// Gets the number of calls in flight that report to `hook`. It always returns to 0.
            pub fn on_pending_change(self, hook: impl Fn(u32) + Shareable + 'static) -> Self {
                let on_change = Shared::new(move |count| {
                    hook(count);
                    Ok(())
                });
                let pending = PendingCalls { count: Shared::default(), on_change };
                self.set(move |plan| plan.pending = Some(pending.clone()))
            }

            /// Gets one record for each attempt, without credentials.
            ///
            /// ```
            /// # use doc_support::*; run(async |api| {
            /// api.get("/people").log(|record| println!("{record:?}")).await?;
            /// # Ok(()) });
            /// ```
            pub fn log(self, sink: impl Fn(&LogRecord) + Shareable + 'static) -> Self {
                let sink = Shared::new(move |record: &LogRecord| {
                    sink(record);
                    Ok(())
                });
                self.set(move |plan| plan.stages.set(Place::Log, Log::new(sink.clone())))
            }

            /// Reports the upload: as it goes on a server and where `XMLHttpRequest` can send the
            /// request, and else its start and its end.
            ///
            /// ```
            /// # use doc_support::*; run(async |api| {
            /// let request = api.put("/echo").body_bytes(vec![b'a'; 1000]);
            /// request.on_upload_progress(|progress| println!("{} bytes sent", progress.loaded)).await?;
            /// # Ok(()) });
            /// ```
            pub fn on_upload_progress(self, hook: impl Fn(Progress) + Shareable + 'static) -> Self {
                let hook = progress_hook(hook);
                self.stage(Place::UploadProgress, Some(UploadProgress(hook.clone()))).set(move |plan| {
                    plan.on_upload = Some(hook.clone());
                    plan.finish_with(Place::UploadReports, Some(Shared::new(report_uploads)));
                })
            }

            /// Reads a body of any type and reports it. For a stream, follows your reading.
            ///
            /// ```
            /// # use doc_support::*; run(async |api| {
            /// let request = api.get("/hello.txt");
            /// request.on_download_progress(|progress| println!("{:?} percent", progress.percent)).await?;
            /// # Ok(()) });
            /// ```
            pub fn on_download_progress(self, hook: impl Fn(Progress) + Shareable + 'static) -> Self {
                let hook = progress_hook(hook);
                self.stage(Place::DownloadProgress, Some(DownloadProgress(hook.clone())))
                    .set(move |plan| plan.on_download = Some(hook.clone()))
            }

            /// Whether identical GET or HEAD requests in flight share one.
            ///
            /// ```
            /// # use doc_support::*; run(async |api| {
            /// let api = api.extend().dedupe(true).build()?;
            /// // One request answers both.
            /// futures_util::try_join!(api.get("/people").send(), api.get("/people").send())?;
            /// # Ok(()) });
            /// ```
            pub fn dedupe(self, enabled: bool) -> Self {
                self.set(move |plan| {
                    let dedupe = Dedupe { flights: plan.client.state(), is_enabled: enabled, spawner: SPAWNER };
                    plan.stages.set(Place::Dedupe, dedupe);
                })
            }

            /// The most requests of the client in flight; the rest wait their turn. `None` is no limit.
            ///
            /// ```
            /// # use doc_support::*; run(async |api| {
            /// let api = api.extend().concurrency(4).build()?;
            /// futures_util::future::try_join_all((0..20).map(|_| api.get("/people").send())).await?;
            /// # Ok(()) });
            /// ```
            pub fn concurrency(self, limit: impl Into<Option<u32>>) -> Self {
                match limit.into() {
                    Some(0) => self.fail(Error::invalid("concurrency", "at least 1")),
                    Some(limit) => self.set(move |plan| {
                        plan.stages.set(Place::Concurrency, Concurrency { queue: plan.client.state(), limit });
                    }),
                    None => self.set(|plan| plan.stages.remove(Place::Concurrency)),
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
                self.set(move |plan| plan.max_response_size = bytes)
            }

            /// The most bytes in one event or NDJSON line. Default 16 MiB.
            pub fn max_event_size(self, bytes: u64) -> Self {
                self.set(move |plan| plan.stream.max_record_size.bytes = bytes)
            }

            /// Whether an event stream connects again when it ends or drops. Default: for GET only.
            pub fn reconnect(self, enabled: bool) -> Self {
                self.set(move |plan| plan.stream.reconnect = Some(enabled))
            }

            /// Hears of each failed reconnection of an event stream: its number from 1, its error,
            /// and the wait before the next.
            pub fn on_reconnect_error(self, hook: impl Fn(u32, &Error, Duration) + Shareable + 'static) -> Self {
                let hook = Shared::new(hook);
                self.set(move |plan| plan.on_reconnect_error = Some(hook.clone()))
            }
        }
    };
}

common_options!(Options);
common_options!(ClientBuilder, options);
common_options!(RequestBuilder, options);
