//! The values that the faces, the pipeline and the hosts all speak of.

mod activity;
mod cancel;
mod error;
#[cfg(any(native_host, feature = "http"))]
pub(crate) mod header_map;
mod headers;
mod limit;
mod media_type;
mod request;
mod response;
mod spawner;
pub(crate) mod url;

pub(crate) use activity::{Activity, Watcher, Watchers};
pub(crate) use cancel::Cancel;
pub use error::{Error, ErrorKind};
pub use headers::Headers;
pub(crate) use headers::{byte_string, is_token};
pub(crate) use limit::{SizeLimit, TimeLimit, milliseconds};
pub(crate) use media_type::{Content, MediaType};
pub use request::{Request, RequestParts};
pub(crate) use request::{RequestSummary, check_method};
pub use response::Response;
pub(crate) use response::{Body, Chunks, Remark};
pub(crate) use spawner::{Background, Spawner};
