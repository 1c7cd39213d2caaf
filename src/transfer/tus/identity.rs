//! What tells one file's upload from another's: its metadata, with the file's digest.

use super::protocol as tus;
use crate::message::text::split_at_any;
use crate::transfer::md5::Md5;
use crate::transfer::upload::ResumableUpload;
use crate::{Error, Response, Result};

/// The key of the file's MD5, in hexadecimal.
const DIGEST: &str = "filemd5";

/// Starts the fragment of an address that carries a fingerprint.
const MARK: &str = "#far-fetch=";

pub(super) struct Identity<'a> {
    upload: &'a ResumableUpload,
    md5: Option<String>,
}

impl<'a> Identity<'a> {
    pub(super) fn new(upload: &'a ResumableUpload) -> Self {
        Self { upload, md5: None }
    }

    /// Refuses bad metadata before the file is read.
    pub(super) fn check(upload: &ResumableUpload) -> Result<()> {
        tus::Metadata::write(&upload.metadata)?;
        match upload.metadata.iter().any(|(key, _)| key == DIGEST) {
            true => Err(Error::invalid("metadata", "without `filemd5`, which FarFetch works out")),
            false => Ok(()),
        }
    }

    /// For a new upload. The file is read for it only if the caller will be able to continue it.
    pub(super) async fn metadata(&mut self) -> Result<Vec<(String, String)>> {
        let mut metadata = self.upload.metadata.clone();
        metadata.append(&mut self.of_file());
        if self.upload.on_url.is_some() {
            metadata.push((DIGEST.into(), self.md5().await?));
        }
        Ok(metadata)
    }

    /// Whether `head`, the answer about the upload at `url`, shows nothing of another file.
    pub(super) async fn fits(&mut self, url: &str, head: &Response) -> Result<bool> {
        let stored = tus::Metadata::of(head);
        for (key, value) in &self.upload.metadata {
            if stored.is_shown() && stored.has(key, value)? != Some(true) {
                return Ok(false);
            }
        }
        if let Some(fingerprint) = split_at_any(url, b"#").1.strip_prefix(MARK) {
            return Ok(fingerprint == self.fingerprint().await?);
        }
        if stored.get(DIGEST).is_some() {
            return Ok(stored.has(DIGEST, &self.md5().await?)? == Some(true));
        }
        // With no digest, a name or a type is all that can tell.
        for (key, value) in &self.of_file() {
            if stored.has(key, value)? == Some(false) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The address for the caller to keep. It carries a fingerprint unless `head` shows the digest.
    pub(super) async fn address(&mut self, url: &str, head: Option<&Response>) -> Result<String> {
        match head.is_some_and(|head| tus::Metadata::of(head).get(DIGEST).is_some()) {
            true => Ok(url.into()),
            false => {
                Ok(format!("{}{MARK}{}", split_at_any(url, b"#").0, self.fingerprint().await?))
            }
        }
    }

    /// The file's own name and type, unless the caller has given others.
    fn of_file(&self) -> Vec<(String, String)> {
        let ResumableUpload { file, metadata, .. } = self.upload;
        let mut own = Vec::new();
        for (key, value) in [("filename", file.name()), ("filetype", file.mime())] {
            if !value.is_empty() && metadata.iter().all(|(other, _)| other != key) {
                own.push((key.into(), value));
            }
        }
        own
    }

    /// Of the file and the caller's metadata.
    async fn fingerprint(&mut self) -> Result<String> {
        let (md5, metadata) = (self.md5().await?, tus::Metadata::write(&self.upload.metadata)?);
        Ok(Md5::of_text(&format!("{md5} {metadata}")).hex())
    }

    async fn md5(&mut self) -> Result<String> {
        let md5 = match self.md5.take() {
            Some(md5) => md5,
            None => Md5::of(self.upload.file.blocks()?).await?.hex(),
        };
        Ok(self.md5.insert(md5).clone())
    }
}
