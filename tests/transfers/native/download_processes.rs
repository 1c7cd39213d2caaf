//! `download_to` in programs of their own, which are this one started again.

use std::process::{Child, Command, Stdio};
use std::{env, fs};

use far_fetch::FarFetch;
use serde_json::json;

use super::download_to::Files;
use super::site::{Site, command};

/// The test that is the whole program, if the environment names a download.
const ENTRY: &str = "native::download_processes::survives_two_cuts_and_a_kill_in_little_memory";

async fn download_as_told(url: String) {
    let path = env::var("DOWNLOAD_PATH").unwrap();
    match FarFetch::new().get(url).download_to(path).await {
        Ok(_) => println!("Saved with a peak of {} bytes", peak_memory(std::process::id())),
        Err(error) => println!("Failed: {error}"),
    }
}

/// It is killed when dropped, so that no failing test leaves it behind.
struct Program(Child);

impl Program {
    /// Downloads the file of `site`, after the shell has run `setup`.
    fn start(site: &Site, files: &Files, setup: &str) -> Self {
        let mut command = Command::new("sh");
        command
            .args(["-c", &format!("{setup}\nexec \"$@\""), "sh"])
            .arg(env::current_exe().unwrap());
        command.args([ENTRY, "--exact", "--ignored", "--nocapture"]).stdout(Stdio::piped());
        command
            .env("DOWNLOAD_URL", format!("{}/file", site.url))
            .env("DOWNLOAD_PATH", &files.whole);
        Self(command.spawn().unwrap())
    }

    fn output(mut self) -> String {
        std::io::read_to_string(self.0.stdout.take().unwrap()).unwrap()
    }

    /// Waits for its success, and gives its peak of memory.
    fn saved(self) -> u64 {
        let output = self.output();
        let (_, rest) = output.split_once("Saved with a peak of ").expect(&output);
        rest.split(' ').next().unwrap().parse().unwrap()
    }
}

impl Drop for Program {
    fn drop(&mut self) {
        self.0.kill().unwrap();
        self.0.wait().unwrap();
    }
}

fn peak_memory(process: u32) -> u64 {
    let status = fs::read_to_string(format!("/proc/{process}/status")).unwrap();
    let peak = status.lines().find_map(|line| line.strip_prefix("VmHWM:")).unwrap();
    1024 * peak.trim_end_matches("kB").trim().parse::<u64>().unwrap()
}

#[tokio::test]
#[ignore = "needs the transfer servers"]
async fn survives_two_cuts_and_a_kill_in_little_memory() {
    if let Ok(url) = env::var("DOWNLOAD_URL") {
        return download_as_told(url).await;
    }
    let faults = json!([
        { "at": 70_000_000, "ending": "cut" },
        { "at": 150_000_000, "ending": "stall" },
        { "at": 230_000_000, "ending": "reset" },
    ]);
    let site = Site::open(json!({ "size": 300_000_000, "faults": faults })).await;
    let files = Files::of(&site);
    let first = Program::start(&site, &files, "");
    files.wait_for_length(150_000_000).await;
    let first_peak = peak_memory(first.0.id());
    drop(first);
    assert!(!files.whole.exists());

    let peak = Program::start(&site, &files, "").saved().max(first_peak);
    files.assert_whole(&site).await;
    let traffic = site.traffic().await;
    assert_eq!((traffic.count(200), traffic.count(206), traffic.faults_left), (1, 3, 0));
    let text = format!("download_to of 300 MB: {:.1} MB of memory", peak as f64 / 1e6);
    command::<()>("print", json!({ "text": text })).await;
    assert!(peak < 30_000_000);
    site.close().await;
}

#[tokio::test]
#[ignore = "needs the transfer servers"]
async fn a_second_program_is_refused_while_the_first_lives() {
    let stall = json!([{ "at": 1_000_000, "ending": "stall" }]);
    let site = Site::open(json!({ "size": 3_000_000, "faults": stall })).await;
    let (other_site, files) = (Site::open(json!({ "size": 2_000_000 })).await, Files::of(&site));
    let first = Program::start(&site, &files, "");
    files.wait_for_length(1_000_000).await;

    let output = Program::start(&other_site, &files, "").output();
    let path = files.whole.display();
    assert!(
        output.contains(&format!("\"{path}\" cannot be written: another download")),
        "{output}"
    );
    assert!(other_site.traffic().await.requests.is_empty());

    drop(first);
    Program::start(&site, &files, "").saved();
    files.assert_whole(&site).await;
    assert_eq!(site.traffic().await.count(200), 1);
}

#[tokio::test]
#[ignore = "needs the transfer servers"]
async fn a_write_that_fails_names_the_path_and_can_be_continued() {
    let site = Site::open(json!({ "size": 3_000_000 })).await;
    let files = Files::of(&site);
    // Past this size a write fails half done, as it does on a full disk.
    let output = Program::start(&site, &files, "trap '' XFSZ; ulimit -f 1000").output();
    let path = files.whole.display();
    assert!(output.contains(&format!("\"{path}\" cannot be written: File too large")), "{output}");
    assert!(!files.whole.exists());

    Program::start(&site, &files, "").saved();
    files.assert_whole(&site).await;
    let traffic = site.traffic().await;
    assert_eq!((traffic.count(200), traffic.count(206)), (1, 1));
}
