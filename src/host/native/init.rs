//! Of a browser's settings, only those for redirects and cookies mean anything here.

use wasm_bindgen::JsValue;
use web_sys::RequestRedirect;

#[derive(Clone, Default, PartialEq)]
pub(crate) struct Init {
    pub(crate) redirect: Option<RequestRedirect>,
    /// Gives cookies to each hop of the request, and takes those of each answer.
    #[cfg(cookie_jar)]
    pub(crate) jar: Option<super::jar::Jar>,
}

impl Init {
    pub(crate) fn set(&mut self, _key: &str, _: &JsValue) {}

    pub(crate) fn set_redirect(&mut self, redirect: RequestRedirect) {
        self.redirect = Some(redirect).filter(|redirect| *redirect != RequestRedirect::Follow);
    }

    pub(crate) fn forbid_redirects(&mut self) -> bool {
        let is_open = self.redirect.is_none();
        self.redirect.get_or_insert(RequestRedirect::Error);
        is_open
    }

    pub(crate) fn follows_redirects(&self) -> bool {
        self.redirect.is_none()
    }

    pub(crate) fn stops_at_redirects(&self) -> bool {
        self.redirect == Some(RequestRedirect::Manual)
    }

    pub(crate) fn has_redirect_mode(&self) -> bool {
        self.redirect.is_some()
    }

    pub(crate) fn stop_at_redirects(&mut self) -> bool {
        self.set_redirect(RequestRedirect::Manual);
        true
    }

    pub(crate) fn keep_to_page_origin(&mut self) {}

    pub(crate) fn has_integrity(&self) -> bool {
        false
    }

    pub(crate) fn has_dispatcher(&self) -> bool {
        false
    }

    pub(crate) fn jar_address(&self) -> Option<usize> {
        #[cfg(cookie_jar)]
        return self.jar.as_ref().map(super::jar::Jar::address);
        #[cfg(not(cookie_jar))]
        None
    }

    pub(crate) fn remove_signal(&mut self) {}

    pub(crate) fn avoid_cache(&mut self) {}

    pub(crate) fn withhold_cookies(&mut self) -> bool {
        #[cfg(cookie_jar)]
        if self.jar.take().is_some() {
            return true;
        }
        false
    }
}
