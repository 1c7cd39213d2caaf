//! Resumable uploads for Rust callers.

use std::future::ready;

use web_sys::Blob;

use super::FarFetch;
use super::bucket::Bucket;
use super::config::Builder;
use super::into_body::IntoBytes;
use super::local::Local;
use super::multipart::Part;
use super::request_builder::RequestBuilder;
use crate::sync::{Lock, Shared};
use crate::transfer::bucket::BucketCall;
use crate::transfer::{
    KeepHook, ResumableUpload, StatusHook, TusDeletion, TusUpload, UploadEndpoint, UploadOrigins,
};
use crate::{MaybeSend, Result, Shareable, UploadStatus};

/// A file for [`FarFetch::upload`], and how it is sent.
#[derive(Clone)]
#[must_use]
pub struct Upload {
    file: Part,
    metadata: Vec<(String, String)>,
    chunk_size: Option<u64>,
    url: Option<String>,
    on_url: Local<Option<KeepHook>>,
    on_status: Local<Option<StatusHook>>,
    is_patient: bool,
}

impl Upload {
    fn new(file: Part) -> Self {
        let (metadata, chunk_size, url, on_url, on_status, is_patient) = Default::default();
        Self { file, metadata, chunk_size, url, on_url, on_status, is_patient }
    }

    /// A `Blob` or a `File`, whose name and type become tus's metadata `filename` and `filetype`.
    pub fn blob(blob: &impl AsRef<Blob>) -> Self {
        Self::new(Part::blob(blob))
    }

    /// Bytes.
    pub fn bytes(bytes: impl IntoBytes) -> Self {
        Self::new(Part::bytes(bytes))
    }

    /// A file on disk, which is read one chunk at a time. Its name becomes the metadata `filename`.
    /// The upload fails if the file changes on the way. This exists only on a native target.
    ///
    /// For a [`Bucket`], each part is read once to be hashed, and again as it is sent.
    ///
    /// ```no_run
    /// # use doc_support::*; run(async |api| {
    /// api.upload("/files", far_fetch::Upload::path("holiday.mp4").mime("video/mp4")).await?;
    /// # Ok(()) });
    /// ```
    #[cfg(native_host)]
    pub fn path(path: impl Into<std::path::PathBuf>) -> Self {
        Self::new(Part::path(path))
    }

    /// The media type, such as `video/mp4`, in place of any that the file has. A bucket keeps it as
    /// the object's `Content-Type`.
    #[doc(alias = "content_type")]
    pub fn mime(mut self, mime: impl Into<String>) -> Self {
        self.file = self.file.mime(mime);
        self
    }

    /// Tells a tus server, or the `sign` of a [`Bucket`], something about the file. The value may be any text.
    pub fn metadata(mut self, key: impl Into<String>, value: impl Into<String>) -> Self {
        let key = key.into();
        self.metadata.retain(|(other, _)| *other != key);
        self.metadata.push((key, value.into()));
        self
    }

    /// The bytes in one request. By default 8 MiB, and for tus fewer on a link that keeps cutting them.
    ///
    /// A file up to this size goes to a [`Bucket`] as one `PutObject`, so `u64::MAX` forces that. A
    /// larger one goes in parts of at least 5 MiB.
    pub fn chunk_size(mut self, bytes: u64) -> Self {
        self.chunk_size = Some(bytes);
        self
    }

    /// Continues that tus upload. One that is gone or complete, or is of another file or other
    /// metadata, is left alone, and a new one starts.
    ///
    /// ```
    /// # async fn save(url: String) -> far_fetch::Result<()> { Ok(()) }
    /// # async fn example(api: far_fetch::FarFetch, video: web_sys::File, saved: Option<String>) -> far_fetch::Result<()> {
    /// let mut upload = far_fetch::Upload::blob(&video).on_upload_url_async(save);
    /// if let Some(url) = saved {
    ///     upload = upload.upload_url(url);
    /// }
    /// api.upload("/files", upload).await?;
    /// # Ok(()) }
    /// ```
    pub fn upload_url(mut self, url: impl Into<String>) -> Self {
        self.url = Some(url.into());
        self
    }

    /// Gets the address of each tus upload that is created. Keep it to go on after a restart.
    ///
    /// The file is then read once beforehand, and its MD5 is sent as the metadata `filemd5`.
    pub fn on_upload_url(self, hook: impl Fn(&str) + Shareable + 'static) -> Self {
        self.on_upload_url_async(move |url| {
            hook(&url);
            ready(Ok(()))
        })
    }

    /// As [`on_upload_url`](Self::on_upload_url), and awaited before any of the file is sent. Its error
    /// fails the call.
    pub fn on_upload_url_async<F>(
        mut self,
        hook: impl Fn(String) -> F + Shareable + 'static,
    ) -> Self
    where
        F: Future<Output = Result<()>> + MaybeSend + 'static,
    {
        self.on_url = Local::new(Some(Shared::new(move |url, _| Box::pin(hook(url)))));
        self
    }

    /// Hears when the server first answers or confirms more bytes, and when the upload starts or stops
    /// reconnecting.
    pub fn on_status(mut self, hook: impl Fn(UploadStatus) + Shareable + 'static) -> Self {
        self.on_status = Local::new(Some(Shared::new(move |status| {
            hook(status);
            Ok(())
        })));
        self
    }

