//! Ends a request by saving its body to a file.

use std::path::PathBuf;

use super::config::Builder;
use super::{RequestBuilder, Sending};
use crate::Response;
use crate::transfer::DownloadTo;

impl RequestBuilder {
    /// Saves the body of a GET as the file `path`, which only ever gets a whole one.
    ///
    /// Until then the bytes are in `path` with `.part` added, and their validator is in `.part.json`.
    /// The download goes on after a cut, as with [`resume`](Self::resume). Dropping the future pauses
    /// it, and a later call goes on from there, also in another process. A file that has changed on
    /// the server starts again.
    ///
    /// It resolves to the server's last answer, without its body.
    ///
    /// ```no_run
    /// # use doc_support::*; run(async |api| {
    /// api.get("/films/1.mp4").download_to("film.mp4").await?;
    /// # Ok(()) });
    /// ```
    ///
    /// # Errors
    ///
    /// [`ErrorKind::Usage`](crate::ErrorKind::Usage) if the file cannot be written, or another
    /// download is writing it. The message names the path, and the source is the `std::io::Error`.
    #[doc(alias = "save", alias = "to_file")]
    pub fn download_to(self, path: impl Into<PathBuf>) -> Sending<Response> {
        self.resume(false).streaming().feature(Some(DownloadTo(path.into()))).send()
    }
}
