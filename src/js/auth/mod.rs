//! The option `auth`.

mod bearer;

use std::future::ready;
use std::rc::Rc;
use std::time::Duration;

use self::bearer::Bearer;
use super::call::JsCall;
use super::hook::Hook;
use super::inspect::keys;
use super::options::{Key, OptionValue, option_of};
use super::response::{Parsers, decorate, preserve_body};
use super::stores;
use super::stores::hook_notes;
use super::task::{SPAWNER, make_readable};
use crate::Result;
use crate::features::auth::{
    AUTHORIZATION, AuthOrigins, AuthSettings, DEFAULT_REFRESH_TIMEOUT, IsRefreshWanted, Refresh,
    TabLock, Token, TokenSource, basic_header,
};
use crate::host::web::error::wrong_return;
use crate::host::web::value::exists;
use crate::message::TimeLimit;

pub(super) fn auth(auth: &OptionValue, call: &JsCall) -> Result<Option<AuthSettings>> {
    let Some(object) = auth.object()? else { return Ok(None) };
    let given = auth.property("auth.bearer")?;
    given.convert("a string or a function", |given| {
        (given.is_string() || given.is_function()).then_some(())
    })?;
    let basic = basic_credentials(auth)?;
    // `{ username, password }`, as axios takes it, would otherwise send nothing without a word.
    let keys = keys(&object)?;
    let is_misspelt = keys.includes(&"username".into(), 0) || keys.includes(&"token".into(), 0);
    if is_misspelt || basic.is_some() && given.is_on() {
        return Err(auth.invalid("either { bearer } or { basic: { username, password } }"));
    }
    let renew = auth.property("auth.refresh")?.hook(call.this())?;
    let name = auth.property("auth.header")?.text()?.unwrap_or_else(|| AUTHORIZATION.into());
    let usual_scheme = if name.eq_ignore_ascii_case(AUTHORIZATION) { "Bearer" } else { "" };
    let scheme = auth.property("auth.scheme")?.text()?.unwrap_or_else(|| usual_scheme.into());
    let bearer = Bearer::new(call, scheme, renew.clone())?;
    let refresh = refresh(auth, renew, &bearer, call)?.map(Rc::new);
    let has_use = given.is_on() || basic.is_some() || refresh.is_some();
    let token: TokenSource = Rc::new(move || match &basic {
        Some(header) => Box::pin(ready(Ok(Token::new(header.clone())))),
        None => Box::pin(bearer.clone().token()),
    });
    Ok(has_use.then_some(AuthSettings { name, token, is_own: call.has_own_credential()?, refresh }))
}

pub(super) fn origins(auth: &OptionValue) -> Result<Option<AuthOrigins>> {
    Ok(auth.property("auth.origins")?.texts()?.map(AuthOrigins))
}

fn basic_credentials(auth: &OptionValue) -> Result<Option<String>> {
    let basic = auth.property("auth.basic")?;
    if basic.object()?.is_none() {
        return Ok(None);
    }
    let username = basic.property("auth.basic.username")?;
    let username = username.text()?.ok_or_else(|| username.invalid("a string"))?;
    let password = basic.property("auth.basic.password")?.text()?;
    basic_header(&username, &password.unwrap_or_default()).map(Some)
}

fn refresh(
    auth: &OptionValue,
    renew: Option<Hook>,
    bearer: &Rc<Bearer>,
    call: &JsCall,
) -> Result<Option<Refresh>> {
    let timeout = auth.property("auth.refreshTimeout")?;
    let unlimited = if timeout.is_on() { Duration::MAX } else { DEFAULT_REFRESH_TIMEOUT };
    let duration = timeout.time_limit()?.map_or(unlimited, |limit| limit.duration);
    let decide = auth.property("auth.shouldRefresh")?.hook(call.this())?;
    let lock = tab_lock(&auth.property("auth.lock")?)?;
    let statuses = auth.property("auth.statusCodes")?.statuses()?;
    let Some(renew) = renew else { return Ok(None) };

    let dynamic = option_of(&option_of(&call.dynamic, Key::Auth.name())?, "refresh")?;
    let (renewing, keeping) = (bearer.clone(), bearer.clone());
    Ok(Some(Refresh {
        store: stores::of(&hook_notes(call, &renew, &dynamic)?),
        is_own: call.has_own_refresh()?,
        run: Rc::new(move || Box::pin(renewing.clone().renew())),
        keep: Rc::new(move |token, keeper| keeping.keep(token, keeper)),
        statuses,
        is_wanted: decide.map(|decide| should_refresh(decide, call.parsers.clone())),
        timeout: TimeLimit { duration, option: "refreshTimeout" },
        lock,
        spawner: SPAWNER,
    }))
}

fn tab_lock(lock: &OptionValue) -> Result<TabLock> {
    let unnamed = if lock.value == false { TabLock::Off } else { TabLock::OfHome };
    Ok(lock.text()?.map_or(unnamed, TabLock::Named))
}

fn should_refresh(decide: Hook, parsers: Parsers) -> IsRefreshWanted {
    Rc::new(move |response| {
        let (decide, parsers) = (decide.clone(), parsers.clone());
        Box::pin(async move {
            make_readable(response)?;
            _ = decorate(response, &parsers).await;
            preserve_body(response);
            let answer = decide.call(&[response.head.raw()]).await?;
            let is_wanted = if exists(&answer) { answer.as_bool() } else { Some(true) };
            is_wanted.ok_or_else(|| wrong_return("auth.shouldRefresh", "a boolean"))
        })
    })
}
