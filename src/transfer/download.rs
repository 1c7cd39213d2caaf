//! One version of a file, read over as many connections as it takes.

use futures_util::{TryStreamExt, stream};

use super::read_ahead::RestOf;
use super::recovery::Recovery;
use super::version::{Version, asked_start};
use crate::features::progress::DownloadMeter;
use crate::host::Buffer;
use crate::message::Chunks;
use crate::pipeline::Reading;
use crate::sync::Shared;
use crate::{Error, ErrorKind, Next, Request, Response, Result, host};

/// How many bytes are fetched twice and compared, where CORS hides the headers that would show
/// that a range is the right one and unencoded.
pub(super) const OVERLAP: u64 = 256;

const ACCEPT_ENCODING: &str = "Accept-Encoding";

pub(super) struct Download {
    pub(super) request: Request,
    pub(super) next: Next,
    pub(super) recovery: Shared<Recovery>,
    pub(super) meter: Option<Shared<DownloadMeter>>,
}

struct JoinedBody {
    download: Box<Download>,
    version: Option<Box<Version>>,
    chunks: Chunks,
    /// Taken from `chunks` already, and still to be read.
    held: Option<Result<Buffer>>,
    /// In the file, where the body may not have started at 0.
    offset: u64,
    /// The last bytes that were read, up to [`OVERLAP`], of a version that is obscured.
    tail: Vec<u8>,
    /// Whether the server answered a `HEAD` just before the latest request for the rest.
    was_reachable: bool,
}

/// A compressed body could not be continued. A browser lets no page say so.
pub(super) fn ask_for_no_compression(request: &mut Request) -> Result<()> {
    if host::is_browser() || request.headers.get(ACCEPT_ENCODING).is_some() {
        return Ok(());
    }
    request.headers.set(ACCEPT_ENCODING, "identity")
}

impl Download {
    /// Gives the first answer, whose body goes on after a break. Where it cannot, it fails with
    /// that break.
    pub(super) async fn start(self: Box<Self>) -> Result<Response> {
        let mut request = self.request_from(0);
        ask_for_no_compression(&mut request)?;
        let asked = asked_start(&request);
        if asked > Some(0) {
            self.recovery.note_under_way();
        }
        let mut response = self.recovery.send(&request, &self.next).await?;
        let meter = self.meter.clone();
        if response.ok() && response.is_unread() {
            self.recovery.note_under_way();
            let version = Version::of(&response, asked).map(Box::new);
            let offset = version.as_ref().map_or(0, |version| version.first_byte);
            response.pipe(|chunks| {
                let (held, tail, was_reachable) = Default::default();
                // Boxed, since the stream moves it for each chunk.
                let body = Box::new(JoinedBody {
                    download: self,
                    version,
                    chunks,
                    held,
                    offset,
                    tail,
                    was_reachable,
                });
                Box::pin(stream::try_unfold(body, |mut body| async {
                    Ok(body.next().await?.map(|chunk| (chunk, body)))
                }))
            });
        }
        meter.map_or(Ok(()), |meter| meter.follow(&mut response))?;
        Ok(response)
    }

    /// A request whose answer counts for progress from byte `start` of the body.
    fn request_from(&self, start: u64) -> Request {
        let mut request = self.request.clone();
        if let Some(meter) = &self.meter {
            meter.observe(&mut request, start);
        }
        request
    }

    async fn is_reachable(&self) -> bool {
        let mut request = self.request.clone();
        request.method = "HEAD".into();
        request.init.avoid_cache();
        self.next.run(request).await.is_ok_and(|response| response.status() < 500)
    }
}

impl JoinedBody {
    async fn next(&mut self) -> Result<Option<Buffer>> {
        loop {
            let next = match self.held.take() {
                Some(held) => held.map(Some),
                None => self.chunks.try_next().await,
            };
            let error = match next {
                Ok(Some(chunk)) => return self.accept(chunk).map(Some),
                Ok(None) if self.missing().is_none_or(|bytes| bytes == 0) => return Ok(None),
                Ok(None) => self.fault("ended before its last byte"),
                // There is no rest to ask for.
                Err(error) if error.is_connection_fault() && self.missing() == Some(0) => {
                    return Ok(None);
                }
                Err(error) if error.is_connection_fault() => error,
                Err(error) => return Err(error),
            };
            // Closes the old connection before the wait.
            self.chunks = Box::pin(stream::empty());
            self.reconnect(error).await?;
        }
    }

