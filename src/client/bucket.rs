//! A bucket to upload to, for Rust callers.

use std::collections::BTreeMap;
use std::future::ready;

use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::local::Local;
use crate::encoding::Json;
use crate::sync::Shared;
use crate::transfer::bucket::{BucketSettings, SignAnswer, Signer, SigningEndpoint};
use crate::{BucketOperation, MaybeSend, Result, Shareable, SignRequest};

/// A bucket that speaks S3, such as one of AWS, R2, GCS or MinIO. It goes where the endpoint does in
/// [`FarFetch::upload`](crate::FarFetch::upload), and where the address does in
/// [`cancel_upload`](crate::FarFetch::cancel_upload).
///
/// Your server only signs URLs, and the client holds no keys. The page `docs/buckets.md` of this
/// package describes that endpoint, and the CORS rule that the bucket needs.
///
/// Dropping the future stops the parts in flight, and the bucket keeps the others. To go on later, store
/// what [`on_upload_id_async`](Self::on_upload_id_async) gets, and give it back by
/// [`upload_id`](Self::upload_id) and [`key`](Self::key).
///
/// ```
/// # use far_fetch::Bucket;
/// # async fn example(api: far_fetch::FarFetch, video: web_sys::File) -> far_fetch::Result<()> {
/// let response = api.upload(Bucket::signed_at("/sign"), &video).await?;
/// println!("It is stored as {:?}", response.key());
/// # Ok(()) }
/// ```
#[derive(Clone)]
#[must_use]
pub struct Bucket {
    /// That of its signing endpoint, or else empty.
    url: String,
    settings: Local<BucketSettings>,
}

impl Bucket {
    /// Posts each [`SignRequest`] as JSON to `url`, with the headers and the auth of the upload's own
    /// call. The answer is the JSON of a [`Signed`].
    pub fn signed_at(url: impl Into<String>) -> Self {
        let endpoint = SigningEndpoint {
            write: |request| Ok(Json::new("sign", request)?.as_str().into()),
            read: |response, operation| {
                Some(response.parse_buffered::<Signed>().ok()?.read(operation))
            },
        };
        Self::of(url.into(), Signer::Endpoint(endpoint))
    }

    /// `sign` is asked anew for each attempt of each operation. It may use the same client. If it
    /// fails on the network, by a timeout or with a status that `retry` lists, that is one failed
    /// attempt.
    pub fn new<F>(sign: impl Fn(SignRequest) -> F + Shareable + 'static) -> Self
    where
        F: Future<Output = Result<Signed>> + MaybeSend + 'static,
    {
        let signer = Signer::Hook(Shared::new(move |request| {
            let (operation, signing) = (request.operation, sign(request));
            Box::pin(async move { signing.await?.read(operation) })
        }));
        Self::of(String::new(), signer)
    }

    fn of(url: String, sign: Signer) -> Self {
        let settings = Local::new(BucketSettings {
            sign,
            upload_id: None,
            id_option: "upload_id",
            on_upload_id: None,
            key: None,
            on_key: None,
            parallel: None,
            verifies: true,
        });
        Self { url, settings }
    }

    /// Continues that upload, and sends only the parts that it lacks or that are another file's. One
    /// whose parts cannot fit the file is refused, and one that is gone starts anew.
    ///
    /// ```
    /// # async fn example(api: far_fetch::FarFetch, video: web_sys::File, id: String, key: String) -> far_fetch::Result<()> {
    /// let bucket = far_fetch::Bucket::signed_at("/sign").upload_id(id).key(key);
    /// api.upload(bucket, &video).await?;
    /// # Ok(()) }
    /// ```
    pub fn upload_id(self, id: impl Into<String>) -> Self {
        self.edit(|bucket| bucket.upload_id = Some(id.into()).filter(|id| !id.is_empty()))
    }

    /// Gets the id of each upload in parts that is created. Keep it to go on after a restart.
    pub fn on_upload_id(self, hook: impl Fn(&str) + Shareable + 'static) -> Self {
        self.on_upload_id_async(move |id, _| {
            hook(&id);
            ready(Ok(()))
        })
    }

    /// As [`on_upload_id`](Self::on_upload_id), with the key too if there is one. It is awaited before
    /// any part is sent, and its error fails the call.
    ///
    /// ```
    /// # async fn save(id: String, key: Option<String>) -> far_fetch::Result<()> { Ok(()) }
    /// let bucket = far_fetch::Bucket::signed_at("/sign").on_upload_id_async(|id, key| save(id, key));
    /// ```
    pub fn on_upload_id_async<F>(
        self,
        hook: impl Fn(String, Option<String>) -> F + Shareable + 'static,
    ) -> Self
    where
        F: Future<Output = Result<()>> + MaybeSend + 'static,
    {
        self.edit(|it| it.on_upload_id = Some(Shared::new(move |id, key| Box::pin(hook(id, key)))))
    }

    /// The key that `sign` gave to an earlier call, which this one continues or cancels.
    pub fn key(self, key: impl Into<String>) -> Self {
        self.edit(|bucket| bucket.key = Some(key.into()).filter(|key| !key.is_empty()))
    }

    /// Gets the key as soon as `sign` gives one, also for a file that goes in one request and so has no
    /// id. It is awaited before anything is sent there, and its error fails the call.
    pub fn on_key_async<F>(self, hook: impl Fn(String) -> F + Shareable + 'static) -> Self
    where
        F: Future<Output = Result<()>> + MaybeSend + 'static,
    {
        self.edit(|bucket| bucket.on_key = Some(Shared::new(move |key, _| Box::pin(hook(key)))))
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

    fn edit(mut self, change: impl FnOnce(&mut BucketSettings)) -> Self {
        _ = self.settings.get_mut().map(change);
        self
    }

    pub(super) fn url(&self) -> &str {
        &self.url
    }

    pub(super) fn settings(&self) -> Result<BucketSettings> {
        self.settings.get().cloned()
    }
}

/// What a [`Bucket`]'s `sign` gives. As JSON it is a URL, `{ url, headers }`, `{ url, fields }` or
/// `{ result }`, each with any `key`. So it can come straight from an endpoint, and a server in Rust can answer with it.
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
        let mut signed = self.into_object();
        if !signed["headers"].is_object() {
            signed["headers"] = json!({});
        }
        signed["headers"][name.as_ref()] = value.into().into();
        Self(signed)
    }

    /// Adds the key that your server has chosen. Each later [`SignRequest`] of the upload has it.
    pub fn key(self, key: impl Into<String>) -> Self {
        let mut signed = self.into_object();
        signed["key"] = key.into().into();
        Self(signed)
    }

    fn into_object(self) -> Value {
        if self.0.is_object() { self.0 } else { json!({ "url": self.0 }) }
    }

    fn read(&self, operation: BucketOperation) -> Result<SignAnswer> {
        SignAnswer::read(&Json::new("sign", self)?, operation)
    }
}

impl From<String> for Signed {
    fn from(url: String) -> Self {
        Self::url(url)
    }
}
