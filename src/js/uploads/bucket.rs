//! The bucket that `upload` and `cancelUpload` take in place of a URL.

use wasm_bindgen::prelude::*;

use super::keep_hook;
use super::sign::{endpoint_of, signer};
use crate::host::web::value::exists;
use crate::js::options::{OptionValue, is_request, option_of, url_text};
use crate::js::state::CallState;
use crate::transfer::bucket::BucketSettings;
use crate::{Error, Result};

const UPLOAD_ID: &str = "uploadId";
const ON_UPLOAD_ID: &str = "onUploadId";
const ON_KEY: &str = "onKey";
const PARALLEL: &str = "parallel";
const VERIFY: &str = "verify";

/// `target`, if it is a bucket. The call's URL is then that of `sign`, or else empty.
pub(crate) fn take_bucket(state: &CallState, target: JsValue) -> Option<JsValue> {
    let is_url = url_text(&target, "url").is_ok() || is_request(&target);
    (target.is_object() && !is_url).then(|| {
        state.set_url(&endpoint_of(&target).unwrap_or_default());
        target
    })
}

/// `options` are the call's own.
pub(crate) fn bucket(
    bucket: &JsValue,
    options: &JsValue,
    this: &JsValue,
) -> Result<BucketSettings> {
    let bucket = OptionValue::new("bucket", bucket.clone());
    // An id in the wrong place would send the whole file again, in silence.
    for name in &[UPLOAD_ID, ON_UPLOAD_ID, ON_KEY, PARALLEL] {
        if option_of(options, name)?.is_truthy() {
            return Err(Error::invalid(name, "beside `sign`"));
        }
    }
    if option_of(options, VERIFY)? == false {
        return Err(Error::invalid(VERIFY, "beside `sign`"));
    }
    if bucket.property("chunkSize")?.is_on() {
        return Err(Error::invalid("chunkSize", "among the options"));
    }
    let verify = bucket.property(VERIFY)?;
    Ok(BucketSettings {
        sign: signer(&bucket.value, this)?,
        upload_id: bucket.property(UPLOAD_ID)?.text()?.filter(|id| !id.is_empty()),
        id_option: UPLOAD_ID,
        on_upload_id: bucket.property(ON_UPLOAD_ID)?.hook(this)?.map(keep_hook),
        key: bucket.property("key")?.text()?.filter(|key| !key.is_empty()),
        on_key: bucket.property(ON_KEY)?.hook(this)?.map(keep_hook),
        parallel: bucket.property(PARALLEL)?.small_count()?,
        verifies: verify.flag()? || !exists(&verify.value),
    })
}
