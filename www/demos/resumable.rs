use far_fetch::{FarFetch, Progress, Result, Retry, Upload};
use std::time::Duration;

// Dropping the future pauses the upload.
pub async fn upload_resumably(
    api: &FarFetch,
    file: &web_sys::File,
    kept_url: Option<String>,
    keep_url: impl Fn(&str) + 'static,
    show: impl Fn(Progress) + 'static,
) -> Result<()> {
    // The address is all that must outlive a reload.
    let mut upload = Upload::blob(file)
        .chunk_size(8_000_000)
        .on_upload_url(keep_url);
    if let Some(url) = kept_url {
        upload = upload.upload_url(url);
    }
    let second = Duration::from_secs(1);
    api.upload("/tus", upload)
        .retry(Retry::times(8).max_delay(second))
        .idle_timeout(10 * second)
        .on_upload_progress(show)
        .await?;
    Ok(())
}
