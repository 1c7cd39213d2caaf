//! The attributes that make an `async fn` a test on both hosts, as in `#[apply(server_test)]`.

/// A test that needs nothing but the host.
macro_rules! offline_test {
    ($($test:tt)*) => {
        #[cfg_attr(target_arch = "wasm32", wasm_bindgen_test::wasm_bindgen_test)]
        #[cfg_attr(not(target_arch = "wasm32"), tokio::test(flavor = "local"))]
        $($test)*
    };
}

/// A test that needs the test server. The scripts that start one pass `--include-ignored`.
macro_rules! server_test {
    ($($test:tt)*) => {
        offline_test! {
            #[ignore = "needs the test server, which `npm test` starts"]
            $($test)*
        }
    };
}

pub(crate) use {offline_test, server_test};
