//! The lists of files that a request can upload.

use web_sys::{Blob, FileList};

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
