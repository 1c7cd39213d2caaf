//! What a Rust request's options add up to.

use std::time::Duration;

use super::client::Client;
use crate::encoding::{Attachment, Draft, Json, JsonText};
use crate::host::{self, Init};
use crate::middleware::{Origins, PendingCalls, ProgressHook, RetryPolicy, SendByHost};
use crate::model::{Cancel, SizeLimit, TimeLimit, url};
use crate::pipeline::{Place, Prepared, Reader, Reading, Stages, StatusCheck};
use crate::stream::StreamSettings;
use crate::sync::{Shared, hook};
use crate::{Error, FilesFormat, Headers, QueryFormat, Request, Response, Result};

/// Sets up a feature that depends on other options, once all of them are known.
type Finisher = hook!(Fn(&Plan, &mut Prepared) -> Result<()>);
type Follow = hook!(Fn(&mut Init, &Cancel) -> Result<Box<dyn host::interop::Following>>);
type FillPath = fn(&str, &[(String, String)]) -> Result<String>;

pub(super) struct Plan {
    pub(super) client: Shared<Client>,
    pub(super) stages: Stages,
    finishers: Vec<(Place, Finisher)>,
    /// Turns the request into an upload or its deletion, after the other finishers.
    pub(super) transfer: Option<Finisher>,

    /// For a URL that is whole though it is relative.
    pub(super) skips_base_url: bool,
    pub(super) headers: Headers,
    /// Whether the request itself, and not the client, set the `Content-Type`.
    pub(super) has_own_type: bool,
    pub(super) init: Init,
    pub(super) path_params: Option<(Vec<(String, String)>, FillPath)>,
    pub(super) params: Vec<Shared<Json>>,
    /// The query, a form or JSON, by the method and the other options.
    pub(super) data: Option<Shared<Json>>,
    body: Option<host::Body>,
    pub(super) attachments: Option<Vec<Attachment>>,
    pub(super) query_format: QueryFormat,
    pub(super) files_format: FilesFormat,

    pub(super) signal: Option<Follow>,
    pub(super) deadline: Option<hook!(Fn(&Cancel))>,
    pub(super) is_success: Option<hook!(Fn(u16) -> bool)>,
    pub(super) max_response_size: u64,
    pub(super) pending: Option<PendingCalls>,
    pub(super) map_error: Option<hook!(Fn(Error) -> Error)>,
    pub(super) stream: StreamSettings,
    pub(super) on_reconnect_error: Option<hook!(Fn(u32, &Error, Duration))>,

    // What finishers ask about.
    pub(super) auth_origins: Vec<String>,
    pub(super) has_transport: bool,
    pub(super) timeout: Option<TimeLimit>,
    pub(super) has_idle_timeout: bool,
    /// `Some(None)` if retry was turned off.
    pub(super) retry: Option<Option<RetryPolicy>>,
    pub(super) on_upload: Option<ProgressHook>,
    pub(super) on_download: Option<ProgressHook>,
}

impl Plan {
    pub(super) fn new(client: Shared<Client>) -> Self {
        let max_record_size =
            SizeLimit { bytes: SizeLimit::DEFAULT_EVENT_BYTES, option: "max_event_size" };
        Self {
            client,
            stages: Stages::default(),
            finishers: Vec::new(),
            transfer: None,
            skips_base_url: false,
            headers: Headers::default(),
            has_own_type: false,
            init: Init::default(),
            path_params: None,
            params: Vec::new(),
            data: None,
            body: None,
            attachments: None,
            query_format: QueryFormat::default(),
            files_format: FilesFormat::default(),
            signal: None,
            deadline: None,
            is_success: None,
            max_response_size: SizeLimit::DEFAULT_RESPONSE_BYTES,
            pending: None,
            map_error: None,
            stream: StreamSettings { max_record_size, reconnect: None },
            on_reconnect_error: None,
            auth_origins: Vec::new(),
            has_transport: false,
            timeout: None,
            has_idle_timeout: false,
            retry: None,
            on_upload: None,
            on_download: None,
        }
    }