    /// Outlasts an outage from the first request on, as an upload that is under way does. It is for a
    /// server that has taken other uploads, where a failure is no sign of a wrong URL.
    pub fn patient(mut self, is_patient: bool) -> Self {
        self.is_patient = is_patient;
        self
    }

    fn settings(&self) -> Result<ResumableUpload> {
        Ok(ResumableUpload {
            file: self.file.to_file()?,
            metadata: self.metadata.clone(),
            chunk_size: self.chunk_size.map(|bytes| (bytes, "chunk_size")),
            url: self.url.clone().map(|url| (url, "upload_url")),
            on_url: self.on_url.get()?.clone(),
            on_status: self.on_status.get()?.clone(),
            is_patient: self.is_patient,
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

/// Where an upload is: a [`Bucket`], or any text that is the URL of a tus server or of its upload.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is neither a URL as text nor a `far_fetch::Bucket`"
)]
pub trait UploadTarget: sealed::Target {}

impl<T: AsRef<str>> UploadTarget for T {}
impl UploadTarget for Bucket {}
impl UploadTarget for &Bucket {}

mod sealed {
    use super::{CancelUpload, FarFetch, RequestBuilder, Upload};

    /// Each kind starts its own call, so that an app links only the protocol that it uses.
    pub trait Target {
        fn upload(self, client: &FarFetch, upload: Upload) -> RequestBuilder;
        fn cancel(self, client: &FarFetch) -> RequestBuilder<CancelUpload>;
    }
}

impl<T: AsRef<str>> sealed::Target for T {
    fn upload(self, client: &FarFetch, upload: Upload) -> RequestBuilder {
        client
            .post(self)
            .step(move |settings| upload.settings().map(|upload| settings.set(TusUpload(upload))))
            .remembering_origins()
    }

    fn cancel(self, client: &FarFetch) -> RequestBuilder<CancelUpload> {
        RequestBuilder::new(client, "DELETE", self.as_ref())
            .feature(Some(TusDeletion))
            .remembering_origins()
    }
}

impl sealed::Target for Bucket {
    fn upload(self, client: &FarFetch, upload: Upload) -> RequestBuilder {
        client.post(self.url()).on_bucket(self, Some(upload)).remembering_origins()
    }

    fn cancel(self, client: &FarFetch) -> RequestBuilder<CancelUpload> {
        RequestBuilder::new(client, "DELETE", self.url()).on_bucket(self, None)
    }
}

impl sealed::Target for &Bucket {
    fn upload(self, client: &FarFetch, upload: Upload) -> RequestBuilder {
        self.clone().upload(client, upload)
    }

    fn cancel(self, client: &FarFetch) -> RequestBuilder<CancelUpload> {
        self.clone().cancel(client)
    }
}

impl FarFetch {
    /// Starts a resumable upload, to a [`Bucket`] or by tus 1.0 to an endpoint. Once under way
    /// it outlasts five minutes of failures, unless `retry` has a number. Dropping the future pauses it.
    ///
    /// The response of a tus server has the [`upload_url`](crate::Response::upload_url).
    ///
    /// ```
    /// # async fn example(api: far_fetch::FarFetch, video: web_sys::File) -> far_fetch::Result<()> {
    /// let upload = far_fetch::Upload::blob(&video)
    ///     .metadata("album", "Holiday")
    ///     .on_upload_url(|url| println!("Keep {url} to go on later"));
    /// api.upload("/files", upload).on_upload_progress(|progress| println!("{progress:?}")).await?;
    /// # Ok(()) }
    /// ```
    pub fn upload(&self, target: impl UploadTarget, upload: impl Into<Upload>) -> RequestBuilder {
        target.upload(self, upload.into())
    }

    /// Starts the deletion of a resumable upload, by its tus address or by a [`Bucket`] that has its
    /// [`upload_id`](Bucket::upload_id). One that is gone already counts as deleted.
    pub fn cancel_upload(&self, target: impl UploadTarget) -> RequestBuilder<CancelUpload> {
        target.cancel(self)
    }
}

/// Marks the request of [`FarFetch::cancel_upload`].
#[derive(Clone, Debug)]
pub enum CancelUpload {}

impl RequestBuilder<CancelUpload> {
    /// For an address that was stored: the endpoint that the upload was sent to. The deletion then
    /// has the same headers as the upload had.
    ///
    /// ```
    /// # async fn example(api: far_fetch::FarFetch, stored_url: &str) -> far_fetch::Result<()> {
    /// api.cancel_upload(stored_url).endpoint("https://uploads.example.com/files").await?;
    /// # Ok(()) }
    /// ```
    pub fn endpoint(self, endpoint: impl Into<String>) -> Self {
        self.feature(Some(UploadEndpoint(endpoint.into())))
    }
}

impl<K: 'static> RequestBuilder<K> {
    fn on_bucket(self, bucket: Bucket, upload: Option<Upload>) -> Self {
        self.step(move |settings| {
            let upload = upload.as_ref().map(Upload::settings).transpose()?;
            settings.set(BucketCall { bucket: bucket.settings()?, upload });
            Ok(())
        })
    }

    fn remembering_origins(self) -> Self {
        self.edit(|layer| {
            layer.steps.push(Shared::new(|settings, client| {
                let verdicts = client.state.store.get::<Lock<Vec<(String, bool)>>>();
                settings.set(UploadOrigins(verdicts));
                Ok(())
            }));
        })
    }
}
