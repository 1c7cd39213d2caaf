//! What the native property tests share.

use proptest::test_runner::{Config, RngSeed};

/// The same cases on every run.
pub(crate) fn seeded() -> Config {
    Config {
        cases: 1000,
        rng_seed: RngSeed::Fixed(0xFA2_FE7C),
        failure_persistence: None,
        ..Config::default()
    }
}
