//! Sends by reqwest.

use std::convert::Infallible;
use std::error::Error as _;
use std::pin::pin;
use std::sync::Arc;

use bytes::Bytes;
use futures_channel::mpsc;
use futures_util::future::{Either, select};
use futures_util::{StreamExt, stream};
use http_body_util::StreamBody;
use reqwest::header::{CONTENT_LENGTH, CONTENT_TYPE, HeaderMap, HeaderName, HeaderValue, LOCATION};
use reqwest::{Client, Method, Url};
use web_sys::RequestRedirect;

use super::body::Content;
use super::environment::runtime;
use super::head::Head;
use super::wire::Wire;
use super::{client, form};
use crate::model::url::is_absolute;
use crate::model::{Activity, Body, Cancel, SizeLimit, Spawner, Watchers};
use crate::{Error, ErrorKind, Request, Response, Result};

/// How much of a body goes out between two reports.
const PIECE_SIZE: usize = 64 * 1024;

#[derive(Clone, Default)]
pub(crate) struct Sender {
    /// The app's own.
    pub(crate) client: Option<Arc<Client>>,
}

impl PartialEq for Sender {
    fn eq(&self, other: &Self) -> bool {
        self.client.as_ref().map(Arc::as_ptr) == other.client.as_ref().map(Arc::as_ptr)
    }
}

impl Sender {
    /// Resolves for any status. Dropping the future closes the connection.
    pub(crate) async fn send(&self, request: Request, _: &Cancel) -> Result<Response> {
        let (outgoing, body) = translate(&request).await?;
        self.execute(&request, outgoing, body.map(Into::into)).await
    }

    pub(crate) fn can_report(&self, _: &Request, _may_buffer_response: bool) -> bool {
        true
    }

    /// Tells `watchers` how the upload goes. The response's body is left unread, so no error of it
    /// comes beside the response.
    pub(crate) async fn send_reporting(
        &self,
        request: Request,
        watchers: &Watchers,
        _: SizeLimit,
    ) -> Result<(Response, Option<Error>)> {
        let (mut outgoing, body) = translate(&request).await?;
        let body = body.unwrap_or_default();
        let total = body.len() as u64;
        outgoing.headers_mut().insert(CONTENT_LENGTH, total.into());
        let (report, mut reports) = mpsc::unbounded();
        let mut sending = pin!(self.execute(&request, outgoing, Some(in_pieces(body, report))));
        let mut response = loop {
            match select(reports.next(), &mut sending).await {
                Either::Left((Some(loaded), _)) => {
                    watchers.tell(Activity::Sending { loaded, total: Some(total) })?;
                }
                Either::Left((None, _)) => break sending.await?,
                Either::Right((response, _)) => break response?,
            }
        };
        // reqwest cannot send a body in pieces twice, so it hands these redirects back.
        if matches!(response.status(), 307 | 308) && request.init.redirect.is_none() {
            response = self.send(request.clone(), &Cancel::default()).await?;
        }
        watchers.tell(Activity::Sent(total))?;
        Ok((response, None))
    }

    /// No body is a stream here.
    pub(crate) fn report_stream(&self, _: &mut Request, _: &Watchers, _: Spawner) -> Result<()> {
        Ok(())
    }

    async fn execute(
        &self,
        request: &Request,
        mut outgoing: reqwest::Request,
        body: Option<reqwest::Body>,
    ) -> Result<Response> {
        let redirect = request.init.redirect;
        let client = match (&self.client, redirect) {
            (None, _) => client::shared(redirect.is_none())?,
            (Some(client), None) => runtime().map(|_| Client::clone(client))?,
            (Some(_), Some(_)) => {
                return Err(Error::usage(
                    "With `reqwest_client`, set the redirect policy on that client",
                ));
            }
        };
        *outgoing.body_mut() = body;
        let (label, asked) = (request.label(), outgoing.url().clone());
        let mut answer =
            client.execute(outgoing).await.map_err(|error| network_error(&label, error))?;

        let (status, headers) = (answer.status(), std::mem::take(answer.headers_mut()));
        if redirect == Some(RequestRedirect::Error)
            && status.is_redirection()
            && headers.contains_key(LOCATION)
        {
            return Err(Error::new(
                ErrorKind::Network,
                format!("{label} was redirected, which `redirect` forbids"),
            ));
        }
        let head = Head::new(status, headers, answer.url().as_str().into(), *answer.url() != asked);
        let is_empty = request.method == "HEAD" || matches!(status.as_u16(), 204 | 205 | 304);
        let wire = if is_empty { Wire::Absent } else { Wire::Connection(Box::new(answer), label) };
        Ok(Response::from_parts(status.as_u16(), head, Body::Wire(wire)))
    }
}

