//! Follows redirects by the Fetch standard wherever the hops can be seen, which is on any server.
//!
//! A runtime's own following takes an API key to any origin. reqwest's also starts each hop from the
//! first request's headers, so credentials that it has dropped come back on the next one.

use super::home::{Home, Withheld, is_among, may_leave_home};
use super::observers::{Activity, Observers};
use super::{OptionNames, Sharing, Stage};
use crate::host::body;
use crate::message::{OneHop, url};
use crate::{Error, ErrorKind, Next, Request, Response, Result, host};

/// As many as a browser follows.
const MAX_REDIRECTS: u8 = 20;

/// The standard drops these for any other origin, and a signed URL may refuse them.
const OF_ONE_ORIGIN: [&str; 4] = ["authorization", "cookie", "host", "proxy-authorization"];

const OF_THE_BODY: [&str; 5] =
    ["content-encoding", "content-language", "content-length", "content-location", "content-type"];

/// They hold no secret, and without them a request would ask for something else.
const OF_THE_MEANING: [&str; 11] = [
    "content-encoding",
    "if-match",
    "if-modified-since",
    "if-none-match",
    "if-range",
    "if-unmodified-since",
    "last-event-id",
    "tus-resumable",
    "upload-length",
    "upload-metadata",
    "upload-offset",
];

/// The extension of a request that names further headers which are for one origin alone.
#[derive(Clone, Default)]
pub(crate) struct Confined(pub(crate) Vec<String>);

/// The extension of a response that only 307 and 308 have led to, so no earlier hop has acted.
pub(crate) struct OnlyMoved;

/// The extension of a request whose sender must know if a redirect has made a GET of it.
pub(crate) struct MindsMethod;

/// The extension of a response to such a GET. A browser never tells.
pub(crate) struct BecameGet;

pub(super) struct FollowRedirects {
    pub(super) home: Home,
    pub(super) names: &'static OptionNames,
    /// Whether a later stage must see each hop.
    pub(super) is_watched: bool,
}

impl Stage for FollowRedirects {
    async fn handle(&self, mut request: Request, next: Next) -> Result<Response> {
        if !self.takes_over(&request) {
            return next.run(request).await;
        }
        request.extensions.insert(OneHop);
        let (mut withheld, mut is_only_moved) = (Withheld::default(), true);
        let was_get = request.method == "GET";
        for redirects in 0..=MAX_REDIRECTS {
            let mut response = next.run(request.clone()).await?;
            let Some(location) = response.location() else {
                if redirects > 0 {
                    host::mark_redirected(&mut response);
                    withheld.explain(&mut response, self.names);
                    if is_only_moved {
                        response.extensions.insert(OnlyMoved);
                    } else if !was_get && request.method == "GET" {
                        response.extensions.insert(BecameGet);
                    }
                }
                return Ok(response);
            };
            if !request.init.follows_redirects() {
                let message =
                    format!("{} was redirected, which `redirect` forbids", request.label());
                return Err(Error::new(ErrorKind::Network, message));
            }
            is_only_moved &= matches!(response.status(), 307 | 308);
            self.move_to(&location, &mut request, &mut withheld)?;
            adjust_method(response.status(), &mut request)?;
        }
        Err(failure(&request, "too many times"))
    }

    fn sharing(&self) -> Sharing {
        Sharing::IfSameOrigins(self.home.0.clone())
    }
}

impl FollowRedirects {
    /// A `fetch` is left to follow by itself where that comes to the same. Only it can check
    /// `integrity`, and it does drop the standard's credentials.
    fn takes_over(&self, request: &Request) -> bool {
        if !host::FOLLOWS_REDIRECTS {
            return !request.init.stops_at_redirects();
        }
        let is_safe_with_fetch = |name| {
            may_leave_home(name) || request.init.has_integrity() && is_among(&OF_ONE_ORIGIN, name)
        };
        request.init.follows_redirects()
            && (self.is_watched
                || request.extensions.contains::<MindsMethod>()
                || !request.headers.iter().all(|(name, _)| is_safe_with_fetch(name)))
    }

    fn move_to(
        &self,
        location: &str,
        request: &mut Request,
        withheld: &mut Withheld,
    ) -> Result<()> {
        let target = host::resolve(location, &request.url).filter(|it| url::is_fetchable(it));
        let target = target.ok_or_else(|| failure(request, "to a URL that cannot be fetched"))?;
        if !host::is_same_origin(&target, &request.url) {
            let Confined(confined) = request.extensions.get().cloned().unwrap_or_default();
            let is_home = self.home.has(&target);
            withheld.take_headers(&mut request.headers, &target, &|name, _| {
                is_among(&OF_ONE_ORIGIN, name)
                    || confined.iter().any(|other| other.eq_ignore_ascii_case(name))
                    || !(is_home || may_leave_home(name) || is_among(&OF_THE_MEANING, name))
            });
        }
        request.url = target;
        Ok(())
    }
}

fn adjust_method(status: u16, request: &mut Request) -> Result<()> {
    let becomes_get = match status {
        301 | 302 => request.method == "POST",
        303 => !request.is_get_or_head(),
        _ => false,
    };
    if !becomes_get && request.has_one_shot_body() {
        return Err(failure(request, "and its body is a stream, which cannot be sent again"));
    }
    if becomes_get {
        if request.has_body() {
            let length = body::size(&request.body).unwrap_or_default();
            Observers::of(request).tell(Activity::Sent(length))?;
        }
        (request.method, request.body) = ("GET".into(), body::none());
        request.headers.retain(&mut |name, _| !is_among(&OF_THE_BODY, name));
    }
    Ok(())
}

fn failure(request: &Request, how: &str) -> Error {
    Error::new(ErrorKind::Network, format!("{} was redirected {how}", request.label()))
}
