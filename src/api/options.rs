//! The options that a client, `dynamic_options` and a request have in common.
//!
//! Each is kept as a step that runs when the request is sent. Running the steps in order is the
//! whole of precedence, and an option that an app never calls links no code.

use std::future::ready;
use std::rc::Rc;
use std::time::Duration;

use serde::Serialize;
use wasm_bindgen::JsValue;

use super::caller::REPORTER;
use super::plan::Plan;
use super::{Auth, ClientBuilder, RequestBuilder, Retry, Xsrf, milliseconds};
use crate::cancel::Cancel;
use crate::middleware::{
    AllowedOrigins, Concurrency, Log, ProgressHook, UploadProgress, count_calls, dedupe,
    limit_attempts, report_downloads,
};
use crate::platform::{Local, Value};
use crate::route::{Route, Stage};
use crate::{
    BoxFuture, Error, Headers, LogRecord, Middleware, Next, Progress, QueryFormat, Request,
    Response, Result, Transport,
};

pub(super) type Step = Rc<dyn Fn(&mut Plan, &mut Route) -> Result<()>>;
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

pub(super) fn to_json(option: &str, value: &(impl Serialize + ?Sized)) -> Result<Rc<String>> {
    match serde_json::to_string(value) {
        Ok(json) => Ok(Rc::new(json)),
        Err(error) => {
            Err(Error::usage(&["`", option, "` cannot be serialized: ", &error.to_string()]))
        }
    }
}

fn progress_hook(hook: impl Fn(Progress) + 'static) -> ProgressHook {
    Rc::new(move |progress| {
        hook(progress);
        Ok(())
    })
}

struct Sender<T>(T);

impl<T: Transport> Middleware for Sender<T> {
    fn handle(&self, request: Request, _: Next) -> BoxFuture<'_, Result<Response>> {
        self.0.send(request)
    }
}

