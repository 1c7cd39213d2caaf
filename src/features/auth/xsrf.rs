//! Copies the anti-forgery cookie to a header.

use super::credentials::Credential;
use super::{credentials, trusted_origins};
use crate::features::origins::Origins;
use crate::message::url::percent_decoded;
use crate::pipeline::{Assembly, Feature, Place, Settings, Stage};
use crate::sync::Shared;
use crate::{Next, Request, Response, Result, host};

#[derive(Clone, Debug)]
pub(crate) struct XsrfSettings {
    pub(crate) cookie: String,
    pub(crate) header: String,
}

impl Default for XsrfSettings {
    fn default() -> Self {
        Self { cookie: "XSRF-TOKEN".into(), header: "X-XSRF-TOKEN".into() }
    }
}

impl Feature for XsrfSettings {
    fn install(self: Shared<Self>, settings: &Settings, call: &mut Assembly) -> Result<()> {
        let trusted = trusted_origins(settings);
        call.add(Place::Xsrf, Shared::new(CopyToken { names: self, trusted }));
        credentials::install_check(settings, call);
        Ok(())
    }
}

struct CopyToken {
    names: Shared<XsrfSettings>,
    /// An error counts only if there is a cookie to send.
    trusted: Result<Origins>,
}

impl Stage for CopyToken {
    async fn handle(&self, mut request: Request, next: Next) -> Result<Response> {
        let XsrfSettings { cookie, header } = &*self.names;
        let is_safe = matches!(&*request.method, "GET" | "HEAD" | "OPTIONS" | "TRACE");
        if !is_safe
            && request.headers.get(header).is_none()
            && let Some(token) = find_cookie(&host::cookies(), cookie)
            && let trusted = self.trusted.clone()?
            && trusted.contain(&request.url)
        {
            Credential::new(header, &token, &trusted).add_to(&mut request)?;
        }
        next.run(request).await
    }
}

/// Percent-decoded, unless it was not encoded.
fn find_cookie(cookies: &str, wanted: &str) -> Option<String> {
    let mut pairs = cookies.split(';').filter_map(|pair| pair.trim_ascii().split_once('='));
    let (_, value) = pairs.find(|(name, value)| *name == wanted && !value.is_empty())?;
    let is_escape = |rest: &str| rest.bytes().take(2).filter(u8::is_ascii_hexdigit).count() == 2;
    let is_encoded = value.split('%').skip(1).all(is_escape);
    let decoded = String::from_utf8(percent_decoded(value)).ok();
    Some(decoded.filter(|_| is_encoded).unwrap_or_else(|| value.into()))
}

#[cfg(test)]
mod tests {
    use super::find_cookie;

    #[test]
    fn finds_a_cookie_by_its_whole_name() {
        assert_eq!(find_cookie("MY-T=1; a=T=2; T=3==; T=4", "T").unwrap(), "3==");
        assert_eq!(find_cookie("T=; t=1", "T"), None);
    }

    #[test]
    fn decodes_only_what_was_encoded() {
        assert_eq!(find_cookie("T=a%3D", "T").unwrap(), "a=");
        assert_eq!(find_cookie("T=100%+%41", "T").unwrap(), "100%+%41");
    }
}
