//! A service as the transport.

use http::header::CONTENT_LENGTH;

use super::any_service::HttpService;
use super::body::Body;
use super::convert;
use crate::host::Outgoing;
use crate::host::feed::Feed;
use crate::pipeline::{Observers, Sharing, Stage};
use crate::sync::Lock;
use crate::{Error, ErrorKind, Next, Request, Response, Result};

/// The lock spares the service from being `Sync`.
pub(super) struct ServiceTransport<S>(Lock<S>);

impl<S> ServiceTransport<S> {
    pub(super) fn new(service: S) -> Self {
        Self(Lock::new(service))
    }
}

impl<S: HttpService> Stage for ServiceTransport<S> {
    async fn handle(&self, request: Request, next: Next) -> Result<Response> {
        let observers = Observers::of(&request);
        let (outgoing, mut feed) = open(&request, &observers).await?;
        let answer = feed.until(self.0.with(|service| service.clone()).answer(outgoing)).await?;
        let failed = |error| Error::from_foreign(error, ErrorKind::Network, &request.label());
        let mut response = convert::from_http(answer.map_err(failed)?)?;
        response.default_url(&request.url);
        // As for any transport, another stage reports the end of the upload.
        feed.finish(&mut response, next.call.reader.buffer_limit(), Observers::default()).await?;
        Ok(response)
    }

    fn sharing(&self) -> Sharing {
        Sharing::of_transport(Sharing::if_same_object(self))
    }
}

async fn open(request: &Request, observers: &Observers) -> Result<(http::Request<Body>, Feed)> {
    let outgoing = Outgoing::of(&request.body)?;
    let mut head = convert::request_head(request, outgoing.as_ref())?;
    head.headers.remove(CONTENT_LENGTH);
    let Some(outgoing) = outgoing else {
        return Ok((http::Request::from_parts(head, Body::default()), Feed::default()));
    };
    let length = outgoing.length().await?;
    head.headers.extend(length.map(|length| (CONTENT_LENGTH, length.into())));
    if let Some(bytes) = outgoing.at_hand() {
        return Ok((http::Request::from_parts(head, bytes.into()), Feed::default()));
    }
    let (feed, outlet) = Feed::new(outgoing.into_chunks(), length, observers.clone());
    Ok((http::Request::from_parts(head, Body::fed(outlet, length)), feed))
}
