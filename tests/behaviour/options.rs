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
async fn a_child_inherits_and_leaves_its_parent_alone() {
    let parent = layered();
    let child = parent.extend().header("X-A", "child").build().unwrap();
    assert_eq!(layers(&echo(child.get("/echo")).await), ["child", "dynamic", "dynamic"]);
    assert_eq!(layers(&echo(parent.get("/echo")).await), ["client", "dynamic", "dynamic"]);
    assert!(parent == parent.clone() && parent != child);
}
