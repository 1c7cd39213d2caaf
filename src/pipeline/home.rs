//! What a client holds goes only to its own origins: the headers and the query that it gives every call.

use super::{OptionNames, Settings};
use crate::{Headers, Response, Result, host};

/// Any header may be an API key, except these.
const HARMLESS_HEADERS: [&str; 5] =
    ["accept", "accept-language", "cache-control", "content-type", "range"];

/// These may go anywhere too, though a log does not show them.
const ORDINARY_HEADERS: [&str; 3] = ["accept-encoding", "content-language", "user-agent"];

pub(crate) fn is_among(names: &[&str], name: &str) -> bool {
    names.iter().any(|other| other.eq_ignore_ascii_case(name))
}

pub(crate) fn is_harmless(header: &str) -> bool {
    is_among(&HARMLESS_HEADERS, header)
}

pub(crate) fn may_leave_home(header: &str) -> bool {
    is_harmless(header) || is_among(&ORDINARY_HEADERS, header)
}

/// URLs on each origin of a client. They are parsed only when asked about, which few calls do.
pub(crate) struct Home(pub(crate) Vec<String>);

impl Home {
    /// `url` is where the call goes.
    pub(crate) fn of(settings: &Settings, url: &str) -> Result<Self> {
        let mut home = Self(vec![settings.home_url()?.unwrap_or_default()]);
        for feature in settings.features() {
            feature.extend_home(settings, url, &mut home)?;
        }
        Ok(home)
    }

    pub(crate) fn has(&self, url: &str) -> bool {
        self.0.iter().any(|own| host::is_same_origin(own, url))
    }
}

/// What a request has gone without, because of where it went.
#[derive(Default)]
pub(crate) struct Withheld {
    /// With a comma before each.
    names: String,
    origin: String,
}

impl Withheld {
    /// Removes the headers that `is_secret` picks by name and value, for a request to `url`.
    pub(crate) fn take_headers(
        &mut self,
        headers: &mut Headers,
        url: &str,
        is_secret: &dyn Fn(&str, &str) -> bool,
    ) {
        headers.retain(&mut |name, value| {
            let stays = !is_secret(name, value);
            if !stays {
                self.note(name, url);
            }
            stays
        });
    }

    pub(crate) fn note_query(&mut self, url: &str) {
        self.note("the default query", url);
    }

    fn note(&mut self, name: &str, url: &str) {
        if self.names.is_empty() {
            self.origin = host::origin_of(url).unwrap_or_else(|| "another origin".into());
        }
        self.names += ", ";
        self.names += name;
    }

    /// A refusal would otherwise look like that of a bad key.
    pub(crate) fn explain(&self, response: &mut Response, names: &OptionNames) {
        if let Some(withheld) = self.names.strip_prefix(", ").filter(|_| response.is_denial()) {
            let (origin, or_list_it) = (&self.origin, names.or_list_it);
            response.explain(&format!(
                "The client withheld {withheld} from {origin}. To send that, give it on a call to that origin{or_list_it}"
            ));
        }
    }
}

/// Whether a header is one of `held`, and may be a secret.
pub(crate) fn is_held_secret(held: &Headers, name: &str, value: &str) -> bool {
    held.get(name) == Some(value) && !may_leave_home(name)
}
