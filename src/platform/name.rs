//! Constant text as JavaScript strings that are made once, and so never encoded again.

use std::cell::Cell;

use wasm_bindgen::JsValue;

const BUCKET_COUNT: usize = 256;

struct Name {
    text: &'static str,
    value: JsValue,
    next: Option<&'static Name>,
}

thread_local! {
    /// By the text's address, which needs no hashing.
    static BUCKETS: [Cell<Option<&'static Name>>; BUCKET_COUNT] =
        const { [const { Cell::new(None) }; BUCKET_COUNT] };
}

pub(crate) fn name(text: &'static str) -> &'static JsValue {
    BUCKETS.with(|buckets| {
        let bucket = &buckets[text.as_ptr() as usize % BUCKET_COUNT];
        let mut candidate = bucket.get();
        while let Some(name) = candidate {
            if std::ptr::eq(name.text, text) {
                return &name.value;
            }
            candidate = name.next;
        }
        let name = &*Box::leak(Box::new(Name { text, value: text.into(), next: bucket.get() }));
        bucket.set(Some(name));
        &name.value
    })
}
