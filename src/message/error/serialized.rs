//! The serde form of an error, so that a `Result` can be the value of a Leptos `Resource`.
//!
//! Version 1 is the tuple `(kind, message, status)`, and is still written for an error without a
//! public body. Version 2 adds the body as a fourth item, one character for each byte. A compact format
//! does not record a tuple's length, so there the kind ends in [`BODY_MARK`] to announce it.

use std::fmt;

use serde::de::{Error as _, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::Error;
use super::kind::ErrorKind;
use crate::message::text::{byte_string, bytes_of};

const BODY_MARK: &str = "+body";

/// The kind, message and status, and the body if that [is public](Error::with_public_body).
impl Serialize for Error {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (kind, message, status) = self.summary();
        let Some(body) = &self.0.public_body else {
            return (kind, message, status).serialize(serializer);
        };
        let mark = if serializer.is_human_readable() { "" } else { BODY_MARK };
        (format!("{kind}{mark}"), message, status, byte_string(body)).serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Error {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let is_readable = deserializer.is_human_readable();
        deserializer.deserialize_tuple(4, ErrorVisitor { is_readable })
    }
}

struct ErrorVisitor {
    is_readable: bool,
}

impl<'de> Visitor<'de> for ErrorVisitor {
    type Value = Error;

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("an error's kind, message and status")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<Error, A::Error> {
        let missing = |index| A::Error::invalid_length(index, &self);
        let marked: String = items.next_element()?.ok_or_else(|| missing(0))?;
        let message: String = items.next_element()?.ok_or_else(|| missing(1))?;
        let status = items.next_element()?.ok_or_else(|| missing(2))?;
        let name = marked.trim_end_matches(BODY_MARK);
        let may_have_body = self.is_readable || name != marked;
        let body: Option<String> = if may_have_body { items.next_element()? } else { None };

        use ErrorKind::*;
        let kinds = [Status, Network, Timeout, Abort, Decode, Validation, Limit, Usage, Callback];
        let kind = kinds.into_iter().find(|kind| kind.as_str() == name);
        let kind = kind.ok_or_else(|| A::Error::custom("unknown error kind"))?;
        let not_bytes = || A::Error::custom("an error's body is not bytes");
        let body = body.map(|text| bytes_of(&text).ok_or_else(not_bytes)).transpose()?;
        Ok(Error::new(kind, message)
            .edit(|error| (error.status, error.public_body) = (status, body)))
    }
}
