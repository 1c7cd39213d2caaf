//! Values that only the browser can make.

use js_sys::{Array, Function, Uint8Array};
use wasm_bindgen::JsCast;
use web_sys::File;

/// The result of a JavaScript function body.
pub fn evaluate<T: JsCast>(body: &str) -> T {
    Function::new_no_args(body).call0(&js_sys::global()).unwrap().dyn_into().unwrap()
}

pub fn set_cookie(cookie: &str) {
    evaluate::<js_sys::JsString>(&format!("return document.cookie = '{cookie}'"));
}

pub fn file(name: &str, text: &str) -> File {
    File::new_with_str_sequence(&Array::of1(&text.into()), name).unwrap()
}

/// Repeats one shared mebibyte, so that a large file takes little memory.
pub fn file_of_size(mebibytes: usize) -> File {
    let zeros = Array::of1(&Uint8Array::new_with_length(1 << 20));
    let part = web_sys::Blob::new_with_u8_array_sequence(&zeros).unwrap();
    let parts: Array = std::iter::repeat_n(part, mebibytes).collect();
    File::new_with_blob_sequence(&parts, "zeros.bin").unwrap()
}
