//! The client's hooks, and the messages for the user.

use far_fetch::{ClientBuilder, Retry};

use crate::support::*;

const FAILING: &str = "/reply?status=500";

fn with_messages(builder: ClientBuilder) -> (FarFetch, Recorder<String>) {
    let messages = Recorder::new();
    let record = messages.sink();
    (builder.on_error(move |_, message| record(message.into())).build().unwrap(), messages)
}

#[apply(server_test)]
async fn before_send_changes_the_request_unless_skipped() {
    let stamp = |request: &mut Request| {
        let method = request.method.clone();
        request.headers.set("X-Method", &method)
    };
    let request = builder().before_send(stamp).build().unwrap().put("/echo");
    assert_eq!(echo(request.clone().without_defaults()).await.header("x-method"), Some("PUT"));
    assert_eq!(echo(request.without_before_send()).await.header("x-method"), None);
}

#[apply(server_test)]
async fn after_send_sees_only_successes_unless_skipped() {
    let statuses = Recorder::new();
    let record = statuses.sink();
    let observed = builder().after_send(move |response| {
        record(response.status());
        Ok(())
    });
    let api = observed.build().unwrap();
    api.get("/reply?status=201").await.unwrap();
    api.get("/reply?status=202").without_after_send().await.unwrap();
    failure(ErrorKind::Status, api.get(FAILING)).await;
    assert_eq!(statuses.seen(), [201]);
}

#[apply(server_test)]
async fn a_hooks_error_passes_through() {
    let scenario = Scenario::echoing().await;
    let refusal = || Error::new(ErrorKind::Callback, "not now");
    for (builder, sent_so_far) in [
        (builder().dynamic_options(move || async move { Err(refusal()) }), 0),
        (builder().before_send(move |_| Err(refusal())), 0),
        (builder().after_send(move |_| Err(refusal())), 1),
    ] {
        let error =
            failure(ErrorKind::Callback, builder.build().unwrap().get(scenario.path())).await;
        assert_eq!((&*error.to_string(), scenario.count().await), ("not now", sent_so_far));
    }
}

#[apply(server_test)]
async fn a_noun_gets_the_verb_of_its_method() {
    let (api, messages) = with_messages(builder());
    for method in ["GET", "head", "POST", "PUT", "PATCH", "DELETE"] {
        failure(ErrorKind::Status, api.request(method, FAILING).error_noun("person")).await;
    }
    let verbs = ["fetching", "fetching", "adding", "updating", "updating", "deleting"];
    assert_eq!(messages.seen(), verbs.map(|verb| format!("Error {verb} person")));
}

#[apply(server_test)]
async fn a_message_wins_over_the_template_and_neither_means_silence() {
    let (api, messages) =
        with_messages(builder().error_template(|method, noun| format!("{method} {noun}?")));
    let request = api.get(FAILING);
    failure(ErrorKind::Status, request.clone().error_noun("cat")).await;
    failure(ErrorKind::Status, request.clone().error_noun("cat").error_message("No cat")).await;
    failure(ErrorKind::Status, request).await;
    assert_eq!(messages.seen(), ["GET cat?", "No cat"]);
}

#[apply(server_test)]
async fn the_user_is_told_once_of_each_kind_of_failure() {
    let (api, messages) = with_messages(builder().retry(Retry::times(2).delay(Duration::ZERO)));
    let get = |path, message| api.get(path).error_message(message);
    failure(ErrorKind::Status, get(FAILING, "status")).await;
    failure(ErrorKind::Network, get("/malformed", "network")).await;
    failure(ErrorKind::Decode, get("/echo", "decode").json::<u8>()).await;
    assert!(get(FAILING, "stream").events().next().await.unwrap().is_err());
    assert_eq!(messages.seen(), ["status", "network", "decode", "stream"]);
}

#[apply(server_test)]
async fn the_pending_count_returns_to_zero_after_a_success_a_failure_and_a_drop() {
    let (counts, scenario) = (Recorder::new(), Scenario::held().await);
    let api = builder().on_pending_change(counts.sink()).build().unwrap();
    interrupted(api.get(scenario.path()), async {
        scenario.holds(0).await;
        api.get("/echo").await.unwrap();
        failure(ErrorKind::Status, api.get(FAILING)).await;
    })
    .await;
    assert_eq!(counts.seen(), [1, 2, 1, 2, 1, 0]);
}

#[apply(server_test)]
async fn the_log_has_a_record_for_each_attempt() {
    let scenario = Scenario::new(json!([{ "fail": "malformed" }, { "status": 503 }, {}])).await;
    let attempts = Recorder::new();
    let record = attempts.sink();
    let request = api().get(scenario.path()).retry(Retry::default().delay(Duration::ZERO));
    request.log(move |entry| record((entry.attempt, entry.outcome))).await.unwrap();
    assert_eq!(attempts.seen(), [(1, Err(ErrorKind::Network)), (2, Ok(503)), (3, Ok(200))]);
}
