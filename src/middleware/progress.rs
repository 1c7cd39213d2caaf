//! Progress that never goes back, never passes 100, and reaches it only at the end.

use std::cell::Cell;
use std::rc::Rc;

use crate::Result;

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

pub(crate) type ProgressHook = Rc<dyn Fn(Progress) -> Result<()>>;

/// Reports one transfer of one attempt.
pub(crate) struct Meter {
    hook: ProgressHook,
    loaded: Cell<f64>,
    is_finished: Cell<bool>,
}

impl Meter {
    pub(crate) fn new(hook: &ProgressHook) -> Self {
        Self { hook: hook.clone(), loaded: Cell::new(0.0), is_finished: Cell::new(false) }
    }

    pub(crate) fn loaded(&self) -> f64 {
        self.loaded.get()
    }

    pub(crate) fn report(&self, loaded: f64, total: Option<f64>) -> Result<()> {
        // A browser starts an upload over after a redirect.
        if self.is_finished.get() || loaded < self.loaded() {
            return Ok(());
        }
        self.loaded.set(loaded);
        if total == Some(loaded) {
            return Ok(());
        }
        let total = total.filter(|total| *total > loaded);
        self.emit(loaded, total, total.map(|total| loaded / total * 100.0))
    }

    pub(crate) fn finish(&self, loaded: f64) -> Result<()> {
        if self.is_finished.replace(true) {
            return Ok(());
        }
        let loaded = loaded.max(self.loaded());
        self.emit(loaded, Some(loaded), Some(100.0))
    }

    fn emit(&self, loaded: f64, total: Option<f64>, percent: Option<f64>) -> Result<()> {
        (self.hook)(Progress {
            loaded: loaded as u64,
            total: total.map(|total| total as u64),
            percent,
        })
    }
}

#[cfg(all(test, not(target_arch = "wasm32")))]
mod tests {
    use std::cell::RefCell;

    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(crate::testing::seeded())]

        #[test]
        fn any_events_give_orderly_progress(
            events in prop::collection::vec(0..20u32, 0..10),
            total in prop::option::of(0..20u32),
            last in 0..20u32,
        ) {
            let seen = Rc::new(RefCell::new(Vec::new()));
            let sink = seen.clone();
            let hook: ProgressHook = Rc::new(move |progress| {
                sink.borrow_mut().push(progress);
                Ok(())
            });
            let meter = Meter::new(&hook);
            for loaded in events {
                meter.report(loaded.into(), total.map(f64::from)).unwrap();
            }
            meter.finish(last.into()).unwrap();
            meter.finish(last.into()).unwrap();
            meter.report(99.0, None).unwrap();

            let seen = seen.borrow();
            let (end, before) = seen.split_last().unwrap();
            prop_assert!(seen.is_sorted_by_key(|progress| progress.loaded));
            prop_assert!(seen.iter().filter_map(|progress| progress.percent).is_sorted());
            prop_assert!(before.iter().all(|progress| progress.percent < Some(100.0)));
            prop_assert_eq!((end.total, end.percent), (Some(end.loaded), Some(100.0)));
        }
    }
}
