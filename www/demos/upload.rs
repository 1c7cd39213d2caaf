use far_fetch::{FarFetch, Progress, Result};
use serde_json::{Value, json};

// Dropping the future cancels the upload.
pub async fn upload(
    api: &FarFetch,
    files: web_sys::FileList,
    album: &str,
    show: impl Fn(Progress) + 'static,
) -> Result<Value> {
    // Data beside files makes a multipart form.
    api.post("/uploads")
        .data(&json!({ "album": album }))
        .files("files", files)
        .on_upload_progress(show)
        .json()
        .await
}
