//! A request's body: bytes, files on disk and streams, alone or in a form.

use std::ops::Range;
use std::path::PathBuf;
use std::sync::{Arc, OnceLock};
use std::time::SystemTime;

use bytes::Bytes;
use wasm_bindgen::JsValue;

use super::browser_values::needs_browser;
use crate::message::OneShot;
use crate::pipeline::Spawner;
use crate::{Response, Result};

/// A request's body. See [`Request::body_bytes`](crate::Request::body_bytes).
#[derive(Clone)]
pub struct RequestBody(pub(crate) BodyKind);

#[derive(Clone)]
pub(crate) enum BodyKind {
    None,
    /// With the type that a browser gives it if the request has none.
    Plain(Segment, Option<&'static str>),
    Multipart(Vec<FormField>),
}

#[derive(Clone)]
pub(crate) struct FormField {
    pub(crate) name: String,
    pub(crate) content: Segment,
    /// The name and the type of a file.
    pub(crate) file: Option<(String, String)>,
}

#[derive(Clone)]
pub(crate) enum Segment {
    Memory(Bytes),
    /// A range of the file, or else all of it.
    Disk(Arc<DiskFile>, Option<Range<u64>>),
    Stream(OneShot),
}

/// A file for the length of one call, whose attempts must all send the same version.
pub(crate) struct DiskFile {
    pub(crate) path: PathBuf,
    /// Its length and the time of its last change, when the call first looked.
    pub(crate) measured: OnceLock<(u64, Option<SystemTime>)>,
}

impl Segment {
    pub(crate) fn size(&self) -> Option<u64> {
        match self {
            Self::Memory(bytes) => Some(bytes.len() as u64),
            Self::Disk(_, Some(range)) => Some(range.end - range.start),
            Self::Disk(file, None) => Some(file.path.metadata().ok()?.len()),
            Self::Stream(stream) => stream.length,
        }
    }
}

pub(crate) fn none() -> RequestBody {
    RequestBody(BodyKind::None)
}

pub(crate) fn from_text(text: String) -> RequestBody {
    RequestBody(BodyKind::Plain(Segment::Memory(text.into()), Some("text/plain;charset=UTF-8")))
}

pub(crate) fn from_bytes(bytes: Bytes) -> RequestBody {
    from_source(Segment::Memory(bytes))
}

pub(crate) fn from_js(_: &JsValue) -> Result<RequestBody> {
    Err(needs_browser("`body`"))
}

pub(crate) fn from_source(source: Segment) -> RequestBody {
    RequestBody(BodyKind::Plain(source, None))
}

pub(crate) fn to_bytes(body: &RequestBody) -> Option<Vec<u8>> {
    match &body.0 {
        BodyKind::Plain(Segment::Memory(bytes), _) => Some(bytes.to_vec()),
        _ => None,
    }
}

pub(crate) fn is_present(body: &RequestBody) -> bool {
    !matches!(body.0, BodyKind::None)
}

pub(crate) fn is_multipart(body: &RequestBody) -> bool {
    matches!(body.0, BodyKind::Multipart(_))
}

/// Text and bytes have none, and the type of a form is in its request's headers.
pub(crate) fn own_type(_: &RequestBody) -> Option<String> {
    None
}

/// That is, files whose failure would pass for one of the network. This host reads its own.
pub(crate) fn may_hold_files(_: &RequestBody) -> bool {
    false
}

pub(crate) fn is_one_shot(body: &RequestBody) -> bool {
    sources(body).any(|source| matches!(source, Segment::Stream(_)))
}

/// Less any multipart framing.
pub(crate) fn size(body: &RequestBody) -> Option<u64> {
    sources(body).try_fold(0_u64, |sum, source| sum.checked_add(source.size()?))
}

fn sources(body: &RequestBody) -> impl Iterator<Item = &Segment> {
    let (only, fields) = match &body.0 {
        BodyKind::None => (None, &[][..]),
        BodyKind::Plain(source, _) => (Some(source), &[][..]),
        BodyKind::Multipart(fields) => (None, &fields[..]),
    };
    only.into_iter().chain(fields.iter().map(|field| &field.content))
}

pub(crate) fn stream_body(source: OneShot, _: Spawner) -> Result<(RequestBody, StreamWatch)> {
    Ok((from_source(Segment::Stream(source)), StreamWatch))
}

/// This host reads a stream by itself, so there is nothing to watch.
pub(crate) struct StreamWatch;

impl StreamWatch {
    pub(crate) async fn over(
        &self,
        _label: String,
        sending: impl Future<Output = Result<Response>>,
    ) -> Result<Response> {
        sending.await
    }
}
