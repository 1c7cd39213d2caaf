//! Transfers on the native host, against the servers that `run.js` starts. See README.md.
#![cfg(all(feature = "native", not(target_arch = "wasm32")))]

mod native {
    mod bucket_site;
    mod buckets;
    mod cases;
    #[cfg(target_os = "linux")]
    mod download_processes;
    mod download_to;
    mod downloads;
    mod idle;
    mod large;
    mod site;
    mod uploads;
}
