//! The npm package's module. It is a crate of its own because building `cdylib` beside `rlib`
//! turns link-time optimisation off.

extern crate far_fetch;
