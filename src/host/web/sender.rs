//! Sends by `fetch`, or by XHR where an upload must be seen.

use std::task::{Poll, ready};

use futures_util::stream;
use js_sys::Function;

use super::chunks::ChunkReader;
use super::environment::{GLOBAL, Global, is_node};
use super::error::{describe, thrown_value};
use super::location::page_origin;
use super::readable::Readable;
use super::rebuild::disguise_as_redirected;
use super::value::{property, to_js_text};
use super::{body, fetch, watched_body, xhr};
use crate::message::SizeLimit;
use crate::pipeline::{Activity, Cancel, Observers, Spawner};
use crate::{Error, Request, Response, Result};

/// Unless a request is marked as [`OneHop`](crate::message::OneHop).
pub(crate) const FOLLOWS_REDIRECTS: bool = true;

#[derive(Clone, Default, PartialEq)]
pub(crate) struct Sender {
    /// The caller's own, in place of the global one.
    pub(crate) fetch: Option<Function>,
}

impl Sender {
    /// The origin of a server is of no use in a browser.
    pub(crate) fn set_origin(&mut self, _origin: String) {}

    /// A relative URL is left to the page.
    pub(crate) fn locate(&self, url: String) -> Result<String> {
        Ok(url)
    }

    /// Resolves for any status. Dropping the future aborts the request, with the reason of `cancel`.
    pub(crate) fn send(
        &self,
        request: Request,
        cancel: &Cancel,
        _room: Option<SizeLimit>,
    ) -> impl Future<Output = Result<Response>> {
        fetch::send(request, self.fetch.as_ref(), cancel)
    }

    pub(crate) fn runs_users_code(&self) -> bool {
        self.fetch.is_some()
    }

    /// Whether it copies a body that may be redirected. A page such as jsdom's may send by XHR.
    pub(crate) fn copies_bodies(&self) -> bool {
        self.fetch.is_none() && page_origin().is_none() && is_node()
    }

    /// Whether the global `fetch` is an app's own, which XHR would pass by.
    pub(crate) fn is_wrapped(&self) -> bool {
        let source = GLOBAL.with(Global::fetch).ok().and_then(|fetch| to_js_text(&fetch).ok());
        !source.is_some_and(|source| source.includes("[native code]", 0))
    }

    /// In Node, tells the request's observers as its body is taken.
    pub(crate) fn watch_body(&self, request: &mut Request) -> Result<()> {
        match is_node() {
            true => watched_body::watch(request, self.fetch.is_none()),
            false => Ok(()),
        }
    }

    /// Whether [`send_reporting`](Self::send_reporting) can take the request.
    pub(crate) fn can_report(&self, request: &Request, buffer_limit: Option<SizeLimit>) -> bool {
        self.fetch.is_none() && buffer_limit.is_some() && xhr::can_send(request)
    }

    /// Tells the request's observers how the upload goes. The response's body is buffered.
    pub(crate) fn send_reporting(
        &self,
        request: Request,
        buffer_limit: Option<SizeLimit>,
    ) -> impl Future<Output = Result<Response>> {
        xhr::send(request, buffer_limit.unwrap_or(SizeLimit::DEFAULT_RESPONSE))
    }

    /// If the body is a stream, tells the request's observers as it is read.
    pub(crate) fn report_stream(&self, request: &mut Request, spawner: Spawner) -> Result<()> {
        // A caller's `fetch`, such as node-fetch, may take no other kind of stream than it was given.
        if self.fetch.is_some() && !body::is_web_stream(&request.body) {
            return Ok(());
        }
        let Some(mut reader) = ChunkReader::of_stream(&request.body)? else { return Ok(()) };
        let (observers, mut loaded) = (Observers::of(request), 0);
        let chunks = stream::poll_fn(move |context| {
            let Some(chunk) = ready!(reader.poll_next(context))? else { return Poll::Ready(None) };
            loaded += chunk.len();
            observers.tell(Activity::Sending { loaded, total: None })?;
            Poll::Ready(Some(Ok(chunk)))
        });
        request.body = Readable::new(Box::pin(chunks), spawner)?.stream.into();
        Ok(())
    }
}

/// Whether Node's `fetch` has failed because it was not to follow a redirect.
pub(crate) fn is_forbidden_redirect(error: &Error) -> bool {
    let cause = thrown_value(error).and_then(|value| property(value, "cause"));
    cause.and_then(|cause| describe(&cause)).is_some_and(|(_, text)| text == "unexpected redirect")
}

pub(crate) fn mark_redirected(response: &mut Response) {
    disguise_as_redirected(response.head.raw());
}
