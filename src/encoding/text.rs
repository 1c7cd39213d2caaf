//! Bytes to text.

use crate::host::Text;
use crate::{Error, ErrorKind, Response, Result, host};

/// The buffered body, by its byte order mark, or else its declared charset, or else as UTF-8.
pub(crate) fn of(response: &Response) -> Result<Text> {
    response
        .buffer()
        .map_or(Ok("".into()), |bytes| host::decode(bytes, &response.media_type.charset))
}

/// JSON is UTF-8 whatever its label says, by RFC 8259. `subject` starts the sentence.
pub(crate) fn not_utf8(subject: &str) -> Error {
    let message = format!("{subject} is not UTF-8, as JSON must be. `text()` reads it");
    Error::new(ErrorKind::Decode, message)
}
