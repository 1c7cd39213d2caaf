//! A request's body, which is always in memory and can be sent again.

use bytes::Bytes;

/// A request's body. See [`Request::body_bytes`](crate::Request::body_bytes).
#[derive(Clone)]
pub struct Body(pub(crate) Content);

#[derive(Clone)]
pub(crate) enum Content {
    None,
    /// With the type that a browser gives it if the request has none.
    Plain(Bytes, Option<&'static str>),
    Multipart(Vec<Field>),
}

#[derive(Clone)]
pub(crate) struct Field {
    pub(crate) name: String,
    pub(crate) content: Bytes,
    /// The name and the type of a file.
    pub(crate) file: Option<(String, String)>,
}

pub(crate) fn none() -> Body {
    Body(Content::None)
}

pub(crate) fn from_text(text: String) -> Body {
    Body(Content::Plain(text.into(), Some("text/plain;charset=UTF-8")))
}

pub(crate) fn from_bytes(bytes: Vec<u8>) -> Body {
    Body(Content::Plain(bytes.into(), None))
}

pub(crate) fn to_bytes(body: &Body) -> Option<Vec<u8>> {
    match &body.0 {
        Content::Plain(bytes, _) => Some(bytes.to_vec()),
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

/// That is, files that are read only as it is sent.
pub(crate) fn may_hold_files(_: &Body) -> bool {
    false
}

pub(crate) fn is_one_shot(_: &Body) -> bool {
    false
}

/// Less any multipart framing.
pub(crate) fn size(body: &Body) -> Option<u64> {
    Some(match &body.0 {
        Content::None => 0,
        Content::Plain(bytes, _) => bytes.len() as u64,
        Content::Multipart(fields) => fields.iter().map(|field| field.content.len() as u64).sum(),
    })
}
