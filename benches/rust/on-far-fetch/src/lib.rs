use far_fetch::FarFetch;
use model::{Person, checksum};
use wasm_bindgen::prelude::*;

thread_local! {
    static CLIENT: FarFetch = FarFetch::new();
}

#[wasm_bindgen]
pub async fn save(url: String, id: u32) -> Result<u32, JsError> {
    let request = CLIENT.with(|client| client.post(&url));
    let people: Vec<Person> = request.data(&Person::new(id)).json().await?;
    Ok(checksum(&people))
}
