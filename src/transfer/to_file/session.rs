//! Fills a partial file. Each connection starts from what is on the disk, so a cut and a restart of
//! the program are handled alike.

use futures_util::TryStreamExt;

use super::SaveBody;
use super::validator::StoredValidator;
use crate::features::progress::Meter;
use crate::host::{Buffer, PartialFile};
use crate::message::Chunks;
use crate::pipeline::limit_silence;
use crate::transfer::download::OVERLAP;
use crate::transfer::recovery::Recovery;
use crate::{Error, ErrorKind, Next, Request, Response, Result};

pub(super) struct Session<'a> {
    pub(super) options: &'a SaveBody,
    pub(super) request: Request,
    pub(super) next: Next,
    pub(super) recovery: Recovery,
    pub(super) file: PartialFile,
}

enum Answer {
    Body(Body),
    Refusal(Response),
}

/// An answer whose body belongs at the end of the partial file.
struct Body {
    response: Response,
    /// The length of the partial file.
    offset: u64,
    /// The last bytes of that file, which the body must start with. They show a file that a power cut
    /// has damaged, and leave a range to ask for when the file is whole already.
    overlap: Vec<u8>,
    length: Option<u64>,
    has_validator: bool,
}

impl Session<'_> {
    pub(super) async fn run(self) -> Result<Response> {
        let (mut meter, mut is_first_body, mut is_kept_wrong) = (self.new_meter(), true, false);
        loop {
            let rest = if is_kept_wrong { None } else { self.ask_for_rest().await? };
            let answer = match rest {
                Some(answer) => answer,
                None => {
                    meter = self.new_meter();
                    self.ask_for_whole().await?
                }
            };
            let mut body = match answer {
                Answer::Body(body) => body,
                Answer::Refusal(response) => return Ok(response),
            };
            if body.offset == 0 && !is_first_body {
                self.recovery.start_over();
            }
            is_first_body = false;
            self.recovery.note_under_way();
            is_kept_wrong = match self.save(&mut body, meter.as_ref()).await {
                Ok(true) => return self.finish(body, meter).await,
                Ok(false) => true,
                Err(error) if !error.is_connection_fault() => return Err(error),
                Err(error) if self.recovery.survives(&error).await? => false,
                Err(error) => return Err(error),
            };
        }
    }

    /// `None` if nothing is kept, or the server does not send more of it.
    async fn ask_for_rest(&self) -> Result<Option<Answer>> {
        let kept = self.file.kept(OVERLAP).await?;
        let Some(stored) = StoredValidator::decode(&kept.validator, kept.length) else {
            return Ok(None);
        };
        if stored.was_asked_by(&self.request) {
            self.recovery.note_under_way();
        }
        let (mut request, start) = (self.request.clone(), kept.length.saturating_sub(OVERLAP));
        request.headers.set("Range", &format!("bytes={start}-"))?;
        let response = self.recovery.send(&request, &self.next).await?;
        // A server that refuses the range may still send the whole.
        if !response.ok() && !matches!(response.status(), 400 | 416 | 501) {
            return Ok(Some(Answer::Refusal(response)));
        }
        let length = stored.continued_by(&response, start).filter(|length| *length >= kept.length);
        let (offset, overlap) = (kept.length, kept.tail);
        Ok(length
            .map(|_| Answer::Body(Body { response, offset, overlap, length, has_validator: true })))
    }

    /// What is kept stays until the server has begun to send a file.
    async fn ask_for_whole(&self) -> Result<Answer> {
        let response = self.recovery.send(&self.request, &self.next).await?;
        match response.status() {
            200 | 203 => {}
            206 => return Err(Error::bad_status(&self.request.label(), response)),
            _ => return Ok(Answer::Refusal(response)),
        }
        let validator = StoredValidator::encode(&self.request, &response);
        let (length, has_validator) = (response.declared_length(), validator.is_some());
        self.file.start_over(validator).await?;
        Ok(Answer::Body(Body { response, offset: 0, overlap: Vec::new(), length, has_validator }))
    }

    /// Writes the body to the file's end. `false` if it does not start with its overlap.
    async fn save(&self, body: &mut Body, meter: Option<&Meter>) -> Result<bool> {
        let mut chunks = self.watched(body.response.take_chunks());
        while let Some(chunk) = chunks.try_next().await? {
            let (repeated, fresh) = chunk.split_at(body.overlap.len() as u64);
            if !body.overlap.drain(..repeated.len() as usize).eq(repeated.to_vec()?) {
                return Ok(false);
            }
            body.offset += fresh.len();
            if body.length.is_some_and(|length| body.offset > length) {
                return Err(self.fault(ErrorKind::Decode, "sent more bytes than its file has"));
            }
            self.file.append(fresh).await?;
            if body.has_validator {
                self.recovery.reached(body.offset);
            }
            meter.map_or(Ok(()), |meter| meter.report(body.offset, body.length))?;
        }
        if !body.overlap.is_empty() || body.length.is_some_and(|length| body.offset < length) {
            return Err(self.fault(ErrorKind::Network, "ended before its last byte"));
        }
        Ok(true)
    }

    async fn finish(self, mut body: Body, meter: Option<Meter>) -> Result<Response> {
        self.file.finish().await?;
        meter.map_or(Ok(()), |meter| meter.finish(body.offset))?;
        body.response.set_buffer(Buffer::default());
        Ok(body.response)
    }

    /// The watchdog spares a stream with no length and no validator, which could be a live feed.
    fn watched(&self, chunks: Chunks) -> Chunks {
        match self.options.idle_limit {
            Some(limit) => limit_silence(chunks, limit, self.request.label()),
            None => chunks,
        }
    }

    fn new_meter(&self) -> Option<Meter> {
        self.options.progress.as_ref().map(|progress| Meter::new(&progress.0))
    }

    fn fault(&self, kind: ErrorKind, what: &str) -> Error {
        Error::new(kind, format!("{} {what}", self.request.label()))
    }
}
