use std::collections::HashMap;
use std::time::Duration;

use far_fetch::{Auth, BucketOperation, RequestBuilder};
use serde::Deserialize;
use serde_json::{Value, json};

use super::bucket_site::{BucketSite, BucketTraffic, PART, client, quickly};
use super::site::{Reports, command};

const SIZE: u64 = 2 * PART + 1000;

#[derive(Deserialize, Default)]
#[serde(default, rename_all = "camelCase")]
struct Case {
    title: String,
    plan: Value,
    /// Any others, where a missing one differs from `null`.
    #[serde(flatten)]
    fields: HashMap<String, Value>,
    parallel: Option<u32>,
    concurrency: Option<u32>,
    idle_timeout: Option<u64>,
    retries: Option<u32>,
    verify: Option<bool>,
    asks: Option<HashMap<String, usize>>,
    parts: Option<Vec<u64>>,
    result: Option<Value>,
    in_flight: Option<usize>,
    sees: Option<u16>,
    starts_over: bool,
    kind: String,
    status: Option<u16>,
    names: Vec<String>,
    is_final: bool,
    cors: bool,
}

impl Case {
    /// Prints each title as its case begins, so that the output of a failure ends with it.
    async fn all(list: &str) -> impl Iterator<Item = Self> + use<> {
        let mut lists: Value = command("cases", json!({})).await;
        let cases: Vec<Self> = serde_json::from_value(lists[list].take()).unwrap();
        assert!(!cases.is_empty());
        cases.into_iter().filter(|case| !case.cors).inspect(|case| println!("{}", case.title))
    }

    async fn open(&self) -> BucketSite {
        BucketSite::open(self.plan.clone(), client().concurrency(self.concurrency)).await
    }

    fn upload(&self, site: &BucketSite) -> RequestBuilder {
        let file = site.file.clone();
        let file = match self.fields.get("chunkSize") {
            None => file.chunk_size(PART),
            Some(Value::Null) => file,
            Some(size) => file.chunk_size(size.as_u64().unwrap_or(u64::MAX)),
        };
        let bucket =
            site.bucket().parallel(self.parallel.unwrap_or(4)).verify(self.verify != Some(false));
        site.api
            .upload(bucket, file)
            .retry(quickly(self.retries.unwrap_or(3)))
            .idle_timeout(Duration::from_millis(self.idle_timeout.unwrap_or(60_000)))
    }
}

#[tokio::test]
#[ignore = "needs the transfer servers"]
async fn a_file_arrives_intact() {
    for case in Case::all("finishingBuckets").await {
        let (site, reports) = (case.open().await, Reports::default());
        let response = case.upload(&site).on_upload_progress(reports.hook()).await.unwrap();

        site.assert_stored().await;
        let seen: BucketTraffic = site.ask("traffic").await;
        let parts = seen.signed.iter().filter(|it| it.operation == BucketOperation::UploadPart);
        let mut sizes: Vec<_> = parts.map(|part| part.size.unwrap()).collect();
        sizes.sort_by(|one, other| other.cmp(one));
        case.asks.iter().for_each(|asks| assert_eq!(seen.asks(), *asks));
        case.parts.iter().for_each(|parts| assert_eq!(sizes, *parts));
        case.in_flight.iter().for_each(|most| assert_eq!(seen.most_in_flight, *most));
        case.sees.iter().for_each(|status| assert!(seen.traffic.count(*status) > 0));
        if let Some(result) = &case.result {
            assert_eq!(response.json::<Value>().await.unwrap(), *result);
        }
        if !case.starts_over {
            reports.assert_rose_to(case.plan["size"].as_u64().unwrap());
        }
        site.close().await;
    }
}

#[tokio::test]
#[ignore = "needs the transfer servers"]
async fn a_failure_is_clear_and_the_upload_can_go_on() {
    for case in Case::all("failingBuckets").await {
        let site = case.open().await;
        let error = case.upload(&site).await.unwrap_err();

        assert_eq!(error.kind().as_str(), case.kind, "{error}");
        case.status.iter().for_each(|status| assert_eq!(error.status(), Some(*status)));
        case.names.iter().for_each(|name| assert!(error.to_string().contains(name), "{error}"));
        let causes =
            std::iter::successors(Some(&error as &dyn std::error::Error), |it| it.source());
        causes
            .for_each(|cause| assert!(!format!("{cause} {cause:?}").contains("X-Amz"), "{cause}"));
        let seen: BucketTraffic = site.ask("traffic").await;
        case.asks.iter().for_each(|asks| assert_eq!(seen.asks(), *asks));
        if !case.is_final {
            site.mend().await;
            case.upload(&site).await.unwrap();
            site.assert_stored().await;
        }
        site.close().await;
    }
}

/// An upload whose future was dropped with its second part stored, and the other two in flight.
async fn paused() -> BucketSite {
    let rules =
        [1, 3].map(|part| json!({ "operation": "UploadPart", "part": part, "fault": "stall" }));
    let site = BucketSite::open(json!({ "size": SIZE, "rules": rules }), client()).await;
    tokio::select! {
        outcome = site.api.upload(site.bucket(), site.file.clone().chunk_size(PART)) => panic!("{outcome:?}"),
        () = site.until(|seen| seen.in_flight == 2 && seen.traffic.count(200) == 2) => {}
    }
    site.until(|seen| seen.in_flight == 0).await;
    site
}

#[tokio::test]
#[ignore = "needs the transfer servers"]
async fn a_dropped_upload_goes_on_with_the_missing_parts() {
    let site = paused().await;
    site.api.upload(site.bucket(), site.file.clone().chunk_size(PART)).await.unwrap();
    site.assert_stored().await;
    let asks = site.ask::<BucketTraffic>("traffic").await.asks();
    assert_eq!((asks["CreateMultipartUpload"], asks["UploadPart"]), (1, 5));
}

#[tokio::test]
#[ignore = "needs the transfer servers"]
async fn a_cancelled_upload_leaves_no_parts() {
    let site = paused().await;
    let bucket = site.bucket();
    assert_eq!(site.ask::<Value>("report").await["unfinished"][0]["parts"], json!([2]));
    assert_eq!(site.api.cancel_upload(&bucket).await.unwrap().status(), 204);
    assert_eq!(site.ask::<Value>("report").await["unfinished"], json!([]));
    site.api.cancel_upload(bucket).await.unwrap();
}

#[tokio::test]
#[ignore = "needs the transfer servers"]
async fn the_bucket_sees_the_type_of_the_file_and_nothing_of_the_client() {
    for plan in
        [json!({ "size": SIZE }), json!({ "size": 1 }), json!({ "size": 1, "postPolicy": true })]
    {
        let loaded = client()
            .auth(Auth::bearer("secret"))
            .header("X-Api-Key", "secret")
            .query(&[("key", "secret")]);
        let site = BucketSite::open(plan, loaded).await;
        site.api.upload(site.bucket(), site.file.clone().mime("video/mp4")).await.unwrap();
        let report = site.assert_stored().await;
        assert_eq!(report["object"]["type"], "video/mp4");
        assert!(!report["requests"].to_string().contains("secret"));
    }
}
