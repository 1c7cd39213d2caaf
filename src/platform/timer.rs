//! Timers of any length that stop when dropped.

use std::cell::Cell;
use std::future::poll_fn;
use std::pin::Pin;
use std::rc::Rc;

use wasm_bindgen::JsValue;

use super::{Callback, Latch, UNDEFINED, Value, global, list};
use crate::Result;

/// `setTimeout` fires at once for more than this, so longer waits go in steps.
const LONGEST_STEP: f64 = i32::MAX as f64;

pub(crate) struct Timer {
    schedule: Rc<Schedule>,
    _tick: Callback,
}

#[derive(Default)]
struct Schedule {
    remaining: Cell<f64>,
    tick: Cell<JsValue>,
    handle: Cell<JsValue>,
}

impl Schedule {
    fn step(&self) {
        let step = self.remaining.get().min(LONGEST_STEP);
        self.remaining.set(self.remaining.get() - step);
        let tick = self.tick.take();
        let handle = global("setTimeout").apply(UNDEFINED, list![&tick, step.ceil()]);
        self.handle.set(handle.unwrap_or_default());
        self.tick.set(tick);
    }
}

impl Timer {
    /// Sets `latch` to `outcome` after `milliseconds`.
    pub(crate) fn start(milliseconds: f64, latch: &Latch, outcome: Result<JsValue>) -> Self {
        let schedule = Rc::<Schedule>::default();
        let (running, latch) = (schedule.clone(), latch.clone());
        let tick = Callback::new(move |_, _| {
            if running.remaining.get() > 0.0 {
                running.step();
            } else {
                latch.set(outcome.clone());
            }
            JsValue::UNDEFINED
        });
        schedule.remaining.set(milliseconds);
        schedule.tick.set(tick.function());
        schedule.step();
        Self { schedule, _tick: tick }
    }
}

impl Drop for Timer {
    fn drop(&mut self) {
        drop(global("clearTimeout").apply(UNDEFINED, list![self.schedule.handle.take()]));
    }
}

pub(crate) fn sleep(milliseconds: f64) -> impl Future<Output = ()> {
    let mut elapsed = Latch::default();
    let timer = Timer::start(milliseconds, &elapsed, Ok(JsValue::UNDEFINED));
    poll_fn(move |context| {
        let _running = &timer;
        Pin::new(&mut elapsed).poll(context).map(drop)
    })
}
