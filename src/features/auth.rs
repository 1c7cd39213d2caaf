//! Adds a credential for trusted origins, and replays once after a refresh.

use super::credentials::{self, AUTHORIZATION, Credential};
use super::{HeaderSource, Origins, Refresh};
use crate::model::{StatusHint, is_token};
use crate::pipeline::{Assembly, Feature, Place, Settings, Stage};
use crate::sync::Shared;
use crate::{Error, Next, Request, Response, Result, host};

pub(crate) struct Auth {
    /// That of the header.
    pub(crate) name: String,
    pub(crate) header: HeaderSource,
    /// Trusted beside the base URL's.
    pub(crate) origins: Vec<String>,
    pub(crate) refresh: Option<Shared<Refresh>>,
}

/// The extension of a request that holds a signature, beside which S3 refuses any `Authorization`.
pub(crate) struct Presigned;

impl Feature for Auth {
    fn install(self: Shared<Self>, settings: &Settings, call: &mut Assembly) -> Result<()> {
        let lock = self.refresh.as_ref().and_then(|refresh| refresh.lock.as_ref());
        if lock.is_some_and(|name| name.starts_with('-')) {
            return Err(Error::invalid("auth.lock", "a name that does not start with a hyphen"));
        }
        if !is_token(&self.name) {
            return Err(Error::invalid("auth.header", "a header name"));
        }
        let trusted = trusted_origins(settings)?;
        call.add(Place::Auth, Shared::new(Authorize { auth: self, trusted }));
        credentials::install_check(call);
        Ok(())
    }
}

/// Those that may get credentials: the ones that auth lists, and the base URL's or else the page's.
pub(crate) fn trusted_origins(settings: &Settings) -> Result<Origins> {
    let listed = settings.get::<Auth>().map_or(&[][..], |auth| &auth.origins);
    let mut origins = Origins::parse(listed, "auth.origins")?;
    origins.0.extend(match &*settings.sender.locate(settings.base_url.clone())? {
        "" => host::page_origin(),
        base_url => host::origin_of(base_url),
    });
    if origins.0.is_empty() {
        return Err(Error::invalid("auth.origins", "set when there is no base URL and no page"));
    }
    Ok(origins)
}

struct Authorize {
    auth: Shared<Auth>,
    trusted: Origins,
}

impl Stage for Authorize {
    async fn handle(&self, request: Request, next: Next) -> Result<Response> {
        let url = request.url.clone();
        let has_own = request.headers.get(&self.auth.name).is_some()
            || self.is_standard() && request.extensions.contains::<Presigned>();
        let mut response = match !has_own && self.trusted.contain(&url) {
            true => self.authorize(&request, &next).await?,
            false => next.run(request).await?,
        };
        if !has_own {
            self.explain_withheld(&mut response, &url);
        }
        Ok(response)
    }
}

impl Authorize {
    fn is_standard(&self) -> bool {
        self.auth.name.eq_ignore_ascii_case(AUTHORIZATION)
    }

    async fn authorize(&self, request: &Request, next: &Next) -> Result<Response> {
        let Auth { header, refresh, .. } = &*self.auth;
        let sent = header().await?;
        let refresh = refresh.as_ref().filter(|refresh| !refresh.would_wait_for(next));
        // Taken before sending, so that a late 401 finds the refresh that has replaced its token.
        let round = refresh.map(|refresh| refresh.round_for(&sent));
        let mut response = next.run(self.with_header(request, &sent)?).await?;
        let Some((refresh, round)) = refresh.zip(round).filter(|_| self.is_refused(&response))
        else {
            return Ok(response);
        };
        if let Some(is_wanted) = &refresh.is_wanted
            && !is_wanted(&mut response).await?
        {
            return Ok(response);
        }
        if let Err(error) = refresh.renew(round, header).await? {
            response.extensions.insert(StatusHint::Cause(error));
            return Ok(response);
        }
        if request.has_one_shot_body() {
            return Ok(response);
        }
        drop(response);
        let renewed = header().await?;
        next.run(self.with_header(request, &renewed)?).await
    }

    fn with_header(&self, request: &Request, value: &str) -> Result<Request> {
        let mut request = request.clone();
        if !value.is_empty() {
            Credential::new(&self.auth.name, value, &self.trusted).add_to(&mut request)?;
        }
        Ok(request)
    }

    fn is_refused(&self, response: &Response) -> bool {
        let listed = self.auth.refresh.as_ref().and_then(|refresh| refresh.statuses.as_deref());
        listed.unwrap_or(&[401]).contains(&response.status())
    }

    /// A refusal from an origin that got no credentials looks like a bad token unless it says so.
    fn explain_withheld(&self, response: &mut Response, asked: &str) {
        if !self.is_refused(response) || response.extensions.contains::<StatusHint>() {
            return;
        }
        let answered = response.url();
        let mut urls = [asked, &answered].into_iter().filter(|url| !url.is_empty());
        if let Some(origin) = urls.find(|url| !self.trusted.contain(url)).and_then(host::origin_of)
        {
            response.extensions.insert(StatusHint::Explanation(format!(
                "The credentials were withheld from {origin}, which is not in `auth.origins`"
            )));
        }
    }
}

/// Without a token it is empty, and so is not sent.
pub(crate) fn token_header(scheme: &str, token: &str) -> String {
    match token.trim_ascii() {
        "" => String::new(),
        token => format!("{scheme} {token}"),
    }
}

pub(crate) fn basic_header(username: &str, password: &str) -> Result<String> {
    if username.contains(':') {
        return Err(Error::invalid("auth.basic.username", "free of colons"));
    }
    Ok(format!("Basic {}", host::base64(&format!("{username}:{password}"))?))
}
