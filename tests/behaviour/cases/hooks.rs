//! The hooks and middleware that a row can name.

use std::collections::BTreeMap;
use std::future::{pending, ready};
use std::sync::{Arc, Mutex};

use far_fetch::{Middleware, Progress, Result, Transport};
use serde::Deserialize;

use crate::support::*;

/// What the hooks of one row share.
pub struct Context {
    heard: Mutex<BTreeMap<String, Recorder<Value>>>,
    pub client: Option<FarFetch>,
    #[cfg(target_arch = "wasm32")]
    pub controller: web_sys::AbortController,
}

impl Context {
    pub fn new() -> Self {
        Self {
            heard: Mutex::default(),
            client: None,
            #[cfg(target_arch = "wasm32")]
            controller: web_sys::AbortController::new().unwrap(),
        }
    }

    /// The function that adds to the list `name` of the row's `heard`.
    pub fn ear(&self, name: &str) -> impl Fn(Value) + Clone + use<> {
        self.heard.lock().unwrap().entry(name.into()).or_insert_with(Recorder::new).sink()
    }

    pub fn heard(&self) -> Value {
        self.heard.lock().unwrap().iter().map(|(name, list)| (name, list.seen())).collect()
    }
}

/// The name of a hook that can only record.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum Only {
    Record,
}

pub fn refusal() -> Error {
    Error::new(ErrorKind::Callback, "not now")
}

pub fn progress(context: &Context, option: &str) -> impl Fn(Progress) + use<> {
    let (hear, hear_midway) = (context.ear(option), context.ear("midway"));
    let previous = Mutex::new(0);
    move |Progress { loaded, total, percent, .. }| {
        let (mut previous, is_done) = (previous.lock().unwrap(), percent == Some(100.0));
        if loaded < *previous {
            hear("back".into());
        }
        if is_done {
            hear(format!("{loaded} of {}", json!(total)).into());
        } else if loaded > 0 {
            hear_midway(loaded.into());
        }
        *previous = if is_done { 0 } else { loaded };
    }
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum NamedTransport {
    ListQuery,
}

pub fn list_query() -> impl Transport {
    |request: Request| {
        let query = request.url.split_once('?').unwrap_or_default().1;
        let pairs: Value = query.split('&').collect();
        ready(Response::new(200, &[("Content-Type", "application/json")], pairs.to_string()))
    }
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum NamedMiddleware {
    Fail,
    Never,
    Mark(String),
    MoveTo(String),
    Answer(u16),
    FallBackTo(String),
    CallBefore(String),
    CallAfter(String),
}

impl NamedMiddleware {
    pub fn build(self, context: &Context) -> impl Middleware + use<> {
        let (named, hear) = (Arc::new(self), context.ear("middleware"));
        let client = context.client.clone();
        move |request: Request, next: Next| {
            hear(request.headers.get("Authorization").into());
            named.clone().handle(request, next, client.clone())
        }
    }

    async fn handle(
        self: Arc<Self>,
        mut request: Request,
        next: Next,
        client: Option<FarFetch>,
    ) -> Result<Response> {
        let side_call =
            move |path| client.expect("only a call's middleware has a client").get(path);
        match &*self {
            Self::Fail => return Err(refusal()),
            Self::Never => pending().await,
            Self::Answer(status) => return Response::new(*status, &[], "from middleware"),
            Self::Mark(letter) => {
                let trail = request.headers.get("X-Trail").unwrap_or_default().to_owned();
                request.headers.set("X-Trail", &(trail + letter))?;
            }
            Self::MoveTo(url) => request.url = url.clone(),
            Self::FallBackTo(url) => {
                let status = next.clone().run(request.clone()).await?.status();
                request.url = format!("{url}/after-{status}");
            }
            Self::CallBefore(path) => drop(side_call(path).await?),
            Self::CallAfter(path) => {
                let response = next.run(request).await?;
                side_call(path).await?;
                return Ok(response);
            }
        }
        next.run(request).await
    }
}
