//! Uploads and downloads that go on after a failure.

mod cancel_upload;
mod chunk_size;
mod download;
mod read_ahead;
mod recovery;
mod resume;
mod session;
mod trust;
mod tus;
mod upload;
mod version;

pub(crate) use cancel_upload::{CancelUpload, UploadEndpoint};
pub(crate) use resume::Resume;
pub(crate) use trust::UploadOrigins;
#[cfg(all(feature = "js", not(native_host)))]
pub(crate) use trust::Verdicts;
pub(crate) use upload::{ResumableUpload, UrlHook};
