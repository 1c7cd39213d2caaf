//! Ends a request by saving its body to a file.

use std::path::PathBuf;

use super::config::Builder;
use super::{RequestBuilder, Sending};
use crate::Response;
use crate::transfer::DownloadTo;

impl RequestBuilder {
    /// Saves the body of a GET as the file `path`, which only ever gets a whole one. It exists only on a
    /// native target.
    ///
    /// Until then the bytes are in `path` with `.part` added, and their validator is in `.part.json`,
    /// which holds the URL only as a digest. The download goes on after a cut, as with
    /// [`resume`](Self::resume). Dropping the future pauses it, and a later call goes on from there,
    /// also in another process or with a URL that is signed anew. It starts again if the file or its
    /// URL has changed, or if the validator is missing or damaged.
    ///
    /// Progress covers the whole file, and `max_response_size` does not apply. It resolves to the
    /// server's last answer, without its body.
    ///
    /// ```no_run
    /// # use doc_support::*; run(async |api| {
    /// api.get("/films/1.mp4").download_to("film.mp4").await?;
    /// # Ok(()) });
    /// ```
    ///
    /// # Errors
    ///
    /// - [`Status`](crate::ErrorKind::Status) if the server answers with no file, as by a 404, a 304 or
    ///   a 204. The path and the partial file are then untouched.
    /// - [`Usage`](crate::ErrorKind::Usage) if the file cannot be written, as when the disk is full, the
    ///   folder is missing or the path is a folder. The message names the path, and the source is the
    ///   `std::io::Error`.
    /// - The same, after a wait of three seconds, if another download in any program is writing to
    ///   the path.
    /// - `Usage` if the request is not a GET, or has a `Range` of your own.
    #[doc(alias = "save", alias = "to_file")]
    pub fn download_to(self, path: impl Into<PathBuf>) -> Sending<Response> {
        self.resume(false).streaming().feature(Some(DownloadTo(path.into()))).send()
    }
}
