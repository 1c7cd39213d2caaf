//! Resumable uploads for Rust callers.

use std::future::ready;

use web_sys::Blob;

use super::builder::Builder;
use super::local::Local;
use super::{FarFetch, Part, RequestBuilder};
use crate::sync::{Lock, Shared};
use crate::transfer::{CancelUpload, ResumableUpload, UploadEndpoint, UploadOrigins, UrlHook};
use crate::{Result, Shareable};

/// A file for [`FarFetch::upload`], and how it is sent.
#[derive(Clone)]
#[must_use]
pub struct Upload {
    file: Part,
    metadata: Vec<(String, String)>,
    chunk_size: Option<u64>,
    url: Option<String>,
    on_url: Local<Option<UrlHook>>,
}

impl Upload {
    fn new(file: Part) -> Self {
        let (metadata, on_url) = (Vec::new(), Local::default());
        Self { file, metadata, chunk_size: None, url: None, on_url }
    }

    /// A `Blob` or a `File`, whose name and type become the metadata `filename` and `filetype`.
    pub fn blob(blob: &impl AsRef<Blob>) -> Self {
        Self::new(Part::blob(blob))
    }

    /// Bytes.
    pub fn bytes(bytes: impl Into<Vec<u8>>) -> Self {
        Self::new(Part::bytes(bytes))
    }

    /// A file on disk, which is read one chunk at a time. Its name becomes the metadata `filename`.
    #[cfg(native_host)]
    pub fn path(path: impl Into<std::path::PathBuf>) -> Self {
        Self::new(Part::path(path.into()))
    }

    /// Tells the server something about the file. The value may be any text.
    pub fn metadata(mut self, key: impl Into<String>, value: impl Into<String>) -> Self {
        let key = key.into();
        self.metadata.retain(|(other, _)| *other != key);
        self.metadata.push((key, value.into()));
        self
    }

    /// The bytes in one request. By default 8 MiB, and fewer on a link that keeps cutting them.
    pub fn chunk_size(mut self, bytes: u64) -> Self {
        self.chunk_size = Some(bytes);
        self
    }

    /// Continues that upload. One of another length is refused, and one that is gone starts anew.
    pub fn upload_url(mut self, url: impl Into<String>) -> Self {
        self.url = Some(url.into());
        self
    }

    /// Gets the address of each upload that is created. Keep it to go on after a restart.
    pub fn on_upload_url(mut self, hook: impl Fn(&str) + Shareable + 'static) -> Self {
        self.on_url = Local::new(Some(Shared::new(move |url| {
            hook(&url);
            Box::pin(ready(Ok(())))
        })));
        self
    }

    fn to_feature(&self) -> Result<ResumableUpload> {
        Ok(ResumableUpload {
            file: self.file.to_file()?,
            metadata: self.metadata.clone(),
            chunk_size: self.chunk_size.map(|bytes| (bytes, "chunk_size")),
            url: self.url.clone().map(|url| (url, "upload_url")),
            on_url: self.on_url.get()?.clone(),
        })
    }
}

impl From<&Blob> for Upload {
    fn from(blob: &Blob) -> Self {
        Self::blob(blob)
    }
}

impl From<&web_sys::File> for Upload {
    fn from(file: &web_sys::File) -> Self {
        Self::blob(file)
    }
}

impl From<Vec<u8>> for Upload {
    fn from(bytes: Vec<u8>) -> Self {
        Self::bytes(bytes)
    }
}

impl FarFetch {
    /// Starts a resumable upload by tus 1.0. It recovers from failures with the delays and the count
    /// of `retry`, or else the default ones. Dropping the future pauses it.
    ///
    /// The response has the [`upload_url`](crate::Response::upload_url).
    ///
    /// ```
    /// # async fn example(api: far_fetch::FarFetch, video: web_sys::File) -> far_fetch::Result<()> {
    /// let upload = far_fetch::Upload::blob(&video)
    ///     .metadata("album", "Holiday")
    ///     .on_upload_url(|url| println!("Keep {url} to go on later"));
    /// api.upload("/files", upload).on_upload_progress(|progress| println!("{progress:?}")).await?;
    /// # Ok(()) }
    /// ```
    pub fn upload(&self, endpoint: impl AsRef<str>, upload: impl Into<Upload>) -> RequestBuilder {
        let upload = upload.into();
        self.post(endpoint)
            .step(move |settings| upload.to_feature().map(|upload| settings.set(upload)))
            .knowing_upload_origins()
    }

    /// Starts the deletion of a resumable upload. One that is gone already counts as deleted.
    pub fn cancel_upload(&self, upload_url: impl AsRef<str>) -> RequestBuilder {
        self.delete(upload_url).feature(Some(CancelUpload)).knowing_upload_origins()
    }
}

impl RequestBuilder {
    /// For [`cancel_upload`](FarFetch::cancel_upload) of an address that was stored: the endpoint
    /// that the upload was sent to. The deletion then has the same headers as the upload had.
    ///
    /// ```
    /// # async fn example(api: far_fetch::FarFetch, stored_url: &str) -> far_fetch::Result<()> {
    /// api.cancel_upload(stored_url).endpoint("https://uploads.example.com/files").await?;
    /// # Ok(()) }
    /// ```
    pub fn endpoint(self, endpoint: impl Into<String>) -> Self {
        self.feature(Some(UploadEndpoint(endpoint.into())))
    }

    fn knowing_upload_origins(self) -> Self {
        self.edit(|layer| {
            layer.steps.push(Shared::new(|settings, client| {
                let verdicts = client.state.store.get::<Lock<Vec<(String, bool)>>>();
                settings.set(UploadOrigins(verdicts));
                Ok(())
            }));
        })
    }
}
