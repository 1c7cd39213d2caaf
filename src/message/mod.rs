//! Requests, responses and errors. Their bodies and heads are held in the types of the host.

pub(crate) mod body_stream;
mod error;
mod extensions;
#[cfg(any(native_host, feature = "http"))]
pub(crate) mod header_map;
mod headers;
mod limits;
mod media_type;
mod request;
mod response;
pub(crate) mod text;
pub(crate) mod url;

pub(crate) use body_stream::{BoxError, OneShot};
pub use error::{Error, ErrorKind};
pub(crate) use extensions::{Extensions, TypeMap};
pub use headers::Headers;
pub(crate) use headers::is_token;
pub(crate) use limits::{InputLimit, LateLimits, SizeLimit, TimeLimit, milliseconds};
pub(crate) use media_type::{MediaKind, MediaType};
pub(crate) use request::{OneHop, RequestSummary, check_method};
pub use request::{Request, RequestParts};
pub use response::Response;
pub(crate) use response::{Chunks, ResponseBody, StatusCause};
