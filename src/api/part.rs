//! One part of a multipart body.

use web_sys::Blob;

use super::local::Local;
use crate::Result;
use crate::encoding::Attachment;
use crate::host::File;
use crate::sync::Shared;

/// One part of a multipart body, for [`RequestBuilder::part`](crate::RequestBuilder::part).
///
/// Text with no file name and no type is a plain field. Anything else is a file, and as in a browser
/// it is named "blob" unless it has a name.
#[derive(Clone)]
#[must_use]
pub struct Part {
    content: Local<Content>,
    file_name: Option<String>,
    mime: Option<String>,
}

/// Bytes become one of the host's files only when they are sent.
#[derive(Clone)]
enum Content {
    Text(String),
    Bytes(Shared<Vec<u8>>),
    File(Result<File>),
}

impl Part {
    fn new(content: Content) -> Self {
        Self { content: Local::new(content), file_name: None, mime: None }
    }

    /// Text, in UTF-8.
    pub fn text(text: impl Into<String>) -> Self {
        Self::new(Content::Text(text.into()))
    }

    /// Bytes.
    pub fn bytes(bytes: impl Into<Vec<u8>>) -> Self {
        Self::new(Content::Bytes(Shared::new(bytes.into())))
    }

    /// A `Blob` or a `File`, of web-sys or of gloo-file. It never enters WebAssembly memory.
    pub fn blob(blob: &impl AsRef<Blob>) -> Self {
        Self::new(Content::File(File::from_blob(blob.as_ref())))
    }

    #[cfg(native_host)]
    pub(super) fn path(path: std::path::PathBuf) -> Self {
        Self::new(Content::File(Ok(File::from_path(path))))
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
        Ok(match (self.content.get()?, &self.file_name, &self.mime) {
            (Content::Text(text), None, None) => Attachment::text(name.into(), text.clone()),
            _ => Attachment::file(name.into(), self.to_file()?, false),
        })
    }

    pub(super) fn to_file(&self) -> Result<File> {
        let mut file = match self.content.get()? {
            Content::Text(text) => File::from_bytes(text.as_bytes())?,
            Content::Bytes(bytes) => File::from_bytes(bytes)?,
            Content::File(file) => file.clone()?,
        };
        if let Some(name) = &self.file_name {
            file = file.with_name(name);
        }
        self.mime.iter().try_fold(file, |file, mime| file.with_mime(mime))
    }
}
