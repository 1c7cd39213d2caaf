//! The files and the other parts of a multipart body.

use std::path::PathBuf;

use bytes::Bytes;
use futures_core::Stream;
use web_sys::{Blob, FileList};

use super::config::Builder;
use super::into_body::IntoBytes;
use super::local::Local;
use super::request_builder::RequestBuilder;
use crate::encoding::Attachment;
use crate::features::body_failures::WatchFiles;
use crate::host::File;
use crate::message::{BoxError, OneShot};
use crate::sync::{Shared, hook};
use crate::{MaybeSend, Result, Shareable};

impl<K: 'static> RequestBuilder<K> {
    /// Uploads a file in the field `name`. The file never enters WebAssembly memory. For a file of
    /// gloo-file, pass `file.as_ref()`.
    ///
    /// ```
    /// # async fn example(api: far_fetch::FarFetch, photo: web_sys::File) -> far_fetch::Result<()> {
    /// api.post("/people").data(&[("name", "Ada")]).file("photo", &photo).await?;
    /// # Ok(()) }
    /// ```
    pub fn file(self, name: impl Into<String>, file: &web_sys::Blob) -> Self {
        self.part(name, Part::blob(file))
    }

    /// Uploads a list of files, each in the field `name[]`, or `name` under
    /// [`FilesFormat::Repeat`](crate::FilesFormat::Repeat).
    ///
    /// ```
    /// # async fn example(api: far_fetch::FarFetch, picked: Option<web_sys::FileList>) -> far_fetch::Result<()> {
    /// // `picked` is what `HtmlInputElement::files` returns.
    /// api.post("/albums").files("photos", picked).await?;
    /// # Ok(()) }
    /// ```
    pub fn files(self, name: impl AsRef<str>, files: impl IntoFiles) -> Self {
        let name = name.as_ref().to_owned();
        match files.into_files().iter().map(File::from_blob).collect::<Result<Vec<_>>>() {
            Ok(files) => self.set(move |settings| {
                let listed = |file: &File| Attachment::file(name.clone(), file.clone(), true);
                settings
                    .payload
                    .attachments
                    .get_or_insert_default()
                    .extend(files.iter().map(listed));
                settings.set(WatchFiles);
            }),
            Err(mistake) => self.fail(mistake),
        }
    }

    /// Adds a part to a multipart body, under `name` just as it is. Any [`data`](Self::data) become
    /// the fields before it.
    ///
    /// ```
    /// # use doc_support::*; run(async |api| {
    /// use far_fetch::Part;
    ///
    /// let table = Part::bytes("a,b").file_name("table.csv").mime("text/csv");
    /// api.post("/echo").part("title", Part::text("Results")).part("table", table).await?;
    /// # Ok(()) });
    /// ```
    #[doc(alias = "multipart")]
    pub fn part(self, name: impl Into<String>, part: Part) -> Self {
        let name = name.into();
        self.step(move |settings| {
            settings.payload.attachments.get_or_insert_default().push(part.attach(&name)?);
            settings.set(WatchFiles);
            Ok(())
        })
    }
}

/// One part of a multipart body, for [`RequestBuilder::part`](crate::RequestBuilder::part).
///
/// Text with no file name and no type is a plain field. Anything else is a file, and as in a browser
/// it is named "blob" unless it has a name.
#[derive(Clone)]
#[must_use]
pub struct Part {
    content: Local<PartData>,
    file_name: Option<String>,
    mime: Option<String>,
}

#[derive(Clone)]
struct PartData {
    /// Unless it was given as a file.
    text: Option<Shared<str>>,
    /// Makes one of the host's files for each call.
    open: hook!(Fn() -> Result<File>),
}

impl Part {
    fn new(
        text: Option<Shared<str>>,
        open: impl Fn() -> Result<File> + Shareable + 'static,
    ) -> Self {
        let content = PartData { text, open: Shared::new(open) };
        Self { content: Local::new(content), file_name: None, mime: None }
    }

    /// Text, in UTF-8.
    pub fn text(text: impl Into<String>) -> Self {
        let text = Shared::<str>::from(text.into());
        Self::new(Some(text.clone()), move || {
            File::from_bytes(&Bytes::copy_from_slice(text.as_bytes()))
        })
    }

    /// Bytes. On a server, a `Vec` or `Bytes` is not copied.
    pub fn bytes(bytes: impl IntoBytes) -> Self {
        let bytes = bytes.into_bytes();
        Self::new(None, move || File::from_bytes(&bytes))
    }

    /// A `Blob` or a `File`, of web-sys or of gloo-file. It never enters WebAssembly memory.
    pub fn blob(blob: &impl AsRef<Blob>) -> Self {
        let file = File::from_blob(blob.as_ref());
        Self::new(None, move || file.clone())
    }

