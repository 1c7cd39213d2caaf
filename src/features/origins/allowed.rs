//! Refuses requests to other origins, and redirects that lead there.

use super::Origins;
use crate::features::transport::hides_redirects;
use crate::pipeline::home::Home;
use crate::pipeline::{Assembly, Feature, Place, Settings, Sharing, Stage};
use crate::sync::Shared;
use crate::{Error, Next, Request, Response, Result, host};

pub(crate) struct AllowedOrigins {
    pub(crate) urls: Vec<String>,
    pub(crate) option: &'static str,
}

impl Feature for AllowedOrigins {
    fn extend_home(&self, _: &Settings, _: &str, home: &mut Home) -> Result<()> {
        home.0.extend_from_slice(&self.urls);
        Ok(())
    }

    fn install(self: Shared<Self>, settings: &Settings, call: &mut Assembly) -> Result<()> {
        let allowed = Origins::parse(&self.urls, self.option)?;
        let check = Shared::new(OriginCheck { allowed, option: self.option });
        call.add(Place::AllowedOrigins, check.clone());
        match hides_redirects(settings) {
            true => call.add(Place::HiddenHops, Shared::new(RefuseHiddenHops(check))),
            false => call.add(Place::Hop, check),
        }
        Ok(())
    }
}

struct OriginCheck {
    allowed: Origins,
    option: &'static str,
}

impl OriginCheck {
    fn check(&self, url: &str) -> Result<()> {
        if !self.allowed.contain(url) {
            let origin = host::origin_of(url).unwrap_or_else(|| "The URL".into());
            return Err(Error::usage(format!("{origin} is not in `{}`", self.option)));
        }
        Ok(())
    }
}

impl Stage for OriginCheck {
    async fn handle(&self, request: Request, next: Next) -> Result<Response> {
        self.check(&request.url)?;
        let response = next.run(request).await?;
        // XHR follows redirects whatever we ask, and so does `fetch` if the caller says so.
        if response.redirected() {
            self.check(&response.url())?;
        }
        Ok(response)
    }

    fn sharing(&self) -> Sharing {
        Sharing::IfSameOrigins(self.allowed.0.clone())
    }
}

/// A browser can keep a redirect within the page's origin, and tells nothing of any other.
struct RefuseHiddenHops(Shared<OriginCheck>);

impl RefuseHiddenHops {
    fn refusal(&self, label: &str, problem: &str) -> Error {
        let option = self.0.option;
        Error::usage(format!(
            "{label} {problem}, and `{option}` cannot check where that leads. Set `redirect` to follow"
        ))
    }
}

impl Stage for RefuseHiddenHops {
    async fn handle(&self, mut request: Request, next: Next) -> Result<Response> {
        if request.init.has_redirect_mode() {
            return next.run(request).await;
        }
        if host::is_page_origin(&request.url) {
            request.init.keep_to_page_origin();
            return next.run(request).await;
        }
        let label = request.label();
        if !request.init.stop_at_redirects() {
            return Err(self.refusal(&label, "must follow any redirect in the mode no-cors"));
        }
        let response = next.run(request).await?;
        match response.status() {
            0 => Err(self.refusal(&label, "was redirected")),
            _ => Ok(response),
        }
    }

    fn sharing(&self) -> Sharing {
        self.0.sharing()
    }
}
