//! Files as multipart bodies.

use web_sys::{FileList, FormData};

use crate::support::*;

#[wasm_bindgen_test]
async fn a_file_list_is_uploaded_after_the_fields() {
    let picked: FileList = evaluate(
        "const transfer = new DataTransfer();
         transfer.items.add(new File(['one'], 'a.txt'));
         transfer.items.add(new File(['twö'], 'ü.txt'));
         return transfer.files",
    );
    let data = json!({ "id": u64::MAX, "nested": { "b": 1 }, "unset": null });
    let seen = echo(api().post("/echo").files("photos", Some(picked)).data(&data)).await;
    assert_eq!(
        seen.form(),
        [
            "id=18446744073709551615",
            r#"nested={"b":1}"#,
            "photos[]=a.txt:one",
            "photos[]=ü.txt:twö"
        ]
    );
}

#[wasm_bindgen_test]
async fn single_files_and_lists_add_up() {
    let (a, b) = (file("a.txt", "1"), file("b.txt", ""));
    let request = api().post("/echo").file("cv", &a).files("x", [&b]).files("y", vec![a.clone()]);
    assert_eq!(echo(request).await.form(), ["cv=a.txt:1", "x[]=b.txt:", "y[]=a.txt:1"]);
}

#[wasm_bindgen_test]
async fn an_empty_picker_still_sends_the_fields_as_a_form() {
    let request = api().post("/echo").data(&json!({ "a": 1 })).files("x", None::<FileList>);
    assert_eq!(echo(request).await.form(), ["a=1"]);
}

#[wasm_bindgen_test]
async fn a_configured_content_type_does_not_hide_the_boundary() {
    let api = builder().header("Content-Type", "application/json").build().unwrap();
    let form = FormData::new().unwrap();
    form.append_with_str("a", "1").unwrap();
    assert_eq!(echo(api.post("/echo").body(form)).await.form(), ["a=1"]);
}

#[wasm_bindgen_test]
async fn a_file_never_enters_wasm_memory() {
    let pages = || core::arch::wasm32::memory_size(0);
    let before = pages();
    // Larger than the whole memory, so that no freed space could hold a copy.
    let mebibytes = before / 16 + 16;
    let seen = echo(api().post("/echo").file("big", &file_of_size(mebibytes))).await;
    assert_eq!(seen.parts[0].size, (mebibytes as u64) << 20);
    assert!(pages() - before < 16, "grew from {before} to {} pages", pages());
}
