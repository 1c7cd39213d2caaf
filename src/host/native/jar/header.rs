//! Moves cookies between a jar and the headers of one exchange.

use super::Jar;
use crate::host::native::location::parse;
use crate::message::header_map;

impl Jar {
    /// The `Cookie` header for `url`. The cookies of a header that the caller has `given` win.
    pub(crate) fn header(&self, url: &str, given: Option<&str>) -> Option<String> {
        let given = given.into_iter().flat_map(|given| given.split(';')).map(str::trim_ascii);
        let given: Vec<_> = given.filter(|pair| !pair.is_empty()).collect();
        let is_given = |name: &str| given.iter().any(|pair| pair.split('=').next() == Some(name));
        let kept = parse(url).map(|url| self.matching(&url)).unwrap_or_default();
        let kept = kept.iter().filter(|(name, _)| !is_given(name));
        let kept = kept.map(|(name, value)| format!("{name}={value}"));
        // One that no header can carry must not fail every request to its site.
        let kept = kept.filter(|pair| header_map::to_value(pair).is_some());
        let pairs: Vec<_> = given.iter().map(|pair| String::from(*pair)).chain(kept).collect();
        (!pairs.is_empty()).then(|| pairs.join("; "))
    }

    pub(crate) fn keep(&self, url: &str, set_cookie: &str) {
        if let Some(url) = parse(url) {
            self.add(set_cookie, &url);
        }
    }
}
