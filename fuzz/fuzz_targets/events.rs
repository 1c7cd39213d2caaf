#![no_main]
#![cfg(not(target_arch = "wasm32"))]

use far_fetch_fuzz::{Input, check_events};

libfuzzer_sys::fuzz_target!(|input: Input| check_events(input));
