//! Uploads and downloads that go on after a failure.

mod cancel_upload;
mod chunk_size;
mod download;
mod read_ahead;
mod recovery;
mod resume;
mod tus;
mod upload;
mod version;

pub(crate) use cancel_upload::CancelUpload;
pub(crate) use resume::Resume;
pub(crate) use upload::{ResumableUpload, UrlHook};
