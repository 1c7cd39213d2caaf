//! Time, by the platform's clocks and timers, which a test may fake.

use std::time::Duration;

use gloo_timers::future::TimeoutFuture;
use js_sys::Date;
use wasm_bindgen::prelude::*;

use crate::message::milliseconds;

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(catch, js_namespace = performance, js_name = now)]
    fn performance_now() -> Result<f64, JsValue>;
}

/// `setTimeout` fires at once for more milliseconds than this, so longer waits go in steps.
const LONGEST_STEP: u64 = i32::MAX as u64;

pub(crate) async fn sleep(duration: Duration) {
    let mut remaining = milliseconds(duration).ceil() as u64;
    loop {
        let step = remaining.min(LONGEST_STEP);
        TimeoutFuture::new(step as u32).await;
        remaining -= step;
        if remaining == 0 {
            return;
        }
    }
}

/// A negative number is no time, and `Infinity` is longer than anyone waits.
pub(crate) fn from_milliseconds(milliseconds: f64) -> Duration {
    Duration::from_micros((milliseconds * 1e3).round() as u64)
}

/// Since some fixed moment. It never goes back.
pub(crate) fn now() -> Duration {
    from_milliseconds(performance_now().unwrap_or_else(|_| Date::now()))
}

pub(crate) fn unix_time() -> Duration {
    from_milliseconds(Date::now())
}

/// An HTTP date, as the time since 1970.
pub(crate) fn parse_date(text: &str) -> Option<Duration> {
    // `Date.parse` takes "-1" and "soon 5" for dates, and the zoneless `asctime` form for local time.
    let is_date = matches!(text.get(..3)?, "Mon" | "Tue" | "Wed" | "Thu" | "Fri" | "Sat" | "Sun");
    let time = Date::parse(&format!("{text}{}", if text.ends_with("GMT") { "" } else { " GMT" }));
    (is_date && !time.is_nan()).then(|| from_milliseconds(time))
}
