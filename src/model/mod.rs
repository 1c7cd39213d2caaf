//! The values that the faces, the pipeline and the hosts all speak of.

mod cancel;
mod error;
#[cfg(any(native_host, feature = "tower"))]
pub(crate) mod feed;
#[cfg(any(native_host, feature = "http"))]
pub(crate) mod header_map;
mod headers;
mod input_limits;
mod limit;
mod media_type;
mod observers;
mod panics;
mod request;
mod response;
mod spawner;
pub(crate) mod trim;
mod type_map;
pub(crate) mod upload_stream;
pub(crate) mod url;

pub(crate) use cancel::{Cancel, Subscription};
pub(crate) use error::StatusCause;
pub use error::{Error, ErrorKind};
pub use headers::Headers;
pub(crate) use headers::is_token;
pub(crate) use input_limits::Allowance;
pub(crate) use limit::{LateLimits, SizeLimit, TimeLimit, milliseconds};
pub(crate) use media_type::{Content, MediaType};
pub(crate) use observers::{Activity, Observers};
pub(crate) use panics::catching_panics;
pub(crate) use request::{OneHop, RequestSummary, check_method};
pub use request::{Request, RequestParts};
pub use response::Response;
pub(crate) use response::{Body, Chunks, UnreadBody};
pub(crate) use spawner::{Background, Spawner};
pub(crate) use type_map::{Extensions, TypeMap};
