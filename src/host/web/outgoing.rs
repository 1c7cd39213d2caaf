//! A request's body as the bytes that go out, for a reader other than `fetch`.

use std::borrow::Cow;

use futures_util::{StreamExt, stream};
use wasm_bindgen::prelude::*;

use super::body;
use super::body::RequestBody;
use super::error::OrThrown;
use super::unread_body::from_raw;
use crate::Result;
use crate::message::Chunks;

pub(crate) struct Outgoing {
    #[cfg(feature = "tower")]
    body: RequestBody,
    /// The platform encodes a response's body as it does a request's.
    encoded: web_sys::Response,
    /// For a request that has none of its own.
    pub(crate) content_type: Option<Cow<'static, str>>,
}

impl Outgoing {
    /// `None` if there is no body. Nothing is read yet.
    pub(crate) fn of(body: &RequestBody) -> Result<Option<Self>> {
        if !body::is_present(body) {
            return Ok(None);
        }
        // The constructor takes any body, though web-sys has one binding for each type.
        let encoded =
            web_sys::Response::new_with_opt_blob(Some(body.unchecked_ref())).or_usage()?;
        let content_type = encoded.headers().get("content-type").or_usage()?.map(Cow::from);
        Ok(Some(Self {
            #[cfg(feature = "tower")]
            body: body.clone(),
            encoded,
            content_type,
        }))
    }

    /// If it is one piece that is in memory.
    #[cfg(feature = "tower")]
    pub(crate) fn at_hand(&self) -> Option<bytes::Bytes> {
        body::to_bytes(&self.body).map(Into::into)
    }

    /// `None` for a stream, and for a form, whose framing only the platform knows.
    #[cfg(feature = "tower")]
    pub(crate) async fn length(&self) -> Result<Option<u64>> {
        Ok(body::size(&self.body).filter(|_| !body::is_multipart(&self.body)))
    }

    /// Until they are asked for, dropping them leaves the body as it is.
    pub(crate) fn into_chunks(self) -> Chunks {
        let open = |encoded: web_sys::Response| {
            from_raw(200, encoded.unchecked_into(), None).take_chunks()
        };
        Box::pin(stream::iter([self.encoded]).flat_map(open))
    }
}
