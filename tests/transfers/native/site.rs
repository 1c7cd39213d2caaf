//! A file, servers and a faulty link for one test.

use std::collections::HashMap;
use std::fs::File;
use std::io::Write;
use std::path::PathBuf;
use std::sync::{Arc, Mutex};
use std::time::Duration;

use far_fetch::{Auth, Error, FarFetch, Progress, Response, Retry, Upload};
use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

pub fn origin() -> String {
    std::env::var("TRANSFER_RIG").expect("run these tests with: node tests/transfers/run.js rust")
}

pub async fn command<T: DeserializeOwned + Send + 'static>(name: &str, input: Value) -> T {
    let url = format!("{}/control/{name}", origin());
    FarFetch::new().post(url).data(&input).json().await.unwrap()
}

#[derive(Deserialize)]
pub struct SeenRequest {
    pub method: String,
    pub status: Option<u16>,
    pub headers: HashMap<String, String>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Traffic {
    pub requests: Vec<SeenRequest>,
    pub bytes: u64,
    pub faults_left: usize,
}

impl Traffic {
    pub fn count(&self, status: u16) -> usize {
        self.requests.iter().filter(|request| request.status == Some(status)).count()
    }
}

#[derive(Deserialize)]
pub struct StoredUpload {
    pub id: String,
    pub size: u64,
    pub offset: u64,
    pub metadata: Value,
    pub sha256: String,
}

#[derive(Deserialize)]
pub struct Report {
    #[serde(flatten)]
    pub traffic: Traffic,
    pub uploads: Vec<StoredUpload>,
    pub sha256: String,
}

#[derive(Deserialize)]
struct Opened {
    id: String,
    path: String,
    token: String,
    folder: PathBuf,
}

pub struct Site {
    pub api: FarFetch,
    pub size: u64,
    id: String,
    pub folder: PathBuf,
    pub url: String,
}

impl Site {
    /// README.md lists what a plan can hold.
    pub async fn open(plan: Value) -> Self {
        let size = plan["size"].as_u64().unwrap();
        let Opened { id, path, token, folder } = command("open", plan).await;
        let url = origin() + &path;
        let api = FarFetch::builder()
            .base_url(&url)
            .retry(Retry::times(3).delay(Duration::from_millis(1)))
            .auth(refreshing_auth(id.clone(), token))
            .build()
            .unwrap();
        Self { api, size, id, folder, url }
    }

    pub async fn ask<T: DeserializeOwned + Send + 'static>(
        &self,
        name: &str,
        mut input: Value,
    ) -> T {
        input["id"] = json!(self.id);
        command(name, input).await
    }

    pub async fn traffic(&self) -> Traffic {
        self.ask("traffic", json!({})).await
    }

    pub async fn report(&self) -> Report {
        self.ask("report", json!({})).await
    }

    pub async fn save(&self, name: &str) -> PathBuf {
        self.ask("save", json!({ "name": name })).await
    }

    pub async fn file(&self) -> Upload {
        Upload::path(self.save("source").await)
    }

    /// Frees the site's disk space before the end of the run.
    pub async fn close(self) {
        self.ask("close", json!({})).await
    }

    /// Asserts that every fault happened, and that the server's copy is the file.
    pub async fn assert_arrived(&self, response: &Response) -> Report {
        let report = self.report().await;
        let url = response.upload_url().unwrap();
        let stored = report.uploads.iter().find(|upload| url.ends_with(&upload.id)).unwrap();
        assert_eq!((stored.size, stored.offset), (self.size, self.size));
        assert_eq!(stored.sha256, report.sha256);
        assert_eq!(report.traffic.faults_left, 0, "faults that never happened");
        report
    }

    /// Asserts that these bytes are the newest version of the file.
    pub async fn assert_is_file(&self, bytes: &[u8]) {
        std::fs::write(self.folder.join("download"), bytes).unwrap();
        assert_eq!(self.hash_of_download().await, self.report().await.sha256);
    }

    /// Reads a body to its end or its failure, and asserts that it is the start of the first file.
    pub async fn read_original(&self, response: Response) -> (u64, Option<Error>) {
        let mut saved = File::create(self.folder.join("download")).unwrap();
        let mut chunks = response.bytes_stream();
        let mut failure = None;
        while let Some(chunk) = chunks.next().await {
            match chunk {
                Ok(bytes) => saved.write_all(&bytes).unwrap(),
                Err(error) => failure = Some(error),
            }
        }
        let length = saved.metadata().unwrap().len();
        let expected: String = self.ask("hash-original", json!({ "from": 0, "to": length })).await;
        assert_eq!(self.hash_of_download().await, expected);
        (length, failure)
    }

    pub async fn hash_of_download(&self) -> String {
        self.ask("hash-saved", json!({ "name": "download" })).await
    }
}

fn refreshing_auth(id: String, token: String) -> Auth {
    let token = Arc::new(Mutex::new(token));
    let stored = token.clone();
    Auth::bearer_with(move || Some(token.lock().unwrap().clone())).refresh(move |_| {
        let (id, stored) = (id.clone(), stored.clone());
        async move {
            let renewed = command("token", json!({ "id": id })).await;
            *stored.lock().unwrap() = renewed;
            Ok(())
        }
    })
}

/// The `loaded` of each progress report.
#[derive(Clone, Default)]
pub struct Reports(Arc<Mutex<Vec<u64>>>);

impl Reports {
    pub fn hook(&self) -> impl Fn(Progress) + Send + Sync + use<> {
        let reports = self.0.clone();
        move |progress| reports.lock().unwrap().push(progress.loaded)
    }

    pub fn assert_rose_to(&self, size: u64) {
        let reports = self.0.lock().unwrap();
        assert!(reports.is_sorted(), "progress went back");
        assert_eq!(reports.last(), Some(&size));
    }
}
