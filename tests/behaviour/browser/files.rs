//! Files as multipart bodies.

use far_fetch::{FilesFormat, Part};
use web_sys::{FileList, FormData};

use crate::support::*;

fn picked() -> FileList {
    evaluate(
        "const transfer = new DataTransfer();
         transfer.items.add(new File(['one'], 'a.txt'));
         transfer.items.add(new File(['twö'], 'ü.txt'));
         return transfer.files",
    )
}

#[apply(server_test)]
async fn a_file_list_is_uploaded_after_the_fields() {
    let data = json!({ "id": u64::MAX, "nested": { "b": 1 }, "unset": null });
    let seen = echo(api().post("/echo").files("photos", Some(picked())).data(&data)).await;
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

#[apply(server_test)]
async fn single_files_and_lists_add_up() {
    let (a, b) = (file("a.txt", "1"), file("b.txt", ""));
    let request = api().post("/echo").file("cv", &a).files("x", [&b]).files("y", vec![a.clone()]);
    assert_eq!(echo(request).await.form(), ["cv=a.txt:1", "x[]=b.txt:", "y[]=a.txt:1"]);
}

#[apply(server_test)]
async fn an_empty_picker_still_sends_the_fields_as_a_form() {
    let request = api().post("/echo").data(&json!({ "a": 1 })).files("x", None::<FileList>);
    assert_eq!(echo(request).await.form(), ["a=1"]);
}

#[apply(server_test)]
async fn a_configured_content_type_does_not_hide_the_boundary() {
    let api = builder().header("Content-Type", "application/json").build().unwrap();
    let form = FormData::new().unwrap();
    form.append_with_str("a", "1").unwrap();
    assert_eq!(echo(api.post("/echo").body(form)).await.form(), ["a=1"]);
}

#[apply(server_test)]
async fn a_file_never_enters_wasm_memory() {
    let pages = || core::arch::wasm32::memory_size(0);
    let before = pages();
    // Larger than the whole memory, so that no freed space could hold a copy.
    let mebibytes = before / 16 + 16;
    let seen = echo(api().post("/echo").file("big", &file_of_size(mebibytes))).await;
    assert_eq!(seen.parts[0].size, (mebibytes as u64) << 20);
    assert!(pages() - before < 16, "grew from {before} to {} pages", pages());
}

#[apply(server_test)]
async fn a_borrowed_vec_goes_under_a_repeated_name_if_asked() {
    let files: Vec<_> = ["a.txt", "b.txt"].into_iter().map(|name| file(name, "1")).collect();
    let api = builder().files_format(FilesFormat::Repeat).build().unwrap();
    let request = api.post("/echo").files("x", &files);
    assert_eq!(echo(request.clone()).await.form(), ["x=a.txt:1", "x=b.txt:1"]);
    let request = request.files_format(FilesFormat::Brackets);
    assert_eq!(echo(request).await.form(), ["x[]=a.txt:1", "x[]=b.txt:1"]);
    assert_eq!(files.len(), 2);
}

#[apply(server_test)]
async fn a_blob_part_keeps_its_name_unless_given_another() {
    let blob = file("a.txt", "1");
    let renamed = Part::blob(&blob).file_name("b.csv").mime("text/csv");
    let seen = echo(api().post("/echo").part("x", Part::blob(&blob)).part("y", renamed)).await;
    assert_eq!(seen.form(), ["x=a.txt:1", "y=b.csv:1"]);
    assert_eq!(seen.parts[1].media_type.as_deref(), Some("text/csv"));
}

#[cfg(feature = "gloo-file")]
#[apply(server_test)]
async fn the_files_of_gloo_are_uploaded() {
    let (one, list) = (gloo_file::File::new("c.txt", "3"), gloo_file::FileList::from(picked()));
    let request =
        api().post("/echo").file("w", one.as_ref()).files("x", &list).files("y", vec![one]);
    assert_eq!(
        echo(request.files("z", list)).await.form(),
        [
            "w=c.txt:3",
            "x[]=a.txt:one",
            "x[]=ü.txt:twö",
            "y[]=c.txt:3",
            "z[]=a.txt:one",
            "z[]=ü.txt:twö"
        ]
    );
}
