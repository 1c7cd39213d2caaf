use far_fetch::{Bucket, FarFetch, Progress, Result};

// Dropping the future pauses the upload.
pub async fn upload_to_bucket(
    api: &FarFetch,
    file: &web_sys::File,
    kept: Option<(String, String)>,
    keep: fn(String, Option<String>),
    show: impl Fn(Progress) + 'static,
) -> Result<Option<String>> {
    // The id and the key are all that must outlive a reload.
    let mut bucket = Bucket::signed_at("/sign")
        .on_upload_id_async(move |id, key| async move {
            keep(id, key);
            Ok(())
        });
    if let Some((id, key)) = kept {
        bucket = bucket.upload_id(id).key(key);
    }
    let call =
        api.upload(bucket, file).on_upload_progress(show);
    Ok(call.await?.key().map(String::from))
}
