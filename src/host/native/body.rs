//! A request's body: bytes, files on disk and streams, alone or in a form.

use std::ops::Range;
use std::path::PathBuf;
use std::sync::{Arc, OnceLock};
use std::time::SystemTime;

use bytes::Bytes;
use wasm_bindgen::JsValue;

use super::body;
use super::browser_values::needs_browser;
use crate::message::OneShot;
use crate::pipeline::Spawner;
use crate::{Response, Result};

/// A request's body. See [`Request::body_bytes`](crate::Request::body_bytes).
#[derive(Clone)]
pub struct Body(pub(crate) Content);

#[derive(Clone)]
pub(crate) enum Content {
    None,
    /// With the type that a browser gives it if the request has none.
    Plain(Source, Option<&'static str>),
    Multipart(Vec<Field>),
}

#[derive(Clone)]
pub(crate) struct Field {
    pub(crate) name: String,
    pub(crate) content: Source,
    /// The name and the type of a file.
    pub(crate) file: Option<(String, String)>,
}

#[derive(Clone)]
pub(crate) enum Source {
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

impl Source {
    pub(crate) fn size(&self) -> Option<u64> {
        match self {
            Self::Memory(bytes) => Some(bytes.len() as u64),
            Self::Disk(_, Some(range)) => Some(range.end - range.start),
            Self::Disk(file, None) => Some(file.path.metadata().ok()?.len()),
            Self::Stream(stream) => stream.length,
        }
    }
}

pub(crate) fn none() -> Body {
    Body(Content::None)
}

pub(crate) fn from_text(text: String) -> Body {
    Body(Content::Plain(Source::Memory(text.into()), Some("text/plain;charset=UTF-8")))
}

pub(crate) fn from_bytes(bytes: Bytes) -> Body {
    from_source(Source::Memory(bytes))
}

pub(crate) fn from_js(_: &JsValue) -> Result<Body> {
    Err(needs_browser("`body`"))
}

pub(crate) fn from_source(source: Source) -> Body {
    Body(Content::Plain(source, None))
}

pub(crate) fn to_bytes(body: &Body) -> Option<Vec<u8>> {
    match &body.0 {
        Content::Plain(Source::Memory(bytes), _) => Some(bytes.to_vec()),
        _ => None,
    }
}

pub(crate) fn is_present(body: &Body) -> bool {
    !matches!(body.0, Content::None)
}

pub(crate) fn is_multipart(body: &Body) -> bool {
    matches!(body.0, Content::Multipart(_))
}

/// Text and bytes have none, and the type of a form is in its request's headers.
pub(crate) fn own_type(_: &Body) -> Option<String> {
    None
}

/// That is, files whose failure would pass for one of the network. This host reads its own.
pub(crate) fn may_hold_files(_: &Body) -> bool {
    false
}

pub(crate) fn is_one_shot(body: &Body) -> bool {
    sources(body).any(|source| matches!(source, Source::Stream(_)))
}

/// Less any multipart framing.
pub(crate) fn size(body: &Body) -> Option<u64> {
    sources(body).try_fold(0_u64, |sum, source| sum.checked_add(source.size()?))
}

fn sources(body: &Body) -> impl Iterator<Item = &Source> {
    let (only, fields) = match &body.0 {
        Content::None => (None, &[][..]),
        Content::Plain(source, _) => (Some(source), &[][..]),
        Content::Multipart(fields) => (None, &fields[..]),
    };
    only.into_iter().chain(fields.iter().map(|field| &field.content))
}

pub(crate) fn stream_body(source: OneShot, _: Spawner) -> Result<(Body, StreamWatch)> {
    Ok((body::from_source(Source::Stream(source)), StreamWatch))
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
