//! Byte arrays that live on the JavaScript side.

use std::hint::black_box;

use wasm_bindgen::prelude::*;

use super::{Value, construct, list};
use crate::{Error, ErrorKind, Result};

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(catch, js_namespace = ["Uint8Array", "prototype", "set"], js_name = call)]
    fn copy_into(target: &mut [u8], source: &JsValue) -> Result<(), JsValue>;
}

pub(crate) fn byte_length(bytes: &JsValue) -> f64 {
    bytes.number_at("byteLength")
}

/// Copies a `Uint8Array` into WebAssembly memory.
pub(crate) fn copy_bytes(bytes: &JsValue) -> Result<Vec<u8>> {
    let length = byte_length(bytes) as usize;
    // A trial, as `vec!` traps if there is no room and `resize` fills a byte at a time.
    if black_box(&mut Vec::<u8>::new()).try_reserve_exact(length).is_err() {
        return Err(Error::new(ErrorKind::Limit, "The body does not fit in memory"));
    }
    let mut copy = vec![0; length];
    copy_into(&mut copy, bytes).map_err(|thrown| Error::thrown(ErrorKind::Decode, thrown))?;
    Ok(copy)
}

/// One `Uint8Array` from `chunks`, whose lengths add up to `length`.
pub(crate) fn join_bytes(chunks: &[JsValue], length: f64) -> Result<JsValue> {
    if let [only] = chunks {
        return Ok(only.clone());
    }
    let joined = construct("Uint8Array", list![length])?;
    let mut offset = 0.0;
    for chunk in chunks {
        joined.try_call("set", list![chunk, offset])?;
        offset += byte_length(chunk);
    }
    Ok(joined)
}
