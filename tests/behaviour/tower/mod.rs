//! The client among real tower crates, on both hosts.

mod layers;
mod router;
mod service;
