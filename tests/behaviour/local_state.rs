//! Hooks that hold `Rc`, which only `native` with `send` on a native target rules out.

use std::cell::{Cell, RefCell};
use std::collections::HashMap;
use std::rc::Rc;

use far_fetch::{Auth, BoxFuture, Middleware, Result};

use crate::support::*;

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

#[apply(server_test)]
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

/// Natively this is the plainest runtime, which cannot spawn a task that is not `Send`.
#[cfg_attr(target_arch = "wasm32", wasm_bindgen_test::wasm_bindgen_test)]
#[cfg_attr(not(target_arch = "wasm32"), tokio::test)]
#[ignore = "needs the test server, which `npm test` starts"]
async fn a_refresh_may_keep_its_token_in_an_rc() {
    let issuer = Scenario::new(json!([{ "json": "fresh" }])).await;
    let token = Rc::new(RefCell::new(None));
    let stored = token.clone();
    let auth = Auth::bearer_with(move || token.borrow().clone()).refresh(move |client| {
        let stored = stored.clone();
        async move {
            stored.replace(Some(client.post(issuer.path()).json().await?));
            Ok(())
        }
    });
    let seen = echo(reply(json!({ "bearer": "fresh", "echo": true })).auth(auth)).await;
    assert_eq!(seen.header("authorization"), Some("Bearer fresh"));
}
