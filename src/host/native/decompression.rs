//! Undoes `Content-Encoding`, as a browser does.
//!
//! reqwest's own decoders are not used. They know one coding in one spelling, and they remove
//! `Content-Length` even from the answer to a `HEAD`.

use std::io;

use async_compression::tokio::bufread::{BrotliDecoder, DeflateDecoder, GzipDecoder, ZlibDecoder};
use futures_util::{Stream, TryStreamExt, stream};
use reqwest::header::{CONTENT_ENCODING, CONTENT_LENGTH, HeaderMap, HeaderValue};
use tokio::io::{AsyncBufRead, AsyncBufReadExt, AsyncReadExt};
use tokio_util::io::StreamReader;

use super::buffer::Buffer;
use crate::message::Chunks;
use crate::{Error, ErrorKind};

/// For `Accept-Encoding`.
pub(super) const OFFER: Option<HeaderValue> = Some(HeaderValue::from_static("gzip, deflate, br"));

/// Each one holds a window of up to 16 MiB.
const MAX_CODINGS: usize = 5;
/// The most that is decoded before a size limit or a timer gets its turn.
const PIECE_SIZE: usize = 32 * 1024;

/// The codings of one body, in the order in which they were applied.
pub(super) struct Codings(Vec<Coding>);

impl Codings {
    /// Removes the headers that will not hold for the decoded body, so that both can be passed on.
    /// `None` if there is nothing to undo.
    pub(super) fn take_from(headers: &mut HeaderMap) -> Option<Self> {
        let mut codings = Vec::new();
        for line in headers.get_all(CONTENT_ENCODING) {
            for name in line.to_str().ok()?.split(',').map(str::trim_ascii) {
                if !name.is_empty() && !name.eq_ignore_ascii_case("identity") {
                    // With one unknown coding, the Fetch standard leaves the whole body alone.
                    codings.push(Coding::named(name)?);
                }
            }
        }
        (!codings.is_empty()).then(|| {
            headers.remove(CONTENT_ENCODING);
            headers.remove(CONTENT_LENGTH);
            Self(codings)
        })
    }

    /// `label` names the request.
    pub(super) fn undo(self, chunks: Chunks, label: &str) -> Chunks {
        if self.0.len() > MAX_CODINGS {
            let message = format!("{label} got a body with more than {MAX_CODINGS} codings");
            return Box::pin(stream::iter([Err(Error::new(ErrorKind::Network, message))]));
        }
        self.0.iter().rfold(chunks, |chunks, coding| coding.undo(chunks, label))
    }
}

#[derive(Clone, Copy)]
enum Coding {
    Brotli,
    Deflate,
    Gzip,
}

impl Coding {
    fn named(name: &str) -> Option<Self> {
        match &*name.to_ascii_lowercase() {
            "br" => Some(Self::Brotli),
            "deflate" => Some(Self::Deflate),
            "gzip" | "x-gzip" => Some(Self::Gzip),
            _ => None,
        }
    }

    fn name(self) -> &'static str {
        match self {
            Self::Brotli => "br",
            Self::Deflate => "deflate",
            Self::Gzip => "gzip",
        }
    }

    fn undo(self, chunks: Chunks, label: &str) -> Chunks {
        let mut input = StreamReader::new(chunks.map_ok(|chunk| chunk.0).map_err(io::Error::other));
        let pieces = stream::once(async move {
            // An empty body has nothing to decode.
            let first_byte = input.fill_buf().await?.first().copied();
            let decoder = first_byte.map(|byte| Decoder::new(self, byte, input));
            io::Result::Ok(stream::iter(decoder.map(|decoder| io::Result::Ok(decoder.pieces()))))
        });
        let label = label.to_owned();
        Box::pin(pieces.try_flatten().try_flatten().map_err(move |error| self.blame(error, &label)))
    }

    /// An error of the input, such as a broken connection, comes back as it was.
    fn blame(self, error: io::Error, label: &str) -> Error {
        error.downcast().unwrap_or_else(|error| {
            let message = format!("{label} got an invalid or incomplete {} body", self.name());
            Error::new(ErrorKind::Network, message).with_source(error)
        })
    }
}

enum Decoder<R> {
    Brotli(BrotliDecoder<R>),
    Gzip(GzipDecoder<R>),
    RawDeflate(DeflateDecoder<R>),
    Zlib(ZlibDecoder<R>),
}

impl<R: AsyncBufRead + Unpin> Decoder<R> {
    fn new(coding: Coding, first_byte: u8, input: R) -> Self {
        match coding {
            Coding::Brotli => Self::Brotli(BrotliDecoder::new(input)),
            // `deflate` means zlib, which starts with its method, 8. Some servers leave that wrapper out.
            Coding::Deflate if first_byte & 0x0F == 8 => Self::Zlib(ZlibDecoder::new(input)),
            Coding::Deflate => Self::RawDeflate(DeflateDecoder::new(input)),
            Coding::Gzip => {
                let mut decoder = GzipDecoder::new(input);
                decoder.multiple_members(true);
                Self::Gzip(decoder)
            }
        }
    }

    fn pieces(self) -> impl Stream<Item = io::Result<Buffer>> {
        stream::try_unfold((self, vec![0; PIECE_SIZE]), |(mut this, mut buffer)| async move {
            // Codings within codings can keep the thread busy for hours without a byte of output.
            tokio::task::yield_now().await;
            let length = this.read(&mut buffer).await?;
            if length > 0 {
                // A copy, so that a small piece does not hold on to a whole buffer.
                return Ok(Some((buffer[..length].to_vec().into(), (this, buffer))));
            }
            // Reading on also notices a late break, and frees the connection for another request.
            match this.input().fill_buf().await? {
                [] => Ok(None),
                _ => Err(io::Error::other("more bytes follow the end of the compressed data")),
            }
        })
    }

    async fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        match self {
            Self::Brotli(decoder) => decoder.read(buffer).await,
            Self::Gzip(decoder) => decoder.read(buffer).await,
            Self::RawDeflate(decoder) => decoder.read(buffer).await,
            Self::Zlib(decoder) => decoder.read(buffer).await,
        }
    }

    fn input(&mut self) -> &mut R {
        match self {
            Self::Brotli(decoder) => decoder.get_mut(),
            Self::Gzip(decoder) => decoder.get_mut(),
            Self::RawDeflate(decoder) => decoder.get_mut(),
            Self::Zlib(decoder) => decoder.get_mut(),
        }
    }
}
