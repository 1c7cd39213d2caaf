//! The stage that sends a request with its token, and again with the next one.

use super::credentials::{AUTHORIZATION, Credential};
use super::delivery::Receipt;
use super::refresh::{Refresher, Renewal};
use super::{AuthSettings, Presigned, Token};
use crate::features::origins::{Origins, Stripped};
use crate::features::progress::PartOfUpload;
use crate::features::retry::RetryRules;
use crate::message::StatusCause;
use crate::pipeline::Stage;
use crate::sync::{Lock, Shared};
use crate::{Next, Request, Response, Result, host};

pub(super) struct Authorize {
    pub(super) auth: Shared<AuthSettings>,
    pub(super) trusted: Origins,
    pub(super) refresher: Option<Shared<Refresher>>,
    pub(super) retry: Option<RetryRules>,
    /// That of the call's latest request.
    pub(super) latest: Lock<Option<Token>>,
}

impl Stage for Authorize {
    async fn handle(&self, request: Request, next: Next) -> Result<Response> {
        let url = request.url.clone();
        let has_own = request.headers.get(&self.auth.name).is_some()
            || self.is_standard() && request.extensions.contains::<Presigned>();
        let is_trusted = self.trusted.contain(&url) && !request.extensions.contains::<Stripped>();
        let mut response = match !has_own && is_trusted {
            true => self.authorize(request, &next).await?,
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

    async fn authorize(&self, mut request: Request, next: &Next) -> Result<Response> {
        let mut token = self.of_first_user((self.auth.token)().await?, &request);
        let mut refresher = self.refresher.as_ref().filter(|it| !it.would_wait_for(next));
        let mut has_waited = false;
        loop {
            self.latest.with(|latest| *latest = Some(token.clone()));
            let receipt = refresher.map(|_| Receipt::of(&mut request, &token.header));
            let mut response = next.run(self.with_header(&request, &token.header)?).await?;
            let Some((renewing, receipt)) = refresher.zip(receipt) else { return Ok(response) };
            if !self.asks_for_refresh(&mut response, renewing).await? {
                return Ok(response);
            }
            let delivery = receipt.delivery(&request, renewing);
            let may_repeat = !request.has_one_shot_body()
                && (!delivery.may_be_carried_out || self.may_carry_out_twice(&request));
            let round = if has_waited { renewing.rounds.alone() } else { delivery.round };
            match renewing.renew(round, &delivery.user, &token).await? {
                Renewal::Ready(renewed) if may_repeat => (token, refresher) = (renewed, None),
                // Only another try shows whether that was this user's session.
                Renewal::Uncertain if may_repeat => has_waited = true,
                Renewal::Failed(error) => {
                    response.extensions.insert(StatusCause(error));
                    return Ok(response);
                }
                _ => return Ok(response),
            }
        }
    }

    /// A call stays with the user who made it, so `token` is passed over if it is another's.
    fn of_first_user(&self, token: Token, request: &Request) -> Token {
        let earlier = self.latest.with(|latest| latest.clone());
        let is_of_other_user = |earlier: &Token| match token.has_subject_of(earlier) {
            Some(is_same) => !is_same,
            // An upload may outlast a token that the app replaces by itself.
            None => token.sign_in != earlier.sign_in && !is_of_upload(request),
        };
        earlier.filter(is_of_other_user).unwrap_or(token)
    }

    async fn asks_for_refresh(&self, response: &mut Response, by: &Refresher) -> Result<bool> {
        // Another origin has not seen the token.
        let has_left = || response.redirected() && !self.trusted.contain(&response.url());
        match &by.settings.is_wanted {
            _ if !self.is_refused(response) || has_left() => Ok(false),
            Some(is_wanted) => is_wanted(response).await,
            None => Ok(true),
        }
    }

    fn may_carry_out_twice(&self, request: &Request) -> bool {
        request.is_get_or_head()
            || is_of_upload(request) && request.method != "POST"
            || self.retry.as_ref().is_some_and(|rules| rules.allows(&request.method))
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
        if !self.is_refused(response) && !response.is_denial() {
            return;
        }
        let answered = response.url();
        let mut urls = [asked, &answered].into_iter().filter(|url| !url.is_empty());
        if let Some(origin) = urls.find(|url| !self.trusted.contain(url)).and_then(host::origin_of)
        {
            response.explain(&format!(
                "The credentials were withheld from {origin}, which is not in `auth.origins`"
            ));
        }
    }
}

fn is_of_upload(request: &Request) -> bool {
    request.extensions.contains::<PartOfUpload>()
}
