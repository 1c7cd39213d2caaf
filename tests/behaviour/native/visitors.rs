//! The users of one server stay apart.

use futures_util::future::try_join;

use crate::support::*;

tokio::task_local! {
    static VISITOR: &'static str;
}

#[apply(offline_test)]
async fn dedupe_shares_no_answer_of_a_transport() {
    let answer_visitor = |_| {
        let visitor = VISITOR.get();
        async move {
            pause().await;
            Response::new(200, &[], visitor)
        }
    };
    let api = FarFetch::builder().transport(answer_visitor).dedupe(true).build().unwrap();
    let ask = |visitor| VISITOR.scope(visitor, api.get("/me").text());
    assert_eq!(try_join(ask("ann"), ask("bob")).await.unwrap(), ("ann".into(), "bob".into()));
}

#[cfg(feature = "cookies")]
#[apply(offline_test)]
async fn each_jar_has_one_refresh() {
    let answer = |request: Request| match request.headers.get("cookie").unwrap_or_default() {
        old if request.method == "POST" => {
            Response::new(200, &[("Set-Cookie", &old.replace("old", "new"))], "")
        }
        cookie => Response::new(if cookie.contains("new") { 200 } else { 401 }, &[], cookie),
    };
    let refreshes = Recorder::new();
    let record = refreshes.sink();
    let auth = far_fetch::Auth::bearer_with(|| None).refresh(move |client| {
        record(());
        async move {
            pause().await;
            client.post("/session").await.map(drop)
        }
    });
    let parent = mock(answer);
    let parent = parent.base_url("http://a.test").cookies(true).auth(auth).build().unwrap();
    let [ann, bob] = ["ann", "bob"].map(|name| {
        let child = parent.extend().build().unwrap();
        child.cookie_jar().unwrap().add("http://a.test", &format!("{name}=old"));
        child
    });
    let ann_too = ann.extend().cookie_jar(ann.cookie_jar()).build().unwrap();
    let calls = [&ann, &ann_too, &bob].map(|api| api.get("/me").text());
    let answers = futures_util::future::try_join_all(calls).await.unwrap();
    assert_eq!((answers.join(" "), refreshes.count()), ("ann=new ann=new bob=new".into(), 2));
}
