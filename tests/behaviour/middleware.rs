//! The user's own stages.

use std::cell::{Cell, RefCell};
use std::collections::HashMap;
use std::rc::Rc;

use far_fetch::{BoxFuture, Middleware, Result, Retry};

use crate::support::*;

/// Adds `mark` to a header.
fn marking(mark: &'static str) -> impl Middleware {
    move |mut request: Request, next: Next| async move {
        let trail = format!("{}{mark}", request.headers.get("X-Trail").unwrap_or_default());
        request.headers.set("X-Trail", &trail)?;
        next.run(request).await
    }
}

#[derive(Default)]
struct Cache {
    bodies: RefCell<HashMap<String, String>>,
    hits: Rc<Cell<u32>>,
}

impl Middleware for Cache {
    fn handle(&self, request: Request, next: Next) -> BoxFuture<'_, Result<Response>> {
        Box::pin(async move {
            let url = request.url.clone();
            if self.bodies.borrow().contains_key(&url) {
                self.hits.update(|hits| hits + 1);
            } else {
                let body = next.run(request).await?.text().await?;
                self.bodies.borrow_mut().insert(url.clone(), body);
            }
            Response::new(200, &[], &self.bodies.borrow()[&url])
        })
    }
}

#[wasm_bindgen_test]
async fn the_first_added_is_outermost_and_each_attempt_starts_afresh() {
    let scenario = Scenario::new(json!([{ "status": 503 }, {}])).await;
    let api = builder().middleware(marking("a")).middleware(marking("b")).build().unwrap();
    let request = api.get(scenario.path()).retry(Retry::default().delay(Duration::ZERO));
    request.clone().middleware(marking("c")).await.unwrap();
    request.without_middleware().middleware(marking("d")).await.unwrap();
    assert_eq!(scenario.headers("x-trail").await, ["abc", "abc", "d"]);
}

#[wasm_bindgen_test]
async fn middleware_with_rc_state_may_answer_by_itself() {
    let scenario = Scenario::new(json!([{ "json": 1 }, { "json": 2 }])).await;
    let cache = Cache::default();
    let hits = cache.hits.clone();
    let api = builder().middleware(cache).build().unwrap();
    for _ in 0..3 {
        assert_eq!(api.get(scenario.path()).json::<u8>().await.unwrap(), 1);
    }
    assert_eq!((hits.get(), scenario.count().await), (2, 1));

    drop(api);
    assert_eq!(Rc::strong_count(&hits), 1, "the client should free its middleware");
}

#[wasm_bindgen_test]
async fn next_resolves_for_any_status_and_can_run_again() {
    let fall_back = |mut request: Request, next: Next| async move {
        let status = next.clone().run(request.clone()).await?.status();
        request.url = format!("{}/echo/after-{status}", origin());
        next.run(request).await
    };
    let seen = echo(api().post("/reply?status=404").data(&7).middleware(fall_back)).await;
    assert_eq!((&*seen.url, seen.body.as_deref()), ("/echo/after-404", Some("7")));
}

#[wasm_bindgen_test]
async fn an_error_passes_through_and_leaves_the_client_usable() {
    let api = builder().concurrency(1).build().unwrap();
    let refuse = |_: Request, _: Next| async { Err(Error::new(ErrorKind::Callback, "offline")) };
    let error = failure(ErrorKind::Callback, api.get("/echo").middleware(refuse)).await;
    assert_eq!(error.to_string(), "offline");
    api.get("/echo").await.unwrap();
}
