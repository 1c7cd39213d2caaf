//! Times each client in many short turns, so that a change in the machine's load meets both alike.

use std::time::Instant;

use far_fetch::FarFetch;
use reqwest::header::CONTENT_TYPE;
use serde::{Deserialize, Serialize};
use tokio::runtime::Builder;

use crate::server;

const ROUNDS: usize = 5001;
/// Few enough that the system seldom interrupts a turn.
const CALLS_IN_A_TURN: u32 = 5;

type Outcome<T> = Result<T, Box<dyn std::error::Error>>;

#[derive(Debug, PartialEq, Serialize, Deserialize)]
struct Person {
    id: u64,
    name: String,
    tags: Vec<String>,
}

#[tokio::main(flavor = "current_thread")]
pub async fn compare() -> Outcome<()> {
    println!("A small typed POST over loopback; medians of {ROUNDS} rounds.");
    println!("With the server on a thread of its own:");
    let elsewhere = Builder::new_multi_thread().worker_threads(1).enable_io().build()?;
    let outcome = compare_at(&elsewhere.spawn(server::start()).await??).await;
    elsewhere.shutdown_background();
    outcome?;

    // No time goes on waking another thread, so the client's own share is at its largest.
    println!("With the server on the clients' thread:");
    compare_at(&server::start().await?).await
}

async fn compare_at(origin: &str) -> Outcome<()> {
    let ada = Person { id: 1, name: "Ada Lovelace".into(), tags: vec!["mathematics".into()] };

    let api = FarFetch::builder().base_url(origin).build()?;
    let by_far_fetch = async || Ok(api.post("/people").data(&ada).json().await?);
    let (bare, url) = (reqwest::Client::new(), format!("{origin}/people"));
    // What reqwest's feature `json` does, which the crate leaves off.
    let by_reqwest = async || {
        let request = bare.post(&url).header(CONTENT_TYPE, "application/json");
        let response = request.body(serde_json::to_vec(&ada)?).send().await?.error_for_status()?;
        Ok(serde_json::from_slice(&response.bytes().await?)?)
    };

    let mut rounds = Vec::new();
    for round in 0..ROUNDS {
        rounds.push(if round.is_multiple_of(2) {
            (turn(&by_far_fetch, &ada).await?, turn(&by_reqwest, &ada).await?)
        } else {
            let theirs = turn(&by_reqwest, &ada).await?;
            (turn(&by_far_fetch, &ada).await?, theirs)
        });
    }

    println!("  FarFetch {:6.1} µs", median(rounds.iter().map(|(ours, _)| *ours)));
    println!("  reqwest  {:6.1} µs", median(rounds.iter().map(|(_, theirs)| *theirs)));
    println!("  ratio    {:7.2}", median(rounds.iter().map(|(ours, theirs)| ours / theirs)));
    Ok(())
}

/// The microseconds that one call takes.
async fn turn(call: &impl AsyncFn() -> Outcome<Person>, expected: &Person) -> Outcome<f64> {
    let start = Instant::now();
    for _ in 0..CALLS_IN_A_TURN {
        assert_eq!(&call().await?, expected);
    }
    Ok((start.elapsed() / CALLS_IN_A_TURN).as_secs_f64() * 1e6)
}

fn median(values: impl Iterator<Item = f64>) -> f64 {
    let mut values: Vec<_> = values.collect();
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}
