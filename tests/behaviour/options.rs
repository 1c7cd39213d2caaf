//! Defaults and their precedence.

use far_fetch::Options;

use crate::support::*;

fn layered() -> FarFetch {
    let dynamic = || async { Ok(Options::new().header("x-b", "dynamic").header("x-c", "dynamic")) };
    let defaults = builder().header("X-A", "client").header("X-B", "client");
    defaults.dynamic_options(dynamic).build().unwrap()
}

fn layers(seen: &Echo) -> [&str; 3] {
    ["x-a", "x-b", "x-c"].map(|name| seen.header(name).unwrap_or("none"))
}

#[apply(server_test)]
async fn a_request_overrides_dynamic_options_which_override_the_client() {
    let seen = echo(layered().get("/echo").header("X-C", "request")).await;
    assert_eq!(layers(&seen), ["client", "dynamic", "request"]);
}

#[apply(server_test)]
async fn inherited_options_can_be_dropped() {
    let request = layered().get("/echo");
    let seen = echo(request.clone().without_header("x-A")).await;
    assert_eq!(layers(&seen), ["none", "dynamic", "dynamic"]);
    let seen = echo(request.header("X-C", "request").without_defaults()).await;
    assert_eq!(layers(&seen), ["none", "none", "request"]);
}

#[apply(server_test)]
async fn a_child_inherits_and_leaves_its_parent_alone() {
    let parent = layered();
    let child = parent.extend().header("X-A", "child").build().unwrap();
    assert_eq!(layers(&echo(child.get("/echo")).await), ["child", "dynamic", "dynamic"]);
    assert_eq!(layers(&echo(parent.get("/echo")).await), ["client", "dynamic", "dynamic"]);
    assert!(parent == parent.clone() && parent != child);
}
