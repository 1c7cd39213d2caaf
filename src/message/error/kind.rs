//! The kinds of failure.

/// Where a failure came from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The server answered with a status that does not count as success.
    Status,
    /// No answer came, or its body broke off.
    Network,
    /// An attempt or the whole call ran out of time.
    Timeout,
    /// The caller aborted.
    Abort,
    /// The body is not what was asked for.
    Decode,
    /// The body was parsed, and then refused.
    Validation,
    /// A body, event or line is larger than allowed.
    Limit,
    /// The request cannot be sent as described.
    Usage,
    /// A hook or middleware failed.
    Callback,
}

impl ErrorKind {
    /// The kind in lower case, as JavaScript callers see it.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Status => "status",
            Self::Network => "network",
            Self::Timeout => "timeout",
            Self::Abort => "abort",
            Self::Decode => "decode",
            Self::Validation => "validation",
            Self::Limit => "limit",
            Self::Usage => "usage",
            Self::Callback => "callback",
        }
    }
}
