//! A bucket's `sign`, which is a function or a URL.

use std::rc::Rc;

use serde::Serialize;
use wasm_bindgen::prelude::*;
use web_sys::AbortController;

use crate::encoding::Data;
use crate::host::web::error::OrThrown;
use crate::js::errors::cause::with_cause;
use crate::js::hook::{AsIs, Hook, to_record};
use crate::js::options::{option_of, url_text};
use crate::js::response::{json_text, parse_text};
use crate::transfer::bucket::{SignAnswer, Signer, SigningEndpoint};
use crate::{Error, Result, SignRequest};

const SIGN: &str = "sign";

const ENDPOINT: SigningEndpoint = SigningEndpoint {
    write: |request| to_record(request).json()?.ok_or_else(|| Error::invalid(SIGN, "sent JSON")),
    read: |response, operation| {
        Some(SignAnswer::read(&parse_text(&json_text(response).ok()?).ok()?, operation))
    },
};

#[derive(Serialize)]
struct SignContext {
    signal: AsIs,
}

/// Aborts its signal if it is dropped before `sign` has answered.
struct Unanswered(Option<AbortController>);

impl Drop for Unanswered {
    fn drop(&mut self) {
        self.0.iter().for_each(AbortController::abort);
    }
}

pub(super) fn endpoint_of(bucket: &JsValue) -> Option<String> {
    url_text(&option_of(bucket, SIGN).ok()?, SIGN).ok().filter(|url| !url.is_empty())
}

pub(super) fn signer(bucket: &JsValue, this: &JsValue) -> Result<Signer> {
    if endpoint_of(bucket).is_some() {
        return Ok(Signer::Endpoint(ENDPOINT));
    }
    let sign = option_of(bucket, SIGN)?;
    if !sign.is_function() {
        return Err(Error::invalid(SIGN, "a function or a URL"));
    }
    let sign = Hook::new(sign.unchecked_into(), this);
    Ok(Signer::Hook(Rc::new(move |request| Box::pin(ask(sign.clone(), request)))))
}

async fn ask(sign: Hook, request: SignRequest) -> Result<SignAnswer> {
    let controller = AbortController::new().or_usage()?;
    let context = to_record(&SignContext { signal: AsIs(controller.signal().into()) });
    let mut unanswered = Unanswered(Some(controller));
    let answer = sign.call(&[&to_record(&request), &context]).await;
    unanswered.0 = None;
    SignAnswer::read(&answer.map_err(with_cause)?, request.operation)
}