macro_rules! common_options {
    ($builder:ty $(, $field:ident)?) => {
        impl $builder {
            pub(super) fn step(mut self, step: impl Fn(&mut Plan, &mut Route) -> Result<()> + 'static) -> Self {
                self$(.$field)?.push(Rc::new(step));
                self
            }

            /// A step that cannot fail.
            pub(super) fn set(self, set: impl Fn(&mut Plan, &mut Route) + 'static) -> Self {
                self.step(move |plan, route| {
                    set(plan, route);
                    Ok(())
                })
            }

            pub(super) fn fail(mut self, mistake: Error) -> Self {
                self$(.$field)?.mistake.get_or_insert(mistake);
                self
            }

            fn stage(self, stage: Stage, middleware: Option<Rc<dyn Middleware>>) -> Self {
                self.set(move |_, route| match &middleware {
                    Some(middleware) => route.add(stage, middleware.clone()),
                    None => route.remove(stage),
                })
            }

            /// Sets a header, replacing any of that name in any case.
            pub fn header(self, name: impl Into<String>, value: impl Into<String>) -> Self {
                let (name, value) = (name.into(), value.into());
                match Headers::default().set(&name, &value) {
                    Ok(()) => self.step(move |plan, _| {
                        // `Content-Type` can ask for a form.
                        plan.encoding();
                        plan.headers.set(&name, &value)
                    }),
                    Err(mistake) => self.fail(mistake),
                }
            }

            /// Removes an inherited header.
            pub fn without_header(self, name: impl Into<String>) -> Self {
                let name = name.into();
                self.set(move |plan, _| plan.headers.remove(&name))
            }

            /// Adds a struct, a map or a list of pairs to the query, in place of inherited fields of
            /// the same names. `None` is left out.
            pub fn query(self, params: &(impl Serialize + ?Sized)) -> Self {
                match to_json("query", params) {
                    Ok(json) => self.set(move |plan, _| plan.encoding().params.push(json.clone())),
                    Err(mistake) => self.fail(mistake),
                }
            }

            /// How lists and nested structs are written in a query or a form.
            pub fn query_format(self, format: QueryFormat) -> Self {
                self.set(move |plan, _| plan.encoding().format = format)
            }

            /// Fills `{name}` in the path, encoded as one segment.
            pub fn path_param(self, name: impl Into<String>, value: impl ToString) -> Self {
                let param = (name.into(), value.to_string());
                self.set(move |plan, _| plan.add_path_param(param.clone()))
            }

            /// Whether cookies are sent.
            pub fn credentials(self, credentials: web_sys::RequestCredentials) -> Self {
                self.set(move |plan, _| plan.init.set("credentials", JsValue::from(credentials)))
            }

            /// How the browser's cache is used.
            pub fn cache(self, cache: web_sys::RequestCache) -> Self {
                self.set(move |plan, _| plan.init.set("cache", JsValue::from(cache)))
            }

            /// The CORS mode.
            pub fn mode(self, mode: web_sys::RequestMode) -> Self {
                self.set(move |plan, _| plan.init.set("mode", JsValue::from(mode)))
            }

            /// Whether redirects are followed.
            pub fn redirect(self, redirect: web_sys::RequestRedirect) -> Self {
                self.set(move |plan, _| plan.init.set("redirect", JsValue::from(redirect)))
            }

            /// Sets any other key of `fetch`'s init object, such as `keepalive` or `integrity`.
            pub fn init(self, key: impl Into<String>, value: impl Into<JsValue> + Clone + 'static) -> Self {
                let key = key.into();
                self.set(move |plan, _| plan.init.set_own(&key.as_str().into(), &value.clone().into()))
            }

            /// Aborts when `signal` does. Dropping the future aborts too, and needs no signal.
            pub fn signal(self, signal: &web_sys::AbortSignal) -> Self {
                let signal = JsValue::from(signal);
                self.set(move |plan, _| {
                    plan.init.set("signal", &signal);
                    plan.watch = Some(Cancel::watch);
                })
            }

            /// Limits each attempt, with the body that the client reads. `None` is no limit.
            pub fn timeout(self, limit: impl Into<Option<Duration>>) -> Self {
                let limit = limit.into().map(milliseconds);
                self.set(move |_, route| limit_attempts(route, limit))
            }

            /// Limits the whole call, or the whole of a stream. `None` is no limit.
            pub fn total_timeout(self, limit: impl Into<Option<Duration>>) -> Self {
                let limit = limit.into().map(milliseconds);
                self.set(move |plan, _| plan.deadline = limit.map(|limit| (limit, Cancel::expire_after as _)))
            }

            /// Tries again after a passing failure. `None` turns that off.
            pub fn retry(self, retry: impl Into<Option<Retry>>) -> Self {
                self.stage(Stage::Retry, retry.into().map(Retry::into_stage))
            }

            /// Sends credentials to trusted origins. `None` turns that off.
            pub fn auth(self, auth: impl Into<Option<Auth>>) -> Self {
                match auth.into() {
                    Some(auth) => self.set(move |plan, route| auth.install(plan, route)),
                    None => self.stage(Stage::Auth, None),
                }
            }

            /// Copies the anti-forgery cookie to a header on unsafe methods. `None` turns that off.
            pub fn xsrf(self, xsrf: impl Into<Option<Xsrf>>) -> Self {
                self.stage(Stage::Xsrf, xsrf.into().map(Xsrf::into_stage))
            }

            /// Adds middleware. The first added is outermost, and a client's come before a request's.
            pub fn middleware(self, middleware: impl Middleware) -> Self {
                self.stage(Stage::User, Some(Rc::new(middleware)))
            }

            /// Removes the middleware added so far, inherited ones too.
            pub fn without_middleware(self) -> Self {
                self.stage(Stage::User, None)
            }

            /// Sends by `transport` in place of `fetch`.
            pub fn transport(self, transport: impl Transport) -> Self {
                self.stage(Stage::Transport, Some(Rc::new(Sender(transport))))
            }

            /// Refuses a request to any other origin before it is sent.
            pub fn allowed_origins(self, origins: impl IntoIterator<Item: Into<String>>) -> Self {
                let origins: Vec<String> = origins.into_iter().map(Into::into).collect();
                self.step(move |_, route| {
                    route.add(Stage::AllowedOrigins, Rc::new(AllowedOrigins::new(&origins)?));
                    Ok(())
                })
            }

            /// Which statuses count as success, in place of 200 to 299.
            pub fn validate_status(self, is_success: impl Fn(u16) -> bool + 'static) -> Self {
                let is_success = Rc::new(is_success);
                self.set(move |_, route| {
                    let (is_success, spares_body) = (is_success.clone(), is_success.clone());
                    route.also_read = Some(Box::new(move |response| !spares_body(response.status())));
                    route.validate_status = Some(Rc::new(move |status| Box::pin(ready(Ok(is_success(status))))));
                })
            }

            /// Replaces the error of a failed call, after [`ClientBuilder::on_error`].
            pub fn map_error(self, map: impl Fn(Error) -> Error + 'static) -> Self {
                let map = Rc::new(map);
                self.set(move |plan, _| { plan.map_error = Some(map.clone()); plan.reporter = Some(REPORTER); })
            }

            /// Gets the number of calls in flight that report to `hook`. It always returns to 0.
            pub fn on_pending_change(self, hook: impl Fn(u32) + 'static) -> Self {
                let count_call = count_calls(Rc::default(), move |count| {
                    hook(count);
                    Ok(())
                });
                self.set(move |_, route| route.count_call = Some(count_call.clone()))
            }

            /// Gets one record for each attempt, without credentials.
            pub fn log(self, sink: impl Fn(&LogRecord) + 'static) -> Self {
                let sink = Rc::new(sink);
                self.set(move |_, route| {
                    let sink = sink.clone();
                    let log = Log::new(Box::new(move |record| {
                        sink(record);
                        Ok(())
                    }));
                    route.add(Stage::Log, Rc::new(log));
                })
            }

            /// Reports the upload: as it goes where `XMLHttpRequest` can send the request, and
            /// else its start and its end.
            pub fn on_upload_progress(self, hook: impl Fn(Progress) + 'static) -> Self {
                self.stage(Stage::UploadProgress, Some(Rc::new(UploadProgress(progress_hook(hook)))))
            }

            /// Reads a body of any type and reports it. For a stream, follows your reading.
            pub fn on_download_progress(self, hook: impl Fn(Progress) + 'static) -> Self {
                let hook = progress_hook(hook);
                self.set(move |_, route| report_downloads(route, hook.clone()))
            }

            /// Whether identical GET or HEAD requests in flight share one.
            pub fn dedupe(self, enabled: bool) -> Self {
                self.set(move |plan, route| dedupe(route, plan.client.shared(), enabled))
            }

            /// The most requests of the client in flight; the rest wait their turn. `None` is no limit.
            pub fn concurrency(self, limit: impl Into<Option<u32>>) -> Self {
                match limit.into() {
                    Some(0) => self.fail(Error::invalid("concurrency", "at least 1")),
                    Some(limit) => self.set(move |plan, route| {
                        let queue = plan.client.shared();
                        route.add(Stage::Concurrency, Rc::new(Concurrency { queue, limit }));
                    }),
                    None => self.stage(Stage::Concurrency, None),
                }
            }

            /// The most decoded bytes of a body that the client buffers. Default 256 MiB.
            pub fn max_response_size(self, bytes: u64) -> Self {
                self.set(move |_, route| route.max_response_size = bytes as f64)
            }

            /// The most bytes in one event or NDJSON line. Default 16 MiB.
            pub fn max_event_size(self, bytes: u64) -> Self {
                self.set(move |_, route| route.max_event_size = bytes as f64)
            }

            /// Whether an event stream connects again when it ends or drops. Default: for GET only.
            pub fn reconnect(self, enabled: bool) -> Self {
                self.set(move |_, route| route.reconnect = Some(enabled))
            }
        }
    };
}

common_options!(Options);
common_options!(ClientBuilder, options);
common_options!(RequestBuilder, options);
