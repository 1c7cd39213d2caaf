//! Turns a call's settings into its request and its stages.

use std::mem::take;

use super::{DynStage, Place, Reader, Reading, Settings, Sharing, Stage, StatusCheck};
use crate::host::Sender;
use crate::model::url;
use crate::sync::{Shared, hook};
use crate::{Next, Request, Response, Result, Shareable};

/// A call that is ready to run. A feature that is off adds nothing to it, and costs nothing.
pub(crate) struct Assembly {
    pub(crate) request: Request,
    pub(crate) reader: Reader,
    /// Without one, 200 to 299 are a success.
    pub(crate) status_check: Option<StatusCheck>,
    /// Runs before the call's hooks. What it gives is dropped after them.
    pub(crate) on_start: Option<hook!(Fn() -> Result<Box<dyn Shareable>>)>,
    /// Outermost first.
    pub(super) stages: Vec<(Place, Shared<dyn DynStage>)>,
}

/// The method, the headers and the init move to the request, where features find them.
pub(crate) fn assemble(settings: &mut Settings) -> Result<Box<Assembly>> {
    let mut call = Box::new(Assembly {
        request: request(settings)?,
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
    call.add_once(Place::Send, Shared::new(settings.sender.clone()));
    Ok(call)
}

fn request(settings: &mut Settings) -> Result<Request> {
    url::allowance(&settings.url).check(settings.url.len(), "url")?;
    let base_url = if settings.skips_base_url { "" } else { &settings.base_url };
    let mut url = url::join(base_url, &settings.url, settings.names.base_url)?;
    if let Some(params) = &settings.path_params {
        url = params.fill(&url)?;
    }
    let url = settings.sender.locate(url)?;
    let (headers, init) = (take(&mut settings.headers), take(&mut settings.init));
    let mut request = Request::new(take(&mut settings.method), url, headers, init);
    settings.payload.encode(&mut request, &settings.url, settings.names.query)?;
    url::allowance(&request.url).check(request.url.len(), "url")?;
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
        if self.stages.iter().all(|(other, _)| *other != place) {
            self.add(place, stage);
        }
    }
}

impl Stage for Sender {
    async fn handle(&self, request: Request, next: Next) -> Result<Response> {
        self.send(request, &next.call.cancel, next.call.reader.room()).await
    }

    fn sharing(&self) -> Sharing {
        let if_same = Sharing::IfSameSender(self.clone());
        if self.runs_users_code() { Sharing::of_transport(if_same) } else { if_same }
    }
}