    /// A body replaces earlier data. Later data may still be the query of a DELETE.
    pub(super) fn set_body(&mut self, body: host::Body) {
        (self.body, self.data) = (Some(body), None);
    }

    /// Has the stage at `place` set up by `finisher`, in place of any earlier one; `None` is off.
    pub(super) fn finish_with(&mut self, place: Place, finisher: Option<Finisher>) {
        self.finishers.retain(|(other, _)| *other != place);
        self.finishers.extend(finisher.map(|finisher| (place, finisher)));
    }

    pub(super) fn trusted_origins(&self) -> Result<Origins> {
        let settings = &self.client.settings;
        let base =
            host::interop::on_server(settings.base_url.clone(), settings.server_origin.as_deref())?;
        Origins::trusted(&base, &self.auth_origins)
    }

    /// That of a transfer, which recovers unless retry was turned off.
    pub(super) fn recovery_policy(&self) -> RetryPolicy {
        self.retry
            .clone()
            .map_or_else(RetryPolicy::default, |set| set.unwrap_or_else(RetryPolicy::never))
    }

    pub(super) fn finish(&mut self, method: &str, url: &str, wanted: Wanted) -> Result<Prepared> {
        let sender = &self.client.settings.sender;
        self.stages.add_if_vacant(Place::Send, || Shared::new(SendByHost(sender.clone())));
        let mut prepared = Prepared {
            request: self.encode(method, url)?,
            stages: std::mem::take(&mut self.stages),
            reader: self.reader(wanted),
            status_check: self.is_success.clone().map(status_check),
            pending: self.pending.take(),
        };
        for finish in self.finishers.iter().map(|(_, finish)| finish).chain(&self.transfer) {
            finish(self, &mut prepared)?;
        }
        Ok(prepared)
    }

    fn reader(&self, wanted: Wanted) -> Reader {
        let reading = if wanted == Wanted::Stream { Reading::Stream } else { Reading::Parsed };
        let limit = SizeLimit { bytes: self.max_response_size, option: "max_response_size" };
        let mut reader = Reader::new(reading, limit);
        let reads_all =
            wanted == Wanted::Body || wanted == Wanted::Response && self.on_download.is_some();
        let is_success = self.is_success.clone();
        // The body of a failure is read so that `Error::body` need not be async.
        reader.also_read(move |response: &Response| {
            reads_all
                || !is_success.as_ref().map_or(response.ok(), |check| check(response.status()))
        });
        reader
    }

    fn encode(&mut self, method: &str, url: &str) -> Result<Request> {
        let settings = &self.client.settings;
        let base_url = if self.skips_base_url { "" } else { &settings.base_url };
        let mut url = url::join(base_url, url, "base_url")?;
        if let Some((params, fill)) = &self.path_params {
            url = fill(&url, params)?;
        }
        let url = host::interop::on_server(url, settings.server_origin.as_deref())?;
        let (headers, init) = (std::mem::take(&mut self.headers), std::mem::take(&mut self.init));
        let mut request = Request::new(method.into(), url, headers, init);
        if let Some(body) = &self.body {
            if self.attachments.is_some() {
                return Err(Error::usage(
                    "A request has either a body or files. Put its fields in `data`",
                ));
            }
            request.body = body.clone();
        }
        let data = self.data.as_ref().map(|json| json.as_data());
        let params: Vec<_> = self.params.iter().map(|json| json.as_data()).collect();
        Draft {
            params: &params,
            params_option: "query",
            data: data.as_ref(),
            attachments: self.attachments.as_deref(),
            query_format: self.query_format,
            files_format: self.files_format,
            write_query: None,
            write_json: &|json: &JsonText| Ok(json.0.into()),
            has_own_type: self.has_own_type,
        }
        .encode(&mut request)?;
        Ok(request)
    }
}

/// What the caller is to get.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Wanted {
    #[default]
    Response,
    /// The body, whatever its type.
    Body,
    /// The body, unread.
    Stream,
}

fn status_check(is_success: hook!(Fn(u16) -> bool)) -> StatusCheck {
    Shared::new(move |status| Box::pin(std::future::ready(Ok(is_success(status)))))
}
