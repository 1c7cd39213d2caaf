//! Which credentials go where.

use far_fetch::{Auth, RequestBuilder};

use crate::support::*;

async fn authorization(request: RequestBuilder) -> String {
    echo(request).await.header("authorization").unwrap_or("none").into()
}

fn elsewhere() -> String {
    format!("{}/echo", other_origin())
}

#[apply(server_test)]
async fn without_a_base_url_only_the_page_is_trusted() {
    let request = FarFetch::new().get(elsewhere()).auth(Auth::bearer("a"));
    if cfg!(target_arch = "wasm32") {
        assert_eq!(authorization(request).await, "none");
    } else {
        assert_mentions(&failure(ErrorKind::Usage, request).await, "origins");
    }
}
