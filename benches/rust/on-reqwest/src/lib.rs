use model::{Person, checksum};
use reqwest::Client;
use wasm_bindgen::prelude::*;

thread_local! {
    static CLIENT: Client = Client::new();
}

#[wasm_bindgen]
pub async fn save(url: String, id: u32) -> Result<u32, JsError> {
    let request = CLIENT.with(|client| client.post(&url));
    let response = request.json(&Person::new(id)).send().await?;
    let people: Vec<Person> = response.error_for_status()?.json().await?;
    Ok(checksum(&people))
}
