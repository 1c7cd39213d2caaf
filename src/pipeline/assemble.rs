//! Turns a call's settings into its request and its stages.

use std::mem::take;

use super::home::{Home, Withheld, is_held_secret};
use super::redirects::FollowRedirects;
use super::{DynStage, OptionNames, Place, Reader, Reading, Settings, Sharing, Stage, StatusCheck};
use crate::host::Sender;
use crate::message::url;
use crate::sync::{Shared, hook};
use crate::{Error, Next, Request, Response, Result, Shareable, host};

/// A call that is ready to run. A feature that is off adds nothing to it, and costs nothing.
pub(crate) struct Assembly {
    pub(crate) request: Request,
    pub(crate) reader: Reader,
    /// Without one, 200 to 299 are a success.
    pub(crate) status_check: Option<StatusCheck>,
    /// Runs before the call's hooks. What it gives is dropped after them.
    pub(crate) on_start: Option<hook!(Fn() -> Result<Box<dyn Shareable>>)>,
    /// Only for a call that goes away from home.
    pub(crate) withheld: Option<Withheld>,
    pub(super) names: &'static OptionNames,
    /// Outermost first.
    pub(super) stages: Vec<(Place, Shared<dyn DynStage>)>,
}

/// The method, the headers and the init move to the request, where features find them.
pub(crate) fn assemble(settings: &mut Settings) -> Result<Box<Assembly>> {
    let url = url(settings)?;
    let withheld = withhold_if_away(settings, &url)?;
    let mut call = Box::new(Assembly {
        request: request(settings, url)?,
        withheld,
        names: settings.names,
        reader: settings.reader.clone(),
        status_check: None,
        on_start: None,
        stages: Vec::new(),
    });
    for feature in settings.features() {
        feature.clone().install(settings, &mut call)?;
    }
    if call.reader.reading != Reading::Never {
        call.add(Place::Read, Shared::new(call.reader.clone()));
    }
    // A transport has taken the place of the sender, and answers for redirects itself.
    if !call.has(Place::Send) {
        call.add(Place::Send, Shared::new(settings.sender.clone()));
        if !host::is_browser() {
            let (home, is_watched) = (Home::of(settings, &call.request.url)?, call.has(Place::Hop));
            let names = settings.names;
            call.add(Place::Redirects, Shared::new(FollowRedirects { home, names, is_watched }));
        }
    }
    Ok(call)
}

fn url(settings: &Settings) -> Result<String> {
    url::input_limit(&settings.url).check(settings.url.len(), "url")?;
    let base_url = if settings.skips_base_url { "" } else { &settings.base_url };
    let mut url = url::join(base_url, &settings.url, settings.names.base_url)?;
    // Which origins get the credentials is judged by these, so no value may choose a host.
    for (url, option) in [(&settings.base_url, settings.names.base_url), (&url, "url")] {
        if url::authority(url).is_some_and(|authority| authority.contains('{')) {
            return Err(Error::usage(format!(
                "`{option}` has a placeholder in its host. Only a path is filled in"
            )));
        }
    }
    if let Some(params) = &settings.path_params {
        url = params.fill(&url)?;
    }
    settings.sender.locate(url)
}

/// With no base URL, the client's headers and query are for any URL that the caller types.
fn withhold_if_away(settings: &mut Settings, url: &str) -> Result<Option<Withheld>> {
    let may_be_away = settings.skips_base_url || url::is_whole(&settings.url);
    if settings.base_url.is_empty() || !may_be_away || Home::of(settings, url)?.has(url) {
        return Ok(None);
    }
    let (mut withheld, held) = (Withheld::default(), &settings.held_headers);
    withheld
        .take_headers(&mut settings.headers, url, &|name, value| is_held_secret(held, name, value));
    if settings.payload.has_defaults() {
        settings.payload.drop_defaults();
        withheld.note_query(url);
    }
    Ok(Some(withheld))
}

fn request(settings: &mut Settings, url: String) -> Result<Request> {
    let (headers, init) = (take(&mut settings.headers), take(&mut settings.init));
    let mut request = Request::new(take(&mut settings.method), url, headers, init);
    settings.payload.encode(&mut request, &settings.url, settings.names.query)?;
    url::input_limit(&request.url).check(request.url.len(), "url")?;
    Ok(request)
}

impl Assembly {
    /// Adds a stage inside any that are at its place.
    pub(crate) fn add(&mut self, place: Place, stage: Shared<dyn DynStage>) {
        let index = self.stages.partition_point(|(other, _)| *other <= place);
        self.stages.insert(index, (place, stage));
    }

    /// For a stage that several features need.
    pub(crate) fn add_once(&mut self, place: Place, stage: Shared<dyn DynStage>) {
        if !self.has(place) {
            self.add(place, stage);
        }
    }

    fn has(&self, place: Place) -> bool {
        self.stages.iter().any(|(other, _)| *other == place)
    }
}

impl Stage for Sender {
    async fn handle(&self, request: Request, next: Next) -> Result<Response> {
        self.send(request, &next.call.cancel, next.call.reader.buffer_limit()).await
    }

    fn sharing(&self) -> Sharing {
        let if_same = Sharing::IfSameSender(self.clone());
        if self.runs_users_code() { Sharing::of_transport(if_same) } else { if_same }
    }
}
