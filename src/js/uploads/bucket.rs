//! The bucket that `upload` and `cancelUpload` take in place of a URL.

use std::rc::Rc;

use wasm_bindgen::prelude::*;

use super::creation_hook;
use crate::host::web::value::exists;
use crate::js::errors::cause::with_cause;
use crate::js::hook::{Hook, to_record};
use crate::js::options::{OptionValue, is_request, option_of, url_text};
use crate::js::state::CallState;
use crate::transfer::bucket::{BucketSettings, SignAnswer, Signer};
use crate::{Error, Result};

const UPLOAD_ID: &str = "uploadId";
const ON_UPLOAD_ID: &str = "onUploadId";
const PARALLEL: &str = "parallel";
const VERIFY: &str = "verify";

/// `target`, if it is a bucket. The call then has no URL, for itself or for its hooks.
pub(crate) fn take_bucket(state: &CallState, target: JsValue) -> Option<JsValue> {
    let is_url = url_text(&target, "url").is_ok() || is_request(&target);
    (target.is_object() && !is_url).then(|| {
        state.set_url("");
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
    for name in &[UPLOAD_ID, ON_UPLOAD_ID, PARALLEL] {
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
    let sign =
        bucket.property("sign")?.hook(this)?.ok_or_else(|| Error::invalid("sign", "a function"))?;
    let verify = bucket.property(VERIFY)?;
    Ok(BucketSettings {
        sign: signer(sign),
        upload_id: bucket.property(UPLOAD_ID)?.text()?.filter(|id| !id.is_empty()),
        id_option: UPLOAD_ID,
        on_upload_id: bucket.property(ON_UPLOAD_ID)?.hook(this)?.map(creation_hook),
        parallel: bucket.property(PARALLEL)?.small_count()?,
        verifies: verify.flag()? || !exists(&verify.value),
    })
}

fn signer(sign: Hook) -> Signer {
    Rc::new(move |request| {
        let (operation, signing) = (request.operation, sign.call(&[&to_record(request)]));
        Box::pin(async move { SignAnswer::read(&signing.await.map_err(with_cause)?, operation) })
    })
}
