//! Takes what the client holds off a request that a hook or middleware has moved away from home.

use crate::host::KeySet;
use crate::message::text::byte_string;
use crate::message::url;
use crate::pipeline::home::{Home, Withheld, is_held_secret};
use crate::pipeline::{Assembly, Feature, OptionNames, Place, Settings, Stage};
use crate::sync::Shared;
use crate::{Headers, Next, Request, Response, Result};

/// Set by whatever can change a request's URL.
pub(crate) struct MovedRequests;

/// The extension of a request that has been left nothing of its call's, for an address that a server
/// chose.
pub(crate) struct Stripped;

impl Feature for MovedRequests {
    fn install(self: Shared<Self>, settings: &Settings, call: &mut Assembly) -> Result<()> {
        let url = call.request.url.clone();
        // With no base URL, the caller's own code says where it all goes.
        if settings.base_url.is_empty() || call.withheld.is_some() {
            return Ok(());
        }
        let (with_held_query, own_query) = match settings.payload.has_defaults() {
            true => (
                url.clone(),
                settings.payload.own_query(&call.request.method, settings.names.query)?,
            ),
            false => (settings.base_url.clone(), String::new()),
        };
        let stage = WithholdIfMoved {
            home: Home::of(settings, &url)?,
            names: settings.names,
            held_headers: settings.held_headers.clone(),
            with_own_query: url::add_query(settings.url.clone(), &own_query),
            with_held_query,
            url,
        };
        call.add_once(Place::MovedRequests, Shared::new(stage));
        Ok(())
    }
}

struct WithholdIfMoved {
    url: String,
    home: Home,
    names: &'static OptionNames,
    held_headers: Headers,
    /// The pairs of this URL's query are the client's, unless the next one has them too.
    with_held_query: String,
    with_own_query: String,
}

impl Stage for WithholdIfMoved {
    async fn handle(&self, mut request: Request, next: Next) -> Result<Response> {
        let mut withheld = Withheld::default();
        if request.url != self.url
            && !request.extensions.contains::<Stripped>()
            && !self.home.has(&request.url)
        {
            self.withhold(&mut request, &mut withheld);
        }
        let mut response = next.run(request).await?;
        withheld.explain(&mut response, self.names);
        Ok(response)
    }
}

impl WithholdIfMoved {
    fn withhold(&self, request: &mut Request, withheld: &mut Withheld) {
        let url = request.url.clone();
        let is_secret = |name: &str, value: &str| is_held_secret(&self.held_headers, name, value);
        withheld.take_headers(&mut request.headers, &url, &is_secret);

        // Decoded, since middleware may have written the query again.
        let decoded = |pair: &str| byte_string(&url::decoded(pair));
        let mut held: KeySet = url::pairs(&self.with_held_query).map(decoded).collect();
        url::pairs(&self.with_own_query).for_each(|pair| held.remove(&decoded(pair)));
        if url::pairs(&url).any(|pair| held.contains(&decoded(pair))) {
            request.url = url::retain_pairs(&url, &|pair| !held.contains(&decoded(pair)));
            withheld.note_query(&url);
        }
    }
}
