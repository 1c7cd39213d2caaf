use std::collections::BTreeMap;
use std::sync::Arc;
use std::time::Duration;

use axum::Json;
use axum::extract::State;
use axum::http::StatusCode;
use far_fetch::{BucketOperation::*, SignRequest};
use rusty_s3::{Bucket, Credentials, S3Action};
use serde::Serialize;
use uuid::Uuid;

use crate::user::User;

const LIFETIME: Duration = Duration::from_secs(600);

const LARGEST_FILE: u64 = 5 << 30;
/// FarFetch's default. No set of parts can then add up to more than the largest file.
const LARGEST_PART: u64 = 8 << 20;
const MOST_PARTS: u16 = (LARGEST_FILE / LARGEST_PART) as u16;

type Headers = BTreeMap<&'static str, String>;

#[derive(Serialize)]
pub struct Answer {
    url: String,
    headers: Headers,
    key: String,
}

pub async fn sign(
    State(store): State<Arc<(Bucket, Credentials)>>,
    User(user): User,
    Json(request): Json<SignRequest>,
) -> Result<Json<Answer>, StatusCode> {
    // The server chooses the key, and takes back only one that it could have given this user.
    let key = request.key.clone().unwrap_or_else(|| format!("{user}/{}", Uuid::new_v4()));
    match key.rsplit_once('/') {
        Some((owner, name)) if owner == user && Uuid::try_parse(name).is_ok() => {}
        _ => return Err(StatusCode::FORBIDDEN),
    }
    let (bucket, keys, mut headers) = (&store.0, Some(&store.1), headers_for(&request)?);
    let id = request.upload_id.filter(|id| !id.is_empty());
    let url = match (request.operation, &id, request.part_number) {
        (PutObject, ..) => signed(bucket.put_object(keys, &key), &headers),
        (HeadObject, ..) => signed(bucket.head_object(keys, &key), &headers),
        (CreateMultipartUpload, ..) => signed(bucket.create_multipart_upload(keys, &key), &headers),
        (UploadPart, Some(id), Some(part)) => {
            signed(bucket.upload_part(keys, &key, part, id), &headers)
        }
        (ListParts, Some(id), _) => {
            let mut list = bucket.list_parts(keys, &key, id);
            list.set_part_number_marker(request.part_number_marker.unwrap_or(0));
            signed(list, &headers)
        }
        (CompleteMultipartUpload, Some(id), _) => {
            signed(bucket.complete_multipart_upload(keys, &key, id, std::iter::empty()), &headers)
        }
        (AbortMultipartUpload, Some(id), _) => {
            signed(bucket.abort_multipart_upload(keys, &key, id), &headers)
        }
        _ => return Err(StatusCode::BAD_REQUEST),
    };
    // A client states the length by itself.
    headers.remove("content-length");
    Ok(Json(Answer { url, headers, key }))
}

fn signed<'a>(mut action: impl S3Action<'a>, headers: &Headers) -> String {
    headers.iter().for_each(|(name, value)| action.headers_mut().insert(*name, value.clone()));
    action.sign(LIFETIME).into()
}

/// All of these are signed, so the bucket takes no other bytes, no other type and no second write.
fn headers_for(request: &SignRequest) -> Result<Headers, StatusCode> {
    let (operation, size) = (request.operation, request.size.unwrap_or(u64::MAX));
    let fits = match operation {
        PutObject | CreateMultipartUpload => size <= LARGEST_FILE,
        UploadPart => size <= LARGEST_PART && matches!(request.part_number, Some(1..=MOST_PARTS)),
        _ => true,
    };
    if !fits {
        return Err(StatusCode::PAYLOAD_TOO_LARGE);
    }
    let mut headers = Headers::new();
    if matches!(operation, PutObject | UploadPart) {
        let md5 = request.md5.clone().filter(|md5| is_md5(md5));
        headers.insert("content-md5", md5.ok_or(StatusCode::BAD_REQUEST)?);
        headers.insert("content-length", size.to_string());
    }
    if matches!(operation, PutObject | CreateMultipartUpload) {
        let mime = request.content_type.as_deref().filter(|mime| is_harmless(mime));
        headers.insert("content-type", mime.unwrap_or("application/octet-stream").into());
    }
    if matches!(operation, PutObject | CompleteMultipartUpload) {
        headers.insert("if-none-match", "*".into());
    }
    Ok(headers)
}

fn is_md5(text: &str) -> bool {
    text.len() == 24
        && text.chars().all(|char| char.is_ascii_alphanumeric() || "+/=".contains(char))
}

/// A browser would run the scripts of other types, such as HTML and SVG.
fn is_harmless(mime: &str) -> bool {
    match mime.split_once('/') {
        Some(("image", format)) => ["avif", "gif", "jpeg", "png", "webp"].contains(&format),
        Some(("audio" | "video", format)) => {
            !format.is_empty()
                && format.chars().all(|char| char.is_ascii_alphanumeric() || char == '-')
        }
        _ => false,
    }
}
