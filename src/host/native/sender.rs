//! Sends by reqwest.

use std::convert::Infallible;
use std::mem::take;
use std::pin::pin;

use bytes::Bytes;
use futures_channel::mpsc;
use futures_util::future::{Either, select};
use futures_util::{StreamExt, stream};
use http_body_util::StreamBody;
use reqwest::Url;
use reqwest::header::{CONTENT_LENGTH, CONTENT_RANGE};
use web_sys::RequestRedirect;

use super::client;
use super::decompression::Codings;
use super::environment::runtime;
use super::hop::{Hop, is_redirect};
use super::own_client::OwnClient;
use super::unread_body::{Connection, NoBody, network_error};
use crate::model::url::is_absolute;
use crate::model::{Activity, Body, Cancel, Observers, SizeLimit, Spawner, UnreadBody};
use crate::platform::ResponseHead;
use crate::{Error, ErrorKind, Request, Response, Result};

/// How much of a body goes out between two reports.
const PIECE_SIZE: usize = 64 * 1024;

#[derive(Clone, Default)]
pub(crate) struct Sender {
    pub(crate) client: Option<OwnClient>,
    /// Where a relative URL leads.
    origin: Option<String>,
}

impl PartialEq for Sender {
    fn eq(&self, other: &Self) -> bool {
        self.client == other.client
    }
}

impl Sender {
    pub(crate) fn set_origin(&mut self, origin: String) {
        self.origin = Some(origin);
    }

    /// `url` as a page at the root of the server's origin would resolve it.
    pub(crate) fn locate(&self, url: String) -> Result<String> {
        let Some(origin) = self.origin.as_ref().filter(|_| !is_absolute(&url)) else {
            return Ok(url);
        };
        let origin = Url::parse(origin).ok().filter(Url::has_host);
        let origin = origin.ok_or_else(|| {
            Error::invalid("server_origin", "an origin, such as https://example.com")
        })?;
        Ok(origin.join(&url).map_or(url, Into::into))
    }

    /// Resolves for any status. Dropping the future closes the connection.
    pub(crate) async fn send(&self, request: Request, _: &Cancel) -> Result<Response> {
        let hop = Hop::first(&request, self.client.as_ref())?;
        self.follow(request, hop, Into::into).await
    }

    pub(crate) fn copies_bodies(&self) -> bool {
        false
    }

    pub(crate) fn can_report(&self, _: &Request, _may_buffer_response: bool) -> bool {
        true
    }

    /// Tells the request's observers how the upload goes. The response's body is left unread.
    pub(crate) async fn send_reporting(&self, request: Request, _: SizeLimit) -> Result<Response> {
        let observers = Observers::of(&request);
        let hop = Hop::first(&request, self.client.as_ref())?;
        let total = hop.body.as_ref().map_or(0, Bytes::len) as u64;
        let (report, mut reports) = mpsc::unbounded();
        let mut sending = pin!(self.follow(request, hop, |body| in_pieces(body, report.clone())));
        let mut furthest = 0;
        let response = loop {
            match select(reports.next(), &mut sending).await {
                Either::Left((loaded, _)) => {
                    // A redirect starts the body again, and progress must not go back.
                    furthest = furthest.max(loaded.unwrap_or_default());
                    observers.tell(Activity::Sending { loaded: furthest, total: Some(total) })?;
                }
                Either::Right((response, _)) => break response?,
            }
        };
        observers.tell(Activity::Sent(total))?;
        Ok(response)
    }

    /// No body is a stream here.
    pub(crate) fn report_stream(&self, _: &mut Request, _: Spawner) -> Result<()> {
        Ok(())
    }

    /// Sends `hop`, and each request that a redirect leads to.
    async fn follow(
        &self,
        request: Request,
        mut hop: Hop,
        wrap: impl Fn(Bytes) -> reqwest::Body,
    ) -> Result<Response> {
        loop {
            let client = match &self.client {
                Some(own) => runtime().map(|_| own.client().clone())?,
                None => client::shared(&hop.url)?,
            };
            let mut outgoing = reqwest::Request::new(hop.method.clone(), hop.url.clone());
            *outgoing.headers_mut() = hop.headers.clone();
            *outgoing.body_mut() = hop.body.clone().map(&wrap);
            let answer = client.execute(outgoing).await;
            let answer = answer.map_err(|error| network_error(&request.label(), error))?;
            // Only the app's own client can have followed one by itself.
            let was_followed = *answer.url() != hop.url;
            let next = match request.init.redirect {
                Some(_) if was_followed => {
                    return Err(Error::usage(
                        "`redirect` needs a `reqwest_client` that follows no redirects",
                    ));
                }
                Some(RequestRedirect::Error) if is_redirect(&answer) => {
                    Err("was redirected, which `redirect` forbids")
                }
                None if is_redirect(&answer) => hop.next(&answer, &request.init),
                _ => return Ok(self.response(answer, request, was_followed || hop.redirects > 0)),
            };
            hop = next.map_err(|problem| {
                Error::new(ErrorKind::Network, format!("{} {problem}", request.label()))
            })?;
        }
    }

    fn response(
        &self,
        mut answer: reqwest::Response,
        mut request: Request,
        is_redirected: bool,
    ) -> Response {
        let (status, mut headers) = (answer.status(), take(answer.headers_mut()));
        let is_empty = request.method == "HEAD" || matches!(status.as_u16(), 204 | 205 | 304);
        let codings = if is_empty { None } else { Codings::take_from(&mut headers) };
        // An app's own client may have decoded the body. It then drops the same headers as we do,
        // and leaves no other sign.
        let has_length =
            headers.contains_key(CONTENT_LENGTH) || headers.contains_key(CONTENT_RANGE);
        let was_decoded = codings.is_some() || self.client.is_some() && !has_length;
        let address = answer.url().as_str().into();
        let head = ResponseHead::new(status, headers, address, is_redirected, was_decoded);
        let (method, url) = (take(&mut request.method), take(&mut request.url));
        let connection = Connection { answer, codings, method, url };
        let body: Box<dyn UnreadBody> =
            if is_empty { Box::new(NoBody) } else { Box::new(connection) };
        Response::from_parts(status.as_u16(), head, Body::Unread(body))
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

/// Only for a sender that [copies bodies](Sender::copies_bodies).
pub(crate) fn is_forbidden_redirect(_: &Error) -> bool {
    false
}
