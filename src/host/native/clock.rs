//! Time, by tokio's clock, which a test may pause.

use std::sync::LazyLock;
use std::time::{Duration, Instant, SystemTime};

use super::environment::runtime;

pub(crate) async fn sleep(duration: Duration) {
    match runtime() {
        Ok(_) => tokio::time::sleep(duration).await,
        // A mock transport needs no runtime, so its timeouts and retries must not either.
        Err(_) => {
            futures_timer::Delay::new(duration.min(Duration::from_secs(u32::MAX.into()))).await
        }
    }
}

/// Since some fixed moment. It never goes back.
pub(crate) fn now() -> Duration {
    static START: LazyLock<Instant> = LazyLock::new(Instant::now);
    tokio::time::Instant::now().into_std().saturating_duration_since(*START)
}

pub(crate) fn unix_time() -> Duration {
    SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default()
}

/// An HTTP date, as the time since 1970.
pub(crate) fn parse_date(text: &str) -> Option<Duration> {
    httpdate::parse_http_date(text).ok()?.duration_since(SystemTime::UNIX_EPOCH).ok()
}
