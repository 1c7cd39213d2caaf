//! What the full entry has beyond the core.

mod auth;
mod group;
mod methods;
mod middleware;
mod registration;
mod reports;
mod retry;
mod shared;
mod stream;
mod transfer;

use std::rc::Rc;

use wasm_bindgen::prelude::*;

use self::middleware::UserMiddleware;
pub(super) use self::transfer::show_upload_url;
use super::caller::{JsCaller, Purpose};
use super::hook::Hook;
use super::options::{Key, Setting};
use super::parse::Parsers;
use super::task::SPAWNER;
use crate::host::web::expose::expose;
use crate::middleware::{AllowedOrigins, IdleTimeout, XsrfHeader, XsrfNames};
use crate::pipeline::{Place, Prepared, Reading};
use crate::{Response, Result};

#[wasm_bindgen]
extern "C" {
    type XsrfOptions;
    #[wasm_bindgen(catch, method, getter)]
    fn cookie(this: &XsrfOptions) -> Result<JsValue, JsValue>;
    #[wasm_bindgen(catch, method, getter)]
    fn header(this: &XsrfOptions) -> Result<JsValue, JsValue>;
}

/// Switches on the stages that a call's options ask for. `dynamic` is what `dynamicOptions` returned.
pub(super) fn add_features(
    caller: &mut JsCaller,
    mut prepared: Prepared,
    dynamic: &JsValue,
) -> Result<Prepared> {
    shared::add_traffic_control(caller, &mut prepared)?;
    caller.parsers = Parsers::new(&caller.merged.get(Key::Parsers), caller.this())?;
    if caller.merged.beyond_core().is_none()
        && matches!(caller.purpose, Purpose::Call | Purpose::Fetch)
    {
        return Ok(prepared);
    }
    let merged = &caller.merged;
    stream::settings(merged)?;
    merged.get(Key::OnReconnectError).function()?;
    choose_bodies(caller, &mut prepared)?;
    for function in &merged.middleware {
        let middleware = UserMiddleware(Hook::new(function.clone(), caller.this()));
        prepared.stages.add(Place::User, Rc::new(middleware));
    }
    if let Some(origins) = merged.get(Key::AllowedOrigins).texts()? {
        prepared
            .stages
            .set(Place::AllowedOrigins, AllowedOrigins::new(&origins, "allowedOrigins")?);
    }
    if let Some(limit) = merged.get(Key::IdleTimeout).time_limit()? {
        prepared.stages.set(Place::IdleTimeout, IdleTimeout(limit));
    }
    if let Some(names) = xsrf_names(&merged.get(Key::Xsrf))? {
        prepared
            .stages
            .set(Place::Xsrf, XsrfHeader { names, trusted: auth::trusted_origins(caller) });
    }
    if let Some(stage) = auth::stage(caller, dynamic)? {
        prepared.stages.set(Place::Auth, stage);
    }
    let policy = retry::policy(caller)?;
    policy.iter().for_each(|policy| prepared.stages.set(Place::Recovery, policy.clone()));
    reports::add(caller, &mut prepared, dynamic)?;
    transfer::add(caller, &mut prepared, policy)?;
    Ok(prepared)
}

/// A body that passes through a stage becomes a stream that the caller can read.
pub(super) fn ready_for_caller(response: &mut Response) -> Result<()> {
    expose(response, SPAWNER)
}

fn choose_bodies(caller: &JsCaller, prepared: &mut Prepared) -> Result<()> {
    let (merged, reader) = (&caller.merged, &mut prepared.reader);
    let as_stream = merged
        .get(Key::ResponseType)
        .convert("\"stream\"", |name| (name == "stream").then_some(()))?;
    if as_stream.is_some() && reader.reading == Reading::Parsed {
        reader.reading = Reading::Stream;
    }
    let (parsers, is_stream) = (caller.parsers.clone(), reader.reading == Reading::Stream);
    let reads_all = !is_stream && merged.get(Key::OnDownloadProgress).is_on();
    reader.also_read(move |response| {
        reads_all
            || parsers.for_response(response).is_some() && (!is_stream || response.status() >= 400)
    });
    Ok(())
}

fn xsrf_names(option: &Setting) -> Result<Option<XsrfNames>> {
    let usual = XsrfNames::default();
    if option.value == true {
        return Ok(Some(usual));
    }
    let Some(names) = option.object()?.map(XsrfOptions::unchecked_from_js) else { return Ok(None) };
    Ok(Some(XsrfNames {
        cookie: Setting::read("xsrf.cookie", names.cookie())?.text()?.unwrap_or(usual.cookie),
        header: Setting::read("xsrf.header", names.header())?.text()?.unwrap_or(usual.header),
    }))
}
