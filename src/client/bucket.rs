//! A bucket to upload to, for Rust callers.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::local::Local;
use super::upload::creation_hook;
use crate::encoding::Json;
use crate::sync::Shared;
use crate::transfer::bucket::{self, SignAnswer};
use crate::{MaybeSend, Result, Shareable, SignRequest};

/// A bucket that speaks S3, such as one of AWS, R2, GCS or MinIO. It goes where the endpoint does in
/// [`FarFetch::upload`](crate::FarFetch::upload), and where the address does in
/// [`cancel_upload`](crate::FarFetch::cancel_upload).
///
/// ```
/// # async fn example(api: far_fetch::FarFetch, video: web_sys::File) -> far_fetch::Result<()> {
/// let signer = api.clone();
/// let bucket = far_fetch::Bucket::new(move |request| signer.post("/sign").data(&request).json())
///     .on_upload_id(|id| println!("Keep {id} to go on later"));
/// api.upload(bucket, &video).await?;
/// # Ok(()) }
/// ```
#[derive(Clone)]
#[must_use]
pub struct Bucket(Local<bucket::BucketSettings>);

impl Bucket {
    /// `sign` is asked anew for each attempt of each operation. It may use the same client. If it
    /// fails on the network, by a timeout or with a status that `retry` lists, that is one failed
    /// attempt.
    pub fn new<F>(sign: impl Fn(SignRequest) -> F + Shareable + 'static) -> Self
    where
        F: Future<Output = Result<Signed>> + MaybeSend + 'static,
    {
        Self(Local::new(bucket::BucketSettings {
            sign: Shared::new(move |request| {
                let (operation, signing) = (request.operation, sign(request.clone()));
                Box::pin(async move {
                    SignAnswer::read(&Json::new("sign", &signing.await?)?, operation)
                })
            }),
            upload_id: None,
            id_option: "upload_id",
            on_upload_id: None,
            parallel: None,
            verifies: true,
        }))
    }

    /// Continues that upload, and sends only the parts that it lacks or that are another file's. One
    /// whose parts cannot fit the file is refused, and one that is gone starts anew.
    pub fn upload_id(self, id: impl Into<String>) -> Self {
        self.edit(|bucket| bucket.upload_id = Some(id.into()).filter(|id| !id.is_empty()))
    }

    /// Gets the id of each upload in parts that is created. Keep it to go on after a restart.
    pub fn on_upload_id(self, hook: impl Fn(&str) + Shareable + 'static) -> Self {
        self.edit(|bucket| bucket.on_upload_id = Some(creation_hook(hook)))
    }

    /// The most parts in flight, 4 by default. The client's `concurrency` holds too.
    pub fn parallel(self, parts: u32) -> Self {
        self.edit(|bucket| bucket.parallel = Some(parts))
    }

    /// Whether a part's `ETag` is compared with the MD5 of its bytes, as it is by default. Without
    /// that, a stored part counts by its size alone. That lets an upload continue in a bucket whose
    /// `ETag`s are no MD5s, and leaves it to you to give the same file.
    pub fn verify(self, verifies: bool) -> Self {
        self.edit(|bucket| bucket.verifies = verifies)
    }

    fn edit(mut self, change: impl FnOnce(&mut bucket::BucketSettings)) -> Self {
        _ = self.0.get_mut().map(change);
        self
    }

    pub(super) fn settings(&self) -> Result<bucket::BucketSettings> {
        self.0.get().cloned()
    }
}

/// What a [`Bucket`]'s `sign` gives. As JSON it is a URL, `{ url, headers }`, `{ url, fields }` or
/// `{ result }`, so it can come straight from an endpoint, and a server in Rust can answer with it.
///
/// ```
/// use far_fetch::Signed;
///
/// let signed = Signed::url("https://bucket.example/key?X-Amz-Signature=1").header("x-amz-acl", "private");
/// assert_eq!(serde_json::to_value(signed).unwrap()["headers"]["x-amz-acl"], "private");
/// ```
#[derive(Clone, PartialEq, Serialize, Deserialize)]
#[serde(transparent)]
#[must_use]
pub struct Signed(Value);

impl Signed {
    /// An absolute URL, which is sent just as it is.
    pub fn url(url: impl Into<String>) -> Self {
        Self(json!({ "url": url.into() }))
    }

    /// For `PutObject`: a POST policy. The file is sent in a form, after `fields`.
    pub fn post_policy(
        url: impl Into<String>,
        fields: impl IntoIterator<Item = (impl Into<String>, impl Into<String>)>,
    ) -> Self {
        let fields: BTreeMap<String, String> =
            fields.into_iter().map(|(name, value)| (name.into(), value.into())).collect();
        Self(json!({ "url": url.into(), "fields": fields }))
    }

    /// Says that your server has carried out the operation by itself.
    ///
    /// | Operation | `result` |
    /// | --- | --- |
    /// | `CreateMultipartUpload` | The id of the upload |
    /// | `ListParts` | All its parts, each as `{ "PartNumber", "ETag", "Size" }` |
    /// | `CompleteMultipartUpload`, `AbortMultipartUpload` | Any JSON, which becomes the body of the call's response |
    pub fn result(result: impl Into<Value>) -> Self {
        Self(json!({ "result": result.into() }))
    }

    /// Adds a header that the request must carry, such as one that the signature covers.
    pub fn header(self, name: impl AsRef<str>, value: impl Into<String>) -> Self {
        let mut signed = if self.0.is_object() { self.0 } else { json!({ "url": self.0 }) };
        if !signed["headers"].is_object() {
            signed["headers"] = json!({});
        }
        signed["headers"][name.as_ref()] = value.into().into();
        Self(signed)
    }
}

impl From<String> for Signed {
    fn from(url: String) -> Self {
        Self::url(url)
    }
}
