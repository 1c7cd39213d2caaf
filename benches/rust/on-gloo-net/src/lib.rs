use gloo_net::http::Request;
use model::{Person, checksum};
use wasm_bindgen::prelude::*;

#[wasm_bindgen]
pub async fn save(url: String, id: u32) -> Result<u32, JsError> {
    let response = Request::post(&url).json(&Person::new(id))?.send().await?;
    if !response.ok() {
        return Err(JsError::new("The server refused the person"));
    }
    let people: Vec<Person> = response.json().await?;
    Ok(checksum(&people))
}
