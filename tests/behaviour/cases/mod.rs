//! Runs the table in tests/cases, whose README describes a row.

mod call;
mod compare;
mod hooks;
mod options;
mod policies;
mod row;
mod run;

use serde::de::DeserializeOwned;
#[cfg(target_arch = "wasm32")]
use wasm_bindgen_test::console_log as println;

use crate::support::*;
use row::{Need, Row};

/// A failure is a value, because a panic on wasm would stop the rows that follow.
type Checked<T = ()> = Result<T, Box<dyn std::error::Error>>;

/// Each row's name, and whether it ran or why it failed.
type Verdicts = Vec<(Value, Result<bool, String>)>;

fn parse<T: DeserializeOwned>(value: Value) -> Checked<T> {
    Ok(serde_json::from_value(value)?)
}

/// Whether this host has what the row needs, and so ran it.
async fn check(row: Value) -> Checked<bool> {
    let needs: Option<Vec<Need>> = parse(row["needs"].clone())?;
    if !needs.iter().flatten().all(Need::is_met) {
        return Ok(false);
    }
    run::run(parse::<Row>(row)?).await?;
    Ok(true)
}

/// Passing the time limit would affect every row that is running.
async fn check_in_turn(rows: Vec<Value>) -> Verdicts {
    let mut verdicts = Vec::new();
    for row in rows {
        let name = row["name"].clone();
        // Shown only after a failure, where it tells which row a panic came from.
        println!("{name}");
        verdicts.push((name, check(row).await.map_err(|problem| problem.to_string())));
    }
    verdicts
}

#[apply(server_test)]
async fn every_row_of_the_table_holds() {
    let table =
        api().get("/cases").query(&[("otherOrigin", other_origin())]).json::<Vec<Value>>().await;
    let rows = table.unwrap_or_else(|error| panic!("{error}: {:?}", error.body_text()));

    #[cfg(target_arch = "wasm32")]
    let verdicts = check_in_turn(rows).await;
    #[cfg(not(target_arch = "wasm32"))]
    let verdicts = check_on_threads(&rows);

    let passed = verdicts.iter().filter(|(_, verdict)| verdict == &Ok(true)).count();
    let failures: Vec<_> = verdicts
        .into_iter()
        .filter_map(|(name, verdict)| Some(format!("FAILED {name}: {}", verdict.err()?)))
        .collect();
    assert!(passed > 0 && failures.is_empty(), "{passed} rows passed\n{}", failures.join("\n"));
}

/// Rows mostly wait, and each runtime has a clock of its own.
#[cfg(not(target_arch = "wasm32"))]
fn check_on_threads(rows: &[Value]) -> Verdicts {
    #[tokio::main(flavor = "local")]
    async fn check_share(rows: Vec<Value>) -> Verdicts {
        check_in_turn(rows).await
    }
    let shares = rows.chunks(rows.len().div_ceil(6)).map(<[Value]>::to_vec);
    let threads: Vec<_> = shares.map(|share| std::thread::spawn(|| check_share(share))).collect();
    threads.into_iter().flat_map(|thread| thread.join().unwrap()).collect()
}