    /// A file on disk, under its own name. It is read as
    /// [`body_path`](crate::RequestBuilder::body_path) says. No type is guessed from the name, so give
    /// one by [`mime`](Self::mime).
    ///
    /// ```
    /// # async fn example(api: far_fetch::FarFetch) -> far_fetch::Result<()> {
    /// api.post("/videos").part("video", far_fetch::Part::path("holiday.mp4").mime("video/mp4")).await?;
    /// # Ok(()) }
    /// ```
    #[doc(alias = "file")]
    pub fn path(path: impl Into<PathBuf>) -> Self {
        let path = path.into();
        Self::new(None, move || File::from_path(path.clone()))
    }

    /// A stream, which is sent once, as [`body_stream`](crate::RequestBuilder::body_stream) says. No
    /// browser can put one in a form, so there the call fails.
    pub fn stream<B: Into<Bytes>, E: Into<BoxError>>(
        stream: impl Stream<Item = Result<B, E>> + MaybeSend + 'static,
    ) -> Self {
        Self::one_shot(OneShot::new(stream, None))
    }

    /// As [`stream`](Self::stream), for a stream of exactly `length` bytes. A form has a
    /// `Content-Length` if all of its parts have a length.
    pub fn stream_with_length<B: Into<Bytes>, E: Into<BoxError>>(
        stream: impl Stream<Item = Result<B, E>> + MaybeSend + 'static,
        length: u64,
    ) -> Self {
        Self::one_shot(OneShot::new(stream, Some(length)))
    }

    fn one_shot(stream: OneShot) -> Self {
        Self::new(None, move || File::from_stream(stream.claim()?))
    }

    /// The name that the server sees.
    pub fn file_name(mut self, name: impl Into<String>) -> Self {
        self.file_name = Some(name.into());
        self
    }

    /// The media type, such as `image/png`.
    pub fn mime(mut self, mime: impl Into<String>) -> Self {
        self.mime = Some(mime.into());
        self
    }

    pub(super) fn attach(&self, name: &str) -> Result<Attachment> {
        Ok(match (&self.content.get()?.text, &self.file_name, &self.mime) {
            (Some(text), None, None) => Attachment::text(name.into(), String::from(&**text)),
            _ => Attachment::file(name.into(), self.to_file()?, false),
        })
    }

    pub(super) fn to_file(&self) -> Result<File> {
        let mut file = (self.content.get()?.open)()?;
        if let Some(name) = &self.file_name {
            file = file.with_name(name);
        }
        self.mime.iter().try_fold(file, |file, mime| file.with_mime(mime))
    }
}

/// A list of files: a `FileList`, a `Vec`, slice or array of `File`s or `Blob`s, or an `Option` of
/// one, as `HtmlInputElement::files` returns.
pub trait IntoFiles {
    /// The files, in order.
    fn into_files(self) -> Vec<Blob>;
}

impl IntoFiles for &FileList {
    fn into_files(self) -> Vec<Blob> {
        (0..self.length()).filter_map(|index| self.get(index)).map(Into::into).collect()
    }
}

impl IntoFiles for FileList {
    fn into_files(self) -> Vec<Blob> {
        (&self).into_files()
    }
}

impl<T: AsRef<Blob>> IntoFiles for &[T] {
    fn into_files(self) -> Vec<Blob> {
        self.iter().map(|file| file.as_ref().clone()).collect()
    }
}

impl<T: AsRef<Blob>> IntoFiles for Vec<T> {
    fn into_files(self) -> Vec<Blob> {
        self.as_slice().into_files()
    }
}

impl<T: AsRef<Blob>, const N: usize> IntoFiles for [T; N] {
    fn into_files(self) -> Vec<Blob> {
        self.as_slice().into_files()
    }
}

impl<T: IntoFiles> IntoFiles for Option<T> {
    fn into_files(self) -> Vec<Blob> {
        self.map(T::into_files).unwrap_or_default()
    }
}

impl<T: AsRef<Blob>> IntoFiles for &Vec<T> {
    fn into_files(self) -> Vec<Blob> {
        self.as_slice().into_files()
    }
}

impl<T: AsRef<Blob>, const N: usize> IntoFiles for &[T; N] {
    fn into_files(self) -> Vec<Blob> {
        self.as_slice().into_files()
    }
}

#[cfg(feature = "gloo-file")]
impl IntoFiles for &gloo_file::FileList {
    fn into_files(self) -> Vec<Blob> {
        (**self).into_files()
    }
}

#[cfg(feature = "gloo-file")]
impl IntoFiles for gloo_file::FileList {
    fn into_files(self) -> Vec<Blob> {
        (&self).into_files()
    }
}
