//! JavaScript values that are made on first use, and kept.

/// The value of `$make` the first time, as a `&'static JsValue`. A lazy `thread_local!` would cost
/// several times the code, for a destructor that never runs here.
macro_rules! once {
    ($make:expr) => {{
        thread_local! {
            static KEPT: std::cell::Cell<Option<&'static wasm_bindgen::JsValue>> =
                const { std::cell::Cell::new(None) };
        }
        KEPT.get().unwrap_or_else(|| {
            let value = &*Box::leak(Box::new($make));
            KEPT.set(Some(value));
            value
        })
    }};
}

pub(crate) use once;
