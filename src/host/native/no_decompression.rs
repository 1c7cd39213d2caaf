//! Stands in for decompression under `native-base`, which leaves that to the app.

use reqwest::header::{HeaderMap, HeaderValue};

use crate::message::Chunks;

pub(super) const OFFER: Option<HeaderValue> = None;

pub(super) enum Codings {}

impl Codings {
    pub(super) fn take_from(_: &mut HeaderMap) -> Option<Self> {
        None
    }

    pub(super) fn undo(self, _: Chunks, _label: &str) -> Chunks {
        match self {}
    }
}
