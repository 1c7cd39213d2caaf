//! The npm package's module. It is a crate of its own because building `cdylib` beside `rlib`
//! turns link-time optimisation off.

extern crate far_fetch;

// A quarter of the size of the standard library's allocator, and faster.
#[cfg(target_arch = "wasm32")]
#[global_allocator]
static ALLOCATOR: talc::wasm::WasmDynamicTalc = talc::wasm::new_wasm_dynamic_allocator();
