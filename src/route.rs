//! The stages and settings that one call's requests pass through.

use std::future::poll_fn;
use std::rc::Rc;
use std::task::Poll;

use wasm_bindgen::JsValue;

use crate::encoding::Content;
use crate::encoding::origin::Origins;
use crate::middleware::{CountCall, FinalChecks, ProgressHook};
use crate::platform::Latch;
use crate::transport::{DEFAULT_MAX_RESPONSE_SIZE, ReadBody};
use crate::{BoxFuture, Middleware, Request, Response, Result};

const DEFAULT_MAX_EVENT_SIZE: f64 = 16.0 * 1024.0 * 1024.0;

/// The pipeline, outermost first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Stage {
    /// Reads a response that is not from the call's own attempt: middleware's, or a shared one.
    ReadForeign,
    Retry,
    Auth,
    Xsrf,
    User,
    AllowedOrigins,
    /// After everything that can add a credential, so that it compares what is really sent.
    Dedupe,
    /// After everything that waits or makes requests of its own, so that none of it holds a slot.
    Concurrency,
    Log,
    Timeout,
    FinalChecks,
    ReadBody,
    DownloadProgress,
    UploadProgress,
    /// The caller's own, in place of `fetch`.
    Transport,
}

/// Which bodies the pipeline buffers.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum Reading {
    /// JSON and plain text.
    #[default]
    Parsed,
    /// Those only of a failure.
    Stream,
    /// None, and no status is a failure: the call stands in for `fetch`.
    Never,
}

pub(crate) type BodyFilter = Box<dyn Fn(&Response) -> bool>;

/// Resolves to whether a status is a success.
type StatusCheck = Rc<dyn Fn(u16) -> BoxFuture<'static, Result<bool>>>;

pub(crate) struct Route {
    /// In order. A stage that is off is absent, and costs nothing.
    pub(crate) stages: Vec<(Stage, Rc<dyn Middleware>)>,
    pub(crate) reading: Reading,
    /// Bodies to buffer besides those that `reading` names.
    pub(crate) also_read: Option<BodyFilter>,
    pub(crate) validate_status: Option<StatusCheck>,
    pub(crate) max_response_size: f64,
    pub(crate) max_event_size: f64,
    pub(crate) reconnect: Option<bool>,
    pub(crate) count_call: Option<CountCall>,
    pub(crate) timeout: Option<f64>,
    pub(crate) is_deduped: bool,
    pub(crate) on_download: Option<ProgressHook>,
    /// The caller's own `fetch`, or `undefined`.
    pub(crate) fetch: JsValue,
    pub(crate) base_url: String,
    /// Who else gets credentials.
    pub(crate) auth_origins: Vec<String>,
    /// Fails when the call is aborted or out of time.
    pub(crate) cancelled: Latch,
    /// Whether a token refresh started this call.
    pub(crate) within_refresh: bool,
    /// See [`Request::label`].
    pub(crate) label: String,
}

impl Route {
    pub(crate) fn new(cancelled: &Latch, within_refresh: bool) -> Self {
        Self {
            stages: vec![(Stage::ReadBody, Rc::new(ReadBody))],
            reading: Reading::Parsed,
            also_read: None,
            validate_status: None,
            max_response_size: DEFAULT_MAX_RESPONSE_SIZE,
            max_event_size: DEFAULT_MAX_EVENT_SIZE,
            reconnect: None,
            count_call: None,
            timeout: None,
            is_deduped: false,
            on_download: None,
            fetch: JsValue::UNDEFINED,
            base_url: String::new(),
            auth_origins: Vec::new(),
            cancelled: cancelled.clone(),
            within_refresh,
            label: String::new(),
        }
    }

    /// Ends the setting up.
    pub(crate) fn open(mut self, request: &Request) -> Rc<Self> {
        self.label = request.label();
        Rc::new(self)
    }

    /// Switches a stage on, with any that it needs. It replaces an earlier one, except that user middleware adds up.
    pub(crate) fn add(&mut self, stage: Stage, middleware: Rc<dyn Middleware>) {
        if stage != Stage::User {
            self.remove(stage);
        }
        match stage {
            Stage::User | Stage::Dedupe => self.add(Stage::ReadForeign, Rc::new(ReadBody)),
            Stage::Auth | Stage::Xsrf => self.add(Stage::FinalChecks, Rc::new(FinalChecks)),
            _ => {}
        }
        let index = self.stages.iter().take_while(|(other, _)| *other <= stage).count();
        self.stages.insert(index, (stage, middleware));
    }

    pub(crate) fn remove(&mut self, stage: Stage) {
        while let Some(index) = self.stages.iter().position(|(other, _)| *other == stage) {
            self.stages.remove(index);
        }
    }

    pub(crate) fn stage(&self, stage: Stage) -> Option<&Rc<dyn Middleware>> {
        self.stages.iter().find(|(other, _)| *other == stage).map(|(_, middleware)| middleware)
    }

    pub(crate) fn trusted_origins(&self) -> Result<Origins> {
        Origins::trusted(&self.base_url, &self.auth_origins)
    }

    pub(crate) fn accepts(&self, response: &Response) -> impl Future<Output = Result<bool>> {
        let mut asked = self.validate_status.as_ref().map(|validate| validate(response.status()));
        let is_ok = response.ok();
        poll_fn(move |context| match &mut asked {
            Some(answer) => answer.as_mut().poll(context),
            None => Poll::Ready(Ok(is_ok)),
        })
    }

    pub(crate) fn fails_on_status(&self) -> bool {
        self.reading != Reading::Never
    }

    pub(crate) fn wants_body(&self, response: &Response) -> bool {
        let is_parsed = response.content != Content::Other;
        let wanted = match self.reading {
            Reading::Parsed => is_parsed || self.on_download.is_some(),
            Reading::Stream => is_parsed && response.status() >= 400,
            Reading::Never => return false,
        };
        wanted || self.also_read.as_ref().is_some_and(|also| also(response))
    }
}
