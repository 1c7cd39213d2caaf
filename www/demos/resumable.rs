use far_fetch::{FarFetch, Progress, Result, Upload};

// Dropping the future pauses the upload.
pub async fn upload_resumably(
    api: &FarFetch,
    file: &web_sys::File,
    kept_url: Option<String>,
    keep_url: impl Fn(&str) + 'static,
    show: impl Fn(Progress) + 'static,
) -> Result<()> {
    // The address is all that must outlive a reload.
    let mut upload = Upload::blob(file).on_upload_url(keep_url);
    if let Some(url) = kept_url {
        upload = upload.upload_url(url);
    }
    api.upload("/tus", upload).on_upload_progress(show).await?;
    Ok(())
}
