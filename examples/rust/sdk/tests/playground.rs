//! The SDK against the playground itself, which `npm test -- sdk` starts.

use futures_util::TryStreamExt;
use playground_sdk::{Error, NewPerson, Part, Playground};
#[cfg(not(target_arch = "wasm32"))]
use tokio::test as async_test;
#[cfg(target_arch = "wasm32")]
use wasm_bindgen_test::wasm_bindgen_test as async_test;

/// Compiled in, since wasm has no environment.
const ORIGIN: Option<&str> = option_env!("PLAYGROUND_ORIGIN");

#[async_test]
#[ignore = "needs the playground"]
async fn it_speaks_the_real_api() {
    let with_key = |key| Playground::new(ORIGIN.unwrap_or_default(), key).unwrap();
    assert!(matches!(with_key("wrong").account().await, Err(Error::Unauthorized)));
    let sdk = with_key("playground");
    assert_eq!(sdk.account().await.unwrap().name, "Playground");

    let hedy = NewPerson { name: "Hedy Lamarr".into(), known_for: "Frequency hopping".into() };
    let added = sdk.add_person(&hedy).await.unwrap();
    assert!(matches!(sdk.add_person(&hedy).await, Err(Error::Refused(_))));
    assert!(matches!(sdk.person(99).await, Err(Error::NotFound(_))));
    for per_page in [1, 2, 3, 9] {
        let ids: Vec<_> =
            sdk.people(per_page).map_ok(|person| person.id).try_collect().await.unwrap();
        assert_eq!(ids, [1, 2, 3, added.id]);
    }

    let manifest = include_str!("../Cargo.toml");
    let file = match cfg!(target_arch = "wasm32") {
        true => Part::bytes(manifest).file_name("Cargo.toml"),
        false => Part::path("Cargo.toml"),
    };
    let summary = format!("Received Cargo.toml ({} bytes)", manifest.len());
    assert_eq!(sdk.upload(file).await.unwrap().summary(), summary);
}
