//! How long an upload can be silent on a link that is slow, and not dead.
//!
//! A sender sees bytes enter the system's buffers, and not leave them. Those hold megabytes, so a
//! slow link shows life in rare steps, and none while the last of a body drains. Some senders see
//! nothing at all. Times are in milliseconds, and a pace is the silence allowed for each byte.

use crate::pipeline::Activity;

/// A smaller body leaves too soon to tell anything of its link.
pub(super) const LARGE_BODY: u64 = 256 << 10;

/// Linux buffers up to 4 MiB of a connection, and takes more when a third of that has gone.
const BUFFERED: u64 = 5 << 20;
const STEPS_PER_BUFFER: f64 = 3.0;

/// A proxy, or the far end of a connection that has been fast, can take in as much again.
const SWALLOWED: u64 = 2 * BUFFERED;

/// What the slowest link carries in a minute, at just under 1 Mbit/s.
const LEAST_PER_MINUTE: f64 = 7e6;
const MINUTE: f64 = 60_000.0;

/// How many times longer a silence may be than an earlier one of its kind.
const MARGIN: f64 = 4.0;

/// The pace of the slowest link, when it carries `load` bytes for each of ours. A limit far from
/// a minute says that the link is that much faster or slower.
pub(super) fn slowest_pace(limit: f64, load: f64) -> f64 {
    MINUTE.max(limit).min(2.0 * limit) * load / LEAST_PER_MINUTE
}

/// What has been seen of one attempt.
#[derive(Clone, Copy, Default)]
pub(super) struct Flow {
    /// Of its body, or 0 where that is unknown.
    pub(super) size: u64,
    /// By the system.
    taken: u64,
    last_step: f64,
    pub(super) longest_gap: f64,
    /// The silence between its last step and its answer, once that has come.
    last_gap: Option<f64>,
    /// What an earlier attempt of its call has shown.
    known_pace: Option<f64>,
}

impl Flow {
    pub(super) fn new(size: u64, known_pace: Option<f64>, now: f64) -> Self {
        Self { size, known_pace, last_step: now, ..Self::default() }
    }

    pub(super) fn note(&mut self, activity: Activity, now: f64) {
        match activity {
            Activity::Sending { loaded, .. } | Activity::Taken(loaded) => {
                // Until the first step, it may have waited for a connection.
                if self.taken > 0 {
                    self.longest_gap = self.longest_gap.max(now - self.last_step);
                }
                (self.taken, self.last_step) = (loaded, now);
            }
            Activity::Sent(_) => {}
            _ => self.note_answer(now),
        }
    }

    pub(super) fn note_answer(&mut self, now: f64) {
        self.last_gap.get_or_insert(now - self.last_step);
    }

    pub(super) fn has_shown_life(&self) -> bool {
        self.taken > 0 || self.last_gap.is_some()
    }

    /// The longest silence that a live link could cause now.
    pub(super) fn longest_silence(&self, slowest_pace: f64) -> f64 {
        let by_size = match self.last_gap {
            Some(_) => return 0.0,
            None if self.is_midway() => {
                let step = self.taken.min(BUFFERED) as f64 / STEPS_PER_BUFFER;
                slowest_pace.max(self.pace(slowest_pace)) * step
            }
            None if self.taken > 0 => self.pace(slowest_pace) * self.taken.min(SWALLOWED) as f64,
            None => self.pace(slowest_pace) * self.size as f64,
        };
        by_size.max(MARGIN * self.longest_gap)
    }

    /// The pace for later attempts, if this one tells anything. One that was ended for a silence
    /// may have been alive on a slower link, or behind larger buffers, so the next gets longer.
    pub(super) fn next_pace(&self, slowest_pace: f64) -> Option<f64> {
        match self.last_gap {
            _ if self.size < LARGE_BODY => None,
            Some(gap) => Some(MARGIN * gap / self.size as f64),
            None => Some(slowest_pace.max(2.0 * self.pace(slowest_pace))),
        }
    }

    fn is_midway(&self) -> bool {
        0 < self.taken && self.taken < self.size
    }

    /// Whether more has been taken than the system alone can hold.
    pub(super) fn has_overflowed(&self) -> bool {
        self.taken > BUFFERED
    }

    fn pace(&self, slowest_pace: f64) -> f64 {
        self.known_pace.unwrap_or(slowest_pace)
    }
}
