//! A request may leave its thread, with or without the feature `send`.

use std::thread;

use crate::support::*;

fn drop_on_another_thread(request: Request) {
    thread::spawn(move || drop(request)).join().unwrap();
}

#[apply(offline_test)]
async fn middleware_and_a_transport_may_move_the_request_of_a_call_with_timeouts() {
    let answer = |request| {
        drop_on_another_thread(request);
        Response::new(200, &[], "done")
    };
    let api = mock(answer).middleware(|request: Request, next: Next| async move {
        drop_on_another_thread(request.clone());
        next.run(request).await
    });
    let api = api.total_timeout(NEVER).timeout(NEVER).retry(far_fetch::Retry::default());
    assert_eq!(api.build().unwrap().get("/").text().await.unwrap(), "done");
}
