//! Progress that never goes back, never passes 100, and reaches it only at the end.

mod download;
mod upload;

use crate::Result;
use crate::sync::{Lock, hook};

pub(crate) use self::download::{DownloadMeter, DownloadProgress, PartOfDownload};
pub(crate) use self::upload::{PartOfUpload, UploadProgress};

/// How far a transfer has come. A finished one always ends on 100 percent.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Progress {
    /// Bytes so far.
    pub loaded: u64,
    /// Bytes in all, once known.
    pub total: Option<u64>,
    /// From 0 to 100, once the total is known.
    pub percent: Option<f64>,
}

pub(crate) type ProgressHook = hook!(Fn(Progress) -> Result<()>);

/// Reports one transfer.
pub(crate) struct Meter {
    hook: ProgressHook,
    state: Lock<Reached>,
}

#[derive(Clone, Copy, Default)]
struct Reached {
    loaded: u64,
    is_finished: bool,
}

impl Meter {
    pub(crate) fn new(hook: &ProgressHook) -> Self {
        Self { hook: hook.clone(), state: Lock::default() }
    }

    pub(crate) fn report(&self, loaded: u64, total: Option<u64>) -> Result<()> {
        let before = self.advance(loaded, false);
        // A browser starts an upload over after a redirect, and only `finish` may say 100.
        if before.is_finished || loaded < before.loaded || total == Some(loaded) {
            return Ok(());
        }
        let total = total.filter(|total| *total > loaded);
        let percent = total.map(|total| loaded as f64 / total as f64 * 100.0);
        (self.hook)(Progress { loaded, total, percent })
    }

    pub(crate) fn finish(&self, loaded: u64) -> Result<()> {
        let before = self.advance(loaded, true);
        if before.is_finished {
            return Ok(());
        }
        let loaded = loaded.max(before.loaded);
        (self.hook)(Progress { loaded, total: Some(loaded), percent: Some(100.0) })
    }

    /// Returns the state before.
    fn advance(&self, loaded: u64, is_last: bool) -> Reached {
        self.state.with(|state| {
            let before = *state;
            state.loaded = loaded.max(state.loaded);
            state.is_finished |= is_last;
            before
        })
    }
}

#[cfg(all(test, not(target_arch = "wasm32")))]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::sync::Shared;

    proptest! {
        #![proptest_config(crate::testing::seeded())]

        #[test]
        fn any_events_give_orderly_progress(
            events in prop::collection::vec(0..20u32, 0..10),
            total in prop::option::of(0..20u32),
            last in 0..20u32,
        ) {
            let seen = Shared::<Lock<Vec<Progress>>>::default();
            let sink = seen.clone();
            let hook: ProgressHook = Shared::new(move |progress| {
                sink.with(|seen| seen.push(progress));
                Ok(())
            });
            let meter = Meter::new(&hook);
            for loaded in events {
                meter.report(loaded.into(), total.map(u64::from)).unwrap();
            }
            meter.finish(last.into()).unwrap();
            meter.finish(last.into()).unwrap();
            meter.report(99, None).unwrap();

            let seen = seen.with(std::mem::take);
            let (end, before) = seen.split_last().unwrap();
            prop_assert!(seen.is_sorted_by_key(|progress| progress.loaded));
            prop_assert!(seen.iter().filter_map(|progress| progress.percent).is_sorted());
            prop_assert!(before.iter().all(|progress| progress.percent < Some(100.0)));
            prop_assert_eq!((end.total, end.percent), (Some(end.loaded), Some(100.0)));
        }
    }
}
