//! One version of a file, read over as many connections as it takes.

use std::time::Duration;

use futures_util::{TryStreamExt, stream};

use super::recovery::Recovery;
use super::version::Version;
use crate::host::{self, Bytes};
use crate::model::{Chunks, TimeLimit};
use crate::sync::Shared;
use crate::{Error, ErrorKind, Next, Request, Response, Result};

/// How many bytes are fetched twice and compared, where CORS hides the headers that would show
/// that a range is the right one and unencoded.
const OVERLAP: u64 = 256;

pub(super) struct Download {
    pub(super) request: Request,
    pub(super) next: Next,
    pub(super) recovery: Shared<Recovery>,
    /// For the body of each connection.
    pub(super) timeout: Option<TimeLimit>,
}

struct Reading {
    download: Download,
    version: Option<Version>,
    chunks: Chunks,
    connected_at: Duration,
    offset: u64,
    /// The last bytes that were read, up to [`OVERLAP`], of a version that is obscured.
    tail: Vec<u8>,
}

impl Download {
    /// Makes the body of `response` go on after a break. Where it cannot, it fails with that break.
    pub(super) fn attach(self, response: &mut Response) {
        let has_own_range = self.request.headers.get("Range").is_some();
        let version = Version::of(response).filter(|_| !has_own_range);
        response.pipe(|chunks| {
            let connected_at = host::now();
            let reading = Reading {
                download: self,
                version,
                chunks,
                connected_at,
                offset: 0,
                tail: Vec::new(),
            };
            Box::pin(stream::try_unfold(reading, |mut reading| async {
                Ok(reading.next().await?.map(|chunk| (chunk, reading)))
            }))
        });
    }
}

impl Reading {
    async fn next(&mut self) -> Result<Option<Bytes>> {
        loop {
            let error = match self.read().await {
                Ok(Some(chunk)) => return self.accept(chunk).map(Some),
                Ok(None) if !self.is_surely_short() => return Ok(None),
                Ok(None) => self.fault("ended before its last byte"),
                Err(error) if error.is_connection_fault() => error,
                Err(error) => return Err(error),
            };
            // Closes the old connection before the wait.
            self.chunks = Box::pin(stream::empty());
            if self.version.is_none() || !self.download.recovery.survives(&error).await? {
                return Err(error);
            }
            if !self.connect().await? {
                self.download.recovery.forgive();
                return Err(
                    self.fault("broke off, and the server did not send the rest of the same file")
                );
            }
        }
    }

    async fn read(&mut self) -> Result<Option<Bytes>> {
        let Some(limit) = self.download.timeout else { return self.chunks.try_next().await };
        let spent = host::now().saturating_sub(self.connected_at);
        let rest = TimeLimit { duration: limit.duration.saturating_sub(spent), ..limit };
        let chunk = rest.allow(self.chunks.try_next()).await;
        chunk.ok_or_else(|| limit.exceeded_by(&self.download.request.label()))?
    }

    fn accept(&mut self, chunk: Bytes) -> Result<Bytes> {
        self.offset += chunk.len();
        let Some(version) = &self.version else { return Ok(chunk) };
        self.download.recovery.reached(self.offset);
        if version.is_obscured {
            self.tail.extend(chunk.split_at(chunk.len().saturating_sub(OVERLAP)).1.to_vec()?);
            self.tail.drain(..self.tail.len().saturating_sub(OVERLAP as usize));
        }
        Ok(chunk)
    }

    fn is_surely_short(&self) -> bool {
        let known = self.version.as_ref().filter(|version| version.is_length_sure);
        known.and_then(|version| version.length).is_some_and(|length| self.offset < length)
    }

    /// Asks for the rest. `false` if the answer is anything else.
    async fn connect(&mut self) -> Result<bool> {
        let start = self.offset - self.tail.len() as u64;
        let mut request = self.download.request.clone();
        // `If-Range` would need a preflight. The answer's own validators are checked instead.
        request.headers.set("Range", &format!("bytes={start}-"))?;
        request.init.avoid_cache();
        let mut response = self.download.recovery.send(&request, &self.download.next).await?;
        if response.status() >= 400 && response.status() != 416 {
            return Err(Error::bad_status(&request.label(), response));
        }
        let Some(version) = &mut self.version else { return Ok(false) };
        let Some(length) = version.continued_by(&response, start) else { return Ok(false) };
        (version.length, version.is_length_sure) = (Some(length), true);
        (self.chunks, self.connected_at) = (response.take_chunks(), host::now());
        self.skip_overlap().await
    }

    /// Whether the new connection starts with the bytes that the old one ended with.
    async fn skip_overlap(&mut self) -> Result<bool> {
        let mut compared = 0;
        while compared < self.tail.len() {
            // A browser cannot decode a range of a compressed file, and fails at once.
            let Ok(Some(chunk)) = self.read().await else { return Ok(false) };
            let (repeated, fresh) = chunk.split_at((self.tail.len() - compared) as u64);
            let repeated = repeated.to_vec()?;
            if !self.tail[compared..].starts_with(&repeated) {
                return Ok(false);
            }
            compared += repeated.len();
            if fresh.len() > 0 {
                let rest = std::mem::replace(&mut self.chunks, Box::pin(stream::empty()));
                self.chunks = Box::pin(stream::StreamExt::chain(stream::iter([Ok(fresh)]), rest));
            }
        }
        Ok(true)
    }

    fn fault(&self, what: &str) -> Error {
        Error::new(ErrorKind::Network, format!("{} {what}", self.download.request.label()))
    }
}
