//! Limits on the time of an attempt and of a call.

use crate::support::*;

#[apply(server_test)]
async fn a_huge_timeout_or_none_does_not_fire() {
    let tiny = Duration::from_millis(1);
    let api = builder().timeout(tiny).total_timeout(tiny).build().unwrap();
    for limit in [None, Some(Duration::from_millis(1 << 31)), Some(Duration::MAX)] {
        let request = api.get("/reply?delay=50").timeout(limit).total_timeout(limit);
        assert_eq!(request.await.unwrap().status(), 200);
    }
}