/// A body that reports how much has been taken from it.
fn in_pieces(body: Bytes, report: mpsc::UnboundedSender<u64>) -> reqwest::Body {
    let pieces = (0..body.len()).step_by(PIECE_SIZE).map(move |start| {
        let end = body.len().min(start + PIECE_SIZE);
        _ = report.unbounded_send(end as u64);
        Ok::<_, Infallible>(http_body::Frame::data(body.slice(start..end)))
    });
    reqwest::Body::wrap(StreamBody::new(stream::iter(pieces)))
}

/// The request as reqwest takes it, and apart from it the body.
async fn translate(request: &Request) -> Result<(reqwest::Request, Option<Bytes>)> {
    let method = Method::from_bytes(request.method.as_bytes());
    let method = method.map_err(|_| Error::invalid("method", "an HTTP method"))?;
    let mut outgoing = reqwest::Request::new(method, parse_url(request)?);
    let headers = outgoing.headers_mut();
    for (name, value) in request.headers.iter() {
        append_header(headers, name, value)?;
    }
    let (body, content_type) = match &request.body.0 {
        Content::None => (None, None),
        Content::Plain(bytes, content_type) => {
            (Some(bytes.clone()), content_type.map(String::from))
        }
        Content::Multipart(fields) => {
            let invalid = |error| Error::invalid("mime", "a media type").with_source(error);
            let (bytes, content_type) = form::encode_multipart(fields).await.map_err(invalid)?;
            (Some(bytes), Some(content_type))
        }
    };
    if let Some(content_type) = content_type.filter(|_| !headers.contains_key(CONTENT_TYPE)) {
        append_header(headers, CONTENT_TYPE.as_str(), &content_type)?;
    }
    // As in a browser, the length is always the real one, and a write states it even if it is 0.
    headers.remove(CONTENT_LENGTH);
    if body.as_ref().is_none_or(Bytes::is_empty) && matches!(&*request.method, "POST" | "PUT") {
        headers.insert(CONTENT_LENGTH, 0.into());
    }
    Ok((outgoing, body))
}

fn parse_url(request: &Request) -> Result<Url> {
    let is_fit = |url: &Url| {
        matches!(url.scheme(), "http" | "https")
            && url.username().is_empty()
            && url.password().is_none()
    };
    let mut url = Url::parse(&request.url).ok().filter(is_fit).ok_or_else(|| {
        let problem = match is_absolute(&request.url) {
            true => "`url` is invalid, or holds a user or password",
            false => {
                "on a server, a relative `url` needs `server_origin` or an absolute `base_url`"
            }
        };
        Error::usage(format!("{}: {problem}", request.label()))
    })?;
    url.set_fragment(None);
    Ok(url)
}

/// Each character of `value` is one byte, as in a browser.
pub(super) fn append_header(headers: &mut HeaderMap, name: &str, value: &str) -> Result<()> {
    let bytes: Option<Vec<u8>> = value.chars().map(|char| u8::try_from(char).ok()).collect();
    let value = bytes.and_then(|bytes| HeaderValue::from_bytes(&bytes).ok());
    let header = HeaderName::from_bytes(name.as_bytes()).ok().zip(value);
    let added = header.and_then(|(name, value)| headers.try_append(name, value).ok());
    added.map(drop).ok_or_else(|| Error::usage(format!("In `headers`, HTTP cannot carry {name}")))
}

pub(super) fn network_error(label: &str, error: reqwest::Error) -> Error {
    // The URL may hold a secret in its query.
    let error = error.without_url();
    let kind = if error.is_timeout() { ErrorKind::Timeout } else { ErrorKind::Network };
    let root = std::iter::successors(error.source(), |cause| (*cause).source()).last();
    let cause = root.map_or_else(|| error.to_string(), ToString::to_string);
    Error::new(kind, format!("{label} failed on the network: {cause}")).with_source(error)
}
