//! A server's values: those of the crates `bytes` and `http`.

pub(crate) mod body;
mod bytes;
mod head;
mod init;
#[cfg(cookie_jar)]
mod jar;

pub(crate) use head::ResponseHead;
pub(crate) use init::Init;
#[cfg(cookie_jar)]
pub(crate) use jar::Jar;

pub(crate) use self::bytes::Bytes;

pub(crate) type Text = String;

/// Nothing is thrown here.
#[derive(Clone)]
pub(crate) enum Thrown {}

impl Thrown {
    pub(crate) fn text(&self) -> Option<String> {
        match *self {}
    }
}
