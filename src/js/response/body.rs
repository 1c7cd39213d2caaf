//! The body methods of a call: `json()`, `text()` and the rest.

use std::pin::pin;

use js_sys::Array;
use wasm_bindgen::prelude::*;

use super::terms::BodyTerms;
use super::{json_text, parse_json, schema};
use crate::encoding::text;
use crate::host::Buffer;
use crate::host::web::promise::settle;
use crate::host::web::response::{Conversion, convert, release, restore};
use crate::host::web::unread_body::adopt;
use crate::js::call::{CallKind, JsCall};
use crate::js::client::FarFetch;
use crate::js::hook::Hook;
use crate::js::state::{Answer, CallState};
use crate::js::task::Task;
use crate::pipeline::{Call, Cancel};
use crate::{Error, ErrorKind, Response, Result};

#[derive(Clone, Copy)]
enum Method {
    Json,
    Text,
    Bytes,
    ArrayBuffer,
    Converted(Conversion),
}

#[wasm_bindgen]
impl FarFetch {
    /// Reads the body of the call's response by `method`, once the `earlier` method has ended. A
    /// failure is reported as the call's own.
    #[wasm_bindgen(js_name = readBody)]
    pub fn read_body(state: CallState, method: &str, schema: JsValue, earlier: JsValue) -> Task {
        let Some(answer) = state.answer() else {
            return Task::ready(Err(Error::usage("The call has no response")));
        };
        let method = Method::named(method);
        let (terms, cancel) = (BodyTerms::unpack(&answer.terms()), Cancel::default());
        Task::new(cancel.clone(), async move {
            let reading = pin!(async {
                let response = buffered(&answer, &terms, earlier).await?;
                let value = match matches!(method, Method::Json).then(|| state.parsed_json()) {
                    Some(parsed) if !parsed.is_undefined() => parsed,
                    _ => method.apply(&response, &terms, &state).await?,
                };
                match method {
                    Method::Json if !schema.is_undefined() => {
                        schema::check(&schema, &value, response, &terms, &cancel).await
                    }
                    _ => Ok(value),
                }
            });
            let error = match cancel.interrupt(reading).await {
                Ok(value) => return Ok(value),
                Err(error) => error.with_request(Some(terms.request.clone())),
            };
            let caller = JsCall::new(Self::new(state.client()), state.clone(), CallKind::Plain);
            Err(Call::new(caller).fail(error).await)
        })
    }

    /// Reads a response of any size under the time limits of `terms`, and gives a copy that has its body.
    pub fn buffer(response: JsValue, terms: &Array) -> Task {
        let terms = BodyTerms { max_size: u64::MAX, ..BodyTerms::unpack(terms) };
        Task::new(Cancel::default(), async move {
            let mut response = adopt(response, None, "fetch")?;
            if response.head.is_used() {
                release(&response);
                return Err(Error::usage("The body has already been read"));
            }
            terms.read(&mut response).await?;
            restore(&mut response);
            Ok(response.head.raw().into())
        })
    }
}

impl Method {
    fn named(name: &str) -> Self {
        match name {
            "json" => Self::Json,
            "text" => Self::Text,
            "bytes" => Self::Bytes,
            "blob" => Self::Converted(Conversion::Blob),
            "formData" => Self::Converted(Conversion::FormData),
            _ => Self::ArrayBuffer,
        }
    }

    async fn apply(
        self,
        response: &Response,
        terms: &BodyTerms,
        state: &CallState,
    ) -> Result<JsValue> {
        // A copy, so that changing it changes no other reader's bytes.
        let copy = || Buffer::allocate(response.buffer().cloned().unwrap_or_default().array());
        match self {
            Self::Json => {
                let text = json_text(response)?;
                match &terms.json_parser {
                    Some(parser) if cfg!(feature = "js") && text.is_truthy() => {
                        let parser = Hook::new(parser.clone(), &state.client());
                        parser.call(&[&text, response.head.raw()]).await
                    }
                    _ => parse_json(&text, response),
                }
            }
            Self::Text => Ok(text::of(response)?.0.into()),
            Self::Bytes => Ok(copy()?.array().into()),
            Self::ArrayBuffer => Ok(copy()?.array().buffer().into()),
            Self::Converted(conversion) => convert(response, conversion).await,
        }
    }
}

async fn buffered(answer: &Answer, terms: &BodyTerms, earlier: JsValue) -> Result<Response> {
    if answer.bytes().is_none() {
        // Body methods take turns, so that the first reads the body and the rest find its bytes.
        _ = settle(Ok(earlier), ErrorKind::Usage).await;
    }
    let mut response = adopt(answer.response(), None, "fetch")?;
    response.request = Some(terms.request.clone());
    if let Some(bytes) = answer.bytes() {
        release(&response);
        response.set_buffer(Buffer::new(bytes));
        return Ok(response);
    }
    // The method was called only after the response had come.
    terms.read(&mut response).await?;
    response.buffer().inspect(|bytes| answer.set_bytes(bytes.array()));
    Ok(response)
}
