//! FarFetch beside bare reqwest on a native target. Run with `npm run bench:native`.

#![cfg_attr(target_arch = "wasm32", no_main)]
#![cfg(not(target_arch = "wasm32"))]

mod posts;
mod server;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    posts::compare()
}
