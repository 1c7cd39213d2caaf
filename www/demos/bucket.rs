use far_fetch::{Bucket, FarFetch, Progress, Result};

// Dropping the future pauses the upload.
pub async fn upload_to_bucket(
    api: &FarFetch,
    file: &web_sys::File,
    key: String,
    kept_id: Option<String>,
    keep_id: impl Fn(&str) + 'static,
    show: impl Fn(Progress) + 'static,
) -> Result<()> {
    let signer = api.clone();
    let mut bucket = Bucket::new(move |request| {
        let mut asked = serde_json::json!(request);
        asked["key"] = key.as_str().into();
        signer.post("/sign").data(&asked).json()
    })
    .on_upload_id(keep_id);
    // The key and the id are all that must outlive a reload.
    if let Some(id) = kept_id {
        bucket = bucket.upload_id(id);
    }
    api.upload(bucket, file).on_upload_progress(show).await?;
    Ok(())
}
