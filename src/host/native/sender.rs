//! Sends by reqwest.

use std::mem::take;

use reqwest::header::{CONTENT_LENGTH, CONTENT_RANGE};
use reqwest::{Client, Url};
use web_sys::RequestRedirect;

use super::client;
use super::decompression::Codings;
use super::environment::runtime;
use super::hop::{Hop, is_redirect};
use super::own_client::OwnClient;
use super::unread_body::{Connection, NoBody, network_error};
use crate::model::url::is_absolute;
use crate::model::{Body, Cancel, Observers, SizeLimit, Spawner, UnreadBody};
use crate::platform::{Init, ResponseHead};
use crate::{Error, ErrorKind, Request, Response, Result};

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
    pub(crate) fn send(
        &self,
        request: Request,
        _: &Cancel,
        room: Option<SizeLimit>,
    ) -> impl Future<Output = Result<Response>> {
        self.follow(request, None, room)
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
        room: Option<SizeLimit>,
    ) -> impl Future<Output = Result<Response>> {
        let observers = Observers::of(&request);
        self.follow(request, Some(observers), room)
    }

    /// [`send_reporting`](Self::send_reporting) takes any body here.
    pub(crate) fn report_stream(&self, _: &mut Request, _: Spawner) -> Result<()> {
        Ok(())
    }

    /// Sends `request`, and each one that a redirect leads to.
    async fn follow(
        &self,
        request: Request,
        observers: Option<Observers>,
        room: Option<SizeLimit>,
    ) -> Result<Response> {
        let mut hop = Hop::first(&request, self.client.as_ref()).await?;
        loop {
            let client = match &self.client {
                Some(own) => runtime().map(|_| own.client().clone())?,
                None => client::shared(&hop.url)?,
            };
            let (outgoing, mut feed) = hop.open(observers.as_ref()).await?;
            let answer = feed.until(execute(&client, outgoing, &request.init)).await?;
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
                None if is_redirect(&answer) => hop.next(&answer, &request),
                _ => {
                    let mut response =
                        self.response(answer, request, was_followed || hop.redirects > 0);
                    feed.finish(&mut response, room, observers.unwrap_or_default()).await?;
                    return Ok(response);
                }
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
        // A client that the app has chosen may have decoded the body. It then drops the same headers as we do,
        // and leaves no other sign.
        let has_length =
            headers.contains_key(CONTENT_LENGTH) || headers.contains_key(CONTENT_RANGE);
        let was_decoded =
            codings.is_some() || (self.client.is_some() || !cfg!(native_full)) && !has_length;
        let address = answer.url().as_str().into();
        let head = ResponseHead::new(status, headers, address, is_redirected, was_decoded);
        let (method, url) = (take(&mut request.method), take(&mut request.url));
        let connection = Connection { answer, codings, method, url };
        let body: Box<dyn UnreadBody> =
            if is_empty { Box::new(NoBody) } else { Box::new(connection) };
        Response::from_parts(status.as_u16(), head, Body::Unread(body))
    }
}

#[cfg_attr(not(cookie_jar), expect(unused_mut, unused_variables))]
async fn execute(
    client: &Client,
    mut request: reqwest::Request,
    init: &Init,
) -> reqwest::Result<reqwest::Response> {
    #[cfg(cookie_jar)]
    if let Some(jar) = &init.jar {
        super::cookies::add_to(&mut request, jar);
        let answer = client.execute(request).await;
        return answer.inspect(|answer| super::cookies::take_from(answer, jar));
    }
    client.execute(request).await
}

/// Only for a sender that [copies bodies](Sender::copies_bodies).
pub(crate) fn is_forbidden_redirect(_: &Error) -> bool {
    false
}
