//! Adds `Authorization` for trusted origins, and replays once after a refresh.

use super::{Origins, Refresh};
use crate::model::Remark;
use crate::pipeline::Stage;
use crate::sync::{Shared, hook};
use crate::{BoxFuture, Error, Next, Request, Response, Result, host};

const AUTHORIZATION: &str = "Authorization";

/// Gives the header's current value; an empty one is not sent.
pub(crate) type HeaderSource = hook!(Fn() -> BoxFuture<'static, Result<String>>);

pub(crate) struct Authorize {
    pub(crate) header: HeaderSource,
    pub(crate) trusted: Origins,
    pub(crate) refresh: Option<Refresh>,
}

impl Stage for Authorize {
    fn handle(&self, request: Request, next: Next) -> BoxFuture<'_, Result<Response>> {
        Box::pin(async move {
            if request.headers.get(AUTHORIZATION).is_some() {
                return next.run(request).await;
            }
            let url = request.url.clone();
            let response = match self.trusted.contain(&url) {
                true => self.authorize(request, next).await?,
                false => next.run(request).await?,
            };
            Ok(self.explain_withheld(response, &url))
        })
    }
}

impl Authorize {
    async fn authorize(&self, request: Request, next: Next) -> Result<Response> {
        let sent = (self.header)().await?;
        let refresh = self.refresh.as_ref().filter(|_| !next.route.is_within_refresh);
        // Taken before sending, so that a late 401 finds the refresh that has replaced its token.
        let round = refresh.map(|refresh| refresh.round_for(&sent));
        let mut response = self.send(&request, &sent, &next)?.await?;
        let Some((refresh, round)) = refresh.zip(round).filter(|_| response.status() == 401) else {
            return Ok(response);
        };
        if let Some(is_wanted) = &refresh.is_wanted
            && !is_wanted(&mut response).await?
        {
            return Ok(response);
        }
        if let Err(error) = refresh.renew(round, &self.header).await? {
            return Ok(response.with_remark(Remark::Cause(error)));
        }
        if request.has_one_shot_body() {
            return Ok(response);
        }
        drop(response);
        let renewed = (self.header)().await?;
        self.send(&request, &renewed, &next)?.await
    }

    fn send(
        &self,
        request: &Request,
        header: &str,
        next: &Next,
    ) -> Result<impl Future<Output = Result<Response>> + use<>> {
        let (mut request, mut next) = (request.clone(), next.clone());
        if !header.is_empty() {
            let credential = Credential { name: AUTHORIZATION, value: header, protect: |_| () };
            next = credential.add_to(&mut request, next, &self.trusted)?;
        }
        Ok(async move { next.run(request).await })
    }

    /// A 401 from an origin that got no credentials looks like a bad token unless it says so.
    fn explain_withheld(&self, response: Response, asked: &str) -> Response {
        if response.status() != 401 || response.remark().is_some() {
            return response;
        }
        let answered = response.url();
        let mut urls = [asked, &answered].into_iter().filter(|url| !url.is_empty());
        match urls.find(|url| !self.trusted.contain(url)).and_then(host::origin_of) {
            Some(origin) => response.with_remark(Remark::Explanation(format!(
                "The credentials were withheld from {origin}, which is not in `auth.origins`"
            ))),
            None => response,
        }
    }
}

/// A header that is taken off again if middleware sends the request to an untrusted origin.
pub(super) struct Credential<'a> {
    pub(super) name: &'a str,
    pub(super) value: &'a str,
    /// Gets the final request, if that still carries the header.
    pub(super) protect: fn(&mut Request),
}

impl Credential<'_> {
    pub(super) fn add_to(
        self,
        request: &mut Request,
        next: Next,
        trusted: &Origins,
    ) -> Result<Next> {
        request.headers.set(self.name, self.value)?;
        let (name, value) = (self.name.to_owned(), self.value.trim_ascii().to_owned());
        let (trusted, protect) = (trusted.clone(), self.protect);
        Ok(next.checked_by(Shared::new(move |request| {
            if request.headers.get(&name) != Some(&value) {
                return;
            }
            if trusted.contain(&request.url) {
                protect(request)
            } else {
                request.headers.remove(&name)
            }
        })))
    }
}

pub(crate) fn bearer_header(token: &str) -> String {
    match token.trim_ascii() {
        "" => String::new(),
        token => format!("Bearer {token}"),
    }
}

pub(crate) fn basic_header(username: &str, password: &str) -> Result<String> {
    if username.contains(':') {
        return Err(Error::invalid("auth.basic.username", "free of colons"));
    }
    Ok(format!("Basic {}", host::base64(&format!("{username}:{password}"))?))
}
