//! A credential as one call finds it, and whether two of them are the same user's.

use crate::message::text::split_at_any;
use crate::sync::hook;
use crate::{BoxFuture, Error, Result, host};

#[derive(Clone)]
pub(crate) struct Token {
    /// The header's whole value. An empty one is not sent.
    pub(crate) header: String,
    /// Changes when the app gives the client a credential anew, where a face can see that.
    pub(crate) sign_in: u32,
}

pub(crate) type TokenSource = hook!(Fn() -> BoxFuture<'static, Result<Token>>);

impl Token {
    pub(crate) fn new(header: String) -> Self {
        Self { header, sign_in: 0 }
    }

    /// Whether both name the same user. `None` unless both are JWTs that name one.
    pub(super) fn has_subject_of(&self, other: &Self) -> Option<bool> {
        Some(self.subject()? == other.subject()?)
    }

    fn subject(&self) -> Option<String> {
        let (_, rest) = self.header.split_once('.')?;
        host::claim(split_at_any(rest, b".").0, "sub")
    }
}

/// Without a token it is empty.
pub(crate) fn token_header(scheme: &str, token: &str) -> String {
    match token.trim_ascii() {
        "" => String::new(),
        token => format!("{scheme} {token}"),
    }
}

pub(crate) fn basic_header(username: &str, password: &str) -> Result<String> {
    if username.contains(':') {
        return Err(Error::invalid("auth.basic.username", "free of colons"));
    }
    Ok(format!("Basic {}", host::base64(format!("{username}:{password}").as_bytes())?))
}
