use far_fetch::{FarFetch, Progress, Result};

// Dropping the future cancels the download.
pub async fn download(
    api: &FarFetch,
    megabytes: u32,
    show: impl Fn(Progress) + 'static,
) -> Result<web_sys::Blob> {
    api.get("/download")
        .query(&[("megabytes", megabytes)])
        .on_download_progress(show)
        .blob()
        .await
}
