//! The methods of a client that start a request.

use super::builder::Builder;
use super::{FarFetch, RequestBuilder};
use crate::model::check_method;

impl FarFetch {
    /// Starts a request with any method. `url` joins the base URL unless it is absolute.
    ///
    /// ```
    /// # use doc_support::*; run(async |api| {
    /// assert_eq!(api.request("REPORT", "/echo").text().await?, "REPORT /echo");
    /// # Ok(()) });
    /// ```
    pub fn request(&self, method: &str, url: impl AsRef<str>) -> RequestBuilder {
        let request = RequestBuilder::new(self, &method.to_ascii_uppercase(), url.as_ref());
        match check_method(method) {
            Ok(()) => request,
            Err(mistake) => request.fail(mistake),
        }
    }
}

macro_rules! verbs {
    ($($name:ident $method:literal),+) => {
        impl FarFetch {$(
            #[doc = concat!("Starts a `", $method, "` request.")]
            pub fn $name(&self, url: impl AsRef<str>) -> RequestBuilder {
                RequestBuilder::new(self, $method, url.as_ref())
            }
        )+}
    };
}

verbs!(get "GET", head "HEAD", delete "DELETE", post "POST", put "PUT", patch "PATCH", options "OPTIONS");
