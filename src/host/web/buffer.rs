//! Bytes that stay on the JavaScript side until Rust asks for them.

use std::borrow::Cow;

use js_sys::Uint8Array;
use wasm_bindgen::prelude::*;

use crate::sync::Portable;
use crate::{Error, ErrorKind, Result};

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(js_name = Uint8Array)]
    type Allocation;
    /// From a length, a buffer or another array.
    #[wasm_bindgen(catch, constructor, js_class = Uint8Array)]
    fn new(source: &JsValue) -> Result<Allocation, JsValue>;
}

#[derive(Clone)]
pub(crate) struct Buffer(Portable<Uint8Array>);

impl Buffer {
    pub(crate) fn new(array: Uint8Array) -> Self {
        Self(Portable::new(array))
    }

    /// `new Uint8Array(source)`: a view of a buffer, or a copy of an array.
    pub(crate) fn allocate(source: &JsValue) -> Result<Self> {
        Ok(Self::new(Allocation::new(source).map_err(|_| out_of_memory())?.unchecked_into()))
    }

    pub(crate) fn array(&self) -> &Uint8Array {
        &self.0
    }

    pub(crate) fn len(&self) -> u64 {
        self.0.length().into()
    }

    /// Up to three bytes: enough for a byte order mark.
    pub(crate) fn start(&self) -> Vec<u8> {
        (0..self.0.length().min(3)).map(|index| self.0.get_index(index)).collect()
    }

    /// The first part is shorter than `index` if the bytes are.
    pub(crate) fn split_at(&self, index: u64) -> (Self, Self) {
        let (index, length) = (index.min(self.len()) as u32, self.0.length());
        (Self::new(self.0.subarray(0, index)), Self::new(self.0.subarray(index, length)))
    }

    /// Keeps at most `length` bytes, and gives the rest if there is any.
    pub(crate) fn split_off(&mut self, length: u64) -> Option<Self> {
        let (first, rest) = (self.len() > length).then(|| self.split_at(length))?;
        *self = first;
        Some(rest)
    }

    pub(crate) fn to_vec(&self) -> Result<Vec<u8>> {
        let (mut copy, length) = (Vec::new(), self.0.length() as usize);
        copy.try_reserve_exact(length).map_err(|_| out_of_memory())?;
        self.0.copy_to_uninit(&mut copy.spare_capacity_mut()[..length]);
        // SAFETY: The copy has just filled that many bytes.
        #[expect(
            unsafe_code,
            reason = "zeroing them first makes the copy take half as long again"
        )]
        unsafe {
            copy.set_len(length)
        };
        Ok(copy)
    }

    /// A copy on this host.
    pub(crate) fn from_shared(bytes: bytes::Bytes) -> Self {
        Self::new((*bytes).into())
    }

    /// A copy on this host.
    pub(crate) fn into_shared(self) -> Result<bytes::Bytes> {
        self.to_vec().map(Into::into)
    }

    /// Always a copy on this host.
    pub(crate) fn to_slice(&self) -> Result<Cow<'_, [u8]>> {
        self.to_vec().map(Cow::Owned)
    }

    pub(crate) fn join(parts: Vec<Self>) -> Result<Self> {
        if let [only] = &*parts {
            return Ok(only.clone());
        }
        let joined = Self::allocate(&(parts.iter().map(Self::len).sum::<u64>() as f64).into())?;
        let mut offset = 0;
        for part in &parts {
            joined.0.set(part.array(), offset);
            offset = offset.wrapping_add(part.0.length());
        }
        Ok(joined)
    }
}

fn out_of_memory() -> Error {
    Error::new(ErrorKind::Limit, "The body does not fit in memory")
}

impl Default for Buffer {
    fn default() -> Self {
        Self::new(Uint8Array::new_with_length(0))
    }
}

impl From<Vec<u8>> for Buffer {
    fn from(bytes: Vec<u8>) -> Self {
        Self::new(bytes.as_slice().into())
    }
}
