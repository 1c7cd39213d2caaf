//! Uploads and downloads that go on after a failure.

mod download;
mod recovery;
mod resume;
mod tus;
mod upload;
mod version;

pub(crate) use resume::Resume;
pub(crate) use tus::cancel_upload;
pub(crate) use upload::{DEFAULT_CHUNK_SIZE, ResumableUpload, UrlHook};
