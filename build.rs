//! Names the combinations of target and features that the source asks about.

fn main() {
    cfg_aliases::cfg_aliases! {
        // Requests go out by reqwest. Otherwise the web host is compiled, on any target.
        native_host: { all(feature = "native-base", not(target_arch = "wasm32")) },
        // The crate brings TLS, and decodes bodies.
        native_full: { all(native_host, feature = "native") },
        // Cookies are kept by us, and not by a browser.
        cookie_jar: { all(native_host, feature = "cookies") },
        // Calls really move between threads.
        threads: { all(native_host, feature = "send") },
        // There can be no second thread.
        one_thread: { all(target_arch = "wasm32", not(target_feature = "atomics")) },
        // There are threads, and calls stay on one of them.
        guarded: { not(any(one_thread, threads)) },
    }
}
