//! Uploads and downloads that go on after a failure.

pub(crate) mod bucket;
mod download;
mod md5;
mod read_ahead;
mod recovery;
mod resume;
mod signature;
mod spare_copies;
mod status;
mod trust;
mod tus;
mod upload;
mod version;

pub(crate) use resume::Resume;
pub(crate) use status::StatusHook;
pub use status::UploadStatus;
pub(crate) use trust::UploadOrigins;
#[cfg(all(feature = "js", not(native_host)))]
pub(crate) use trust::Verdicts;
pub(crate) use tus::{TusDeletion, TusUpload, UploadEndpoint, UploadUrl};
pub(crate) use upload::{KeepHook, ResumableUpload};
