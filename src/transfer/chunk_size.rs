//! How much of an upload goes in one request.

const LARGEST: u64 = 8 << 20;
const SMALLEST: u64 = 512 << 10;

/// How many chunks should get through for each one that fails.
const CHUNKS_PER_FAILURE: u64 = 10;

/// A failure can waste a whole chunk: Chromium and Firefox send a cut request again by themselves,
/// at an offset that the server has passed. So chunks are smaller on a link that keeps failing.
pub(super) struct ChunkSize {
    /// The caller's choice is kept to, since a server may insist on it.
    chosen: Option<u64>,
    delivered: u64,
    failures: u64,
}

impl ChunkSize {
    pub(super) fn new(chosen: Option<u64>) -> Self {
        Self { chosen, delivered: 0, failures: 0 }
    }

    pub(super) fn bytes(&self) -> u64 {
        let fitting = self.delivered.checked_div(self.failures.saturating_mul(CHUNKS_PER_FAILURE));
        self.chosen.unwrap_or(fitting.map_or(LARGEST, |bytes| bytes.clamp(SMALLEST, LARGEST)))
    }

    pub(super) fn count_delivered(&mut self, bytes: u64) {
        self.delivered = self.delivered.saturating_add(bytes);
    }

    pub(super) fn count_failure(&mut self) {
        self.failures += 1;
    }
}