    async fn reconnect(&mut self, mut error: Error) -> Result<()> {
        let recovery = self.download.recovery.clone();
        // A browser fails on a range that it cannot decode just as it does on a broken link. Where the
        // body can start again, that is not waited out.
        let may_blame_range =
            host::is_browser() && self.download.next.call.reader.reading == Reading::Parsed;
        loop {
            let is_range_at_fault = self.was_reachable
                && recovery.is_past_its_retries()
                && error.kind() == ErrorKind::Network;
            if self.version.is_none() || is_range_at_fault || !recovery.survives(&error).await? {
                return Err(error);
            }
            self.was_reachable = may_blame_range
                && recovery.is_past_its_retries()
                && self.download.is_reachable().await;
            error = match self.connect().await {
                Ok(true) => return Ok(()),
                Ok(false) => break,
                Err(error) if recovery.is_transient(&error) => error,
                Err(error) => return Err(error),
            };
        }
        recovery.forgive();
        Err(self.fault("broke off, and the server did not send the rest of the same file"))
    }

    fn accept(&mut self, chunk: Buffer) -> Result<Buffer> {
        self.offset = self.offset.saturating_add(chunk.len());
        let Some(version) = &self.version else { return Ok(chunk) };
        self.download.recovery.reached(self.offset);
        if version.is_obscured {
            self.tail.extend(chunk.split_at(chunk.len().saturating_sub(OVERLAP)).1.to_vec()?);
            self.tail.drain(..self.tail.len().saturating_sub(OVERLAP as usize));
        }
        Ok(chunk)
    }

    /// How many bytes are yet to come, where that is sure.
    fn missing(&self) -> Option<u64> {
        let version = self.version.as_ref().filter(|version| version.is_length_sure)?;
        Some(version.length?.saturating_sub(self.offset))
    }

    /// Asks for the rest. `false` if the answer is anything else.
    async fn connect(&mut self) -> Result<bool> {
        let start = self.offset - self.tail.len() as u64;
        let Some(version) = &mut self.version else { return Ok(false) };
        let mut request = self.download.request_from(start - version.first_byte);
        request.extensions.insert(RestOf { version: version.clone(), start });
        // `If-Range` would need a preflight, and the caller's may name an older version. The answer's
        // own validators are checked instead.
        request.headers.remove("If-Range");
        request.headers.set("Range", &format!("bytes={start}-"))?;
        request.init.avoid_cache();
        let mut response = self.download.next.run(request.clone()).await?;
        if response.status() >= 400 && response.status() != 416 {
            return Err(Error::bad_status(&request.label(), response));
        }
        let Some(length) = version.continued_by(&response, start) else { return Ok(false) };
        version.length = Some(length);
        self.chunks = response.take_chunks();
        self.skip_overlap().await
    }

    /// `false` if the new connection starts with other bytes than the old one ended with.
    async fn skip_overlap(&mut self) -> Result<bool> {
        let mut compared = 0;
        while compared < self.tail.len() {
            let chunk = match self.chunks.try_next().await {
                Ok(Some(chunk)) => chunk,
                Ok(None) => return Ok(false),
                // A break like any other, for the next read to meet.
                Err(error) => {
                    self.held = Some(Err(error));
                    return Ok(true);
                }
            };
            let (repeated, fresh) = chunk.split_at((self.tail.len() - compared) as u64);
            let repeated = repeated.to_vec()?;
            if !self.tail[compared..].starts_with(&repeated) {
                return Ok(false);
            }
            compared += repeated.len();
            if fresh.len() > 0 {
                self.held = Some(Ok(fresh));
            }
        }

        if let Some(version) = &mut self.version {
            version.is_length_sure = true;
        }
        Ok(true)
    }

    fn fault(&self, what: &str) -> Error {
        Error::new(ErrorKind::Network, format!("{} {what}", self.download.request.label()))
    }
}
