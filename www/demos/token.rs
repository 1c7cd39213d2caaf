use far_fetch::{Auth, FarFetch, Result};
use std::cell::RefCell;

#[derive(serde::Deserialize)]
struct Grant {
    token: String,
}

thread_local! {
    static TOKEN: RefCell<Option<String>> = RefCell::default();
}

// Runs once, however many calls got a 401.
async fn refresh(client: FarFetch) -> Result<()> {
    let grant: Grant = client.post("/session").json().await?;
    TOKEN.set(Some(grant.token));
    Ok(())
}

pub fn connect() -> Result<FarFetch> {
    let token = || TOKEN.with_borrow(Clone::clone);
    FarFetch::builder()
        .base_url("/api")
        .auth(Auth::bearer_with(token).refresh(refresh))
        .build()
}
