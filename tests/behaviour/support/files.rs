//! Uploads from the source that each host has: a `File` in a browser, and bytes natively.

use far_fetch::RequestBuilder;

pub trait Attach {
    fn text_file(self, field: &str, name: &str, text: &str) -> Self;
    fn file_of_zeros(self, field: &str, mebibytes: usize) -> Self;
}

#[cfg(target_arch = "wasm32")]
impl Attach for RequestBuilder {
    fn text_file(self, field: &str, name: &str, text: &str) -> Self {
        self.file(field, &super::file(name, text))
    }

    fn file_of_zeros(self, field: &str, mebibytes: usize) -> Self {
        self.file(field, &super::file_of_size(mebibytes))
    }
}

#[cfg(not(target_arch = "wasm32"))]
impl Attach for RequestBuilder {
    fn text_file(self, field: &str, name: &str, text: &str) -> Self {
        self.part(field, far_fetch::Part::bytes(text).file_name(name))
    }

    fn file_of_zeros(self, field: &str, mebibytes: usize) -> Self {
        self.part(field, far_fetch::Part::bytes(vec![0; mebibytes << 20]).file_name("zeros.bin"))
    }
}
