use far_fetch::{FarFetch, Result};
use serde::{Deserialize, Serialize};

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Person {
    pub name: String,
    pub known_for: String,
}

pub fn connect(show_error: fn(&str)) -> Result<FarFetch> {
    FarFetch::builder()
        .base_url("/api/people")
        // One place for every failure
        .on_error(move |_, message| show_error(message))
        .build()
}

pub async fn list(api: &FarFetch) -> Result<Vec<Person>> {
    api.get("").error_noun("people").json().await
}

pub async fn add(api: &FarFetch, new: &Person) -> Result<()> {
    api.post("").data(new).error_noun("person").await?;
    Ok(())
}
