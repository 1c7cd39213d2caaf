//! Sends by reqwest.

use std::mem::take;

use reqwest::Url;
use reqwest::header::{CONTENT_LENGTH, CONTENT_RANGE};

use super::client::Configured;
use super::decompression::Codings;
use super::environment::runtime;
use super::head::ResponseHead;
use super::unread_body::{Connection, UnreadBody, network_error};
use super::{client, wire_request};
use crate::message::url::is_absolute;
use crate::message::{OneHop, ResponseBody, SizeLimit};
use crate::pipeline::{Cancel, Observers, Spawner};
use crate::{Error, Request, Response, Result};

pub(crate) const FOLLOWS_REDIRECTS: bool = false;

#[derive(Clone, Default)]
pub(crate) struct Sender {
    pub(crate) client: Option<Configured>,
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
    pub(crate) fn send(
        &self,
        request: Request,
        _: &Cancel,
        buffer_limit: Option<SizeLimit>,
    ) -> impl Future<Output = Result<Response>> {
        self.exchange(request, None, buffer_limit)
    }

    pub(crate) fn runs_users_code(&self) -> bool {
        false
    }

    pub(crate) fn copies_bodies(&self) -> bool {
        false
    }

    pub(crate) fn can_report(&self, _: &Request, _room: Option<SizeLimit>) -> bool {
        true
    }

    /// Tells the request's observers how the upload goes. The response's body is left unread.
    pub(crate) fn send_reporting(
        &self,
        request: Request,
        buffer_limit: Option<SizeLimit>,
    ) -> impl Future<Output = Result<Response>> {
        let observers = Observers::of(&request);
        self.exchange(request, Some(observers), buffer_limit)
    }

    /// [`send_reporting`](Self::send_reporting) takes any body here.
    pub(crate) fn report_stream(&self, _: &mut Request, _: Spawner) -> Result<()> {
        Ok(())
    }

    pub(crate) fn watch_body(&self, _: &mut Request) -> Result<()> {
        Ok(())
    }

    pub(crate) fn is_wrapped(&self) -> bool {
        false
    }

    async fn exchange(
        &self,
        request: Request,
        observers: Option<Observers>,
        buffer_limit: Option<SizeLimit>,
    ) -> Result<Response> {
        let (wired, mut feed) = wire_request::open(&request, observers.as_ref()).await?;
        let is_https = wired.url().scheme() == "https";
        let sending = match &self.client {
            Some(Configured(client)) => runtime().map(|_| client.execute(wired))?,
            None => client::shared(wired.url())?.execute(wired),
        };
        let mut response = match feed.until(sending).await? {
            Ok(answer) => to_response(answer, &request),
            // No retry would cure that.
            Err(_) if is_https && !client::has_tls() => {
                let remedy = "turn on the feature `native`, or one of reqwest's";
                return Err(Error::usage(format!("{} needs TLS: {remedy}", request.label())));
            }
            Err(error) => return Err(network_error(&request.label(), error)),
        };
        if request.extensions.contains::<OneHop>() && response.location().is_some() {
            return Ok(response);
        }
        feed.finish(&mut response, buffer_limit, observers.unwrap_or_default()).await?;
        Ok(response)
    }
}

fn to_response(mut answer: reqwest::Response, request: &Request) -> Response {
    let (status, mut headers) = (answer.status(), take(answer.headers_mut()));
    let is_empty = request.method == "HEAD" || matches!(status.as_u16(), 204 | 205 | 304);
    let codings = if is_empty { None } else { Codings::take_from(&mut headers) };
    // A decoder of reqwest's that the app has turned on drops the same headers as we do, and leaves no
    // other sign.
    let has_length = headers.contains_key(CONTENT_LENGTH) || headers.contains_key(CONTENT_RANGE);
    let was_decoded = codings.is_some() || !cfg!(native_full) && !has_length;
    let head = ResponseHead::new(status, headers, answer.url().as_str().into(), was_decoded);
    let (method, url) = (request.method.clone(), request.url.clone());
    let body =
        UnreadBody((!is_empty).then(|| Box::new(Connection { answer, codings, method, url })));
    Response::from_parts(status.as_u16(), head, ResponseBody::Unread(body))
}

pub(crate) fn mark_redirected(response: &mut Response) {
    response.head.mark_redirected();
}

/// Only for a sender that [copies bodies](Sender::copies_bodies).
pub(crate) fn is_forbidden_redirect(_: &Error) -> bool {
    false
}
