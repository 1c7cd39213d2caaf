//! The option `auth`.

use std::cell::Cell;
use std::rc::Rc;
use std::time::Duration;

use js_sys::{Map, Object};
use serde::Serialize;
use wasm_bindgen::prelude::*;

use super::stores::{self, client_notes, hook_notes};
use crate::features::{
    AUTHORIZATION, Auth, DEFAULT_REFRESH_TIMEOUT, IsRefreshWanted, Refresh, Store, basic_header,
    token_header,
};
use crate::host::web::error::{OrThrown, wrong_return};
use crate::host::web::inspect::{keys, property};
use crate::js::call::{CallKind, JsCall};
use crate::js::client::FarFetch;
use crate::js::hook::{AsIs, Hook, to_record};
use crate::js::lend::lend;
use crate::js::options::{Key, OptionValue};
use crate::js::outage::with_cause;
use crate::js::parse::{Parsers, decorate};
use crate::js::shell::{CallState, Client};
use crate::js::task::{SPAWNER, make_readable};
use crate::model::TimeLimit;
use crate::platform::web::value::{exists, set_own};
use crate::{Error, ErrorKind, Result};

#[wasm_bindgen]
extern "C" {
    /// The notes of a refresh function.
    type RefreshNotes;
    /// From each fixed `bearer` to the token that the function last returned for it.
    #[wasm_bindgen(method, getter)]
    fn tokens(this: &RefreshNotes) -> Option<Map>;
    #[wasm_bindgen(method, setter)]
    fn set_tokens(this: &RefreshNotes, tokens: &Map);

    type Extensible;
    #[wasm_bindgen(catch, method)]
    fn extend(this: &Extensible, options: &Object) -> Result<Client, JsValue>;
}

/// A server may make a child client for each visitor. One that is forgotten refreshes again.
const MAX_REMEMBERED_TOKENS: u32 = 1024;

pub(super) fn auth(auth: &OptionValue, call: &JsCall) -> Result<Option<Auth>> {
    let Some(object) = auth.object()? else { return Ok(None) };
    let bearer = auth.property("auth.bearer")?;
    bearer.convert("a string or a function", |given| {
        (given.is_string() || given.is_function()).then_some(())
    })?;
    let basic = basic_credentials(auth)?;
    // `{ username, password }`, as axios takes it, would otherwise send nothing without a word.
    let keys = keys(&object)?;
    let is_misspelt = keys.includes(&"username".into(), 0) || keys.includes(&"token".into(), 0);
    if is_misspelt || basic.is_some() && bearer.is_on() {
        return Err(auth.invalid("either { bearer } or { basic: { username, password } }"));
    }
    let renewal = auth.property("auth.refresh")?.hook(call.this())?.map(|hook| {
        let dynamic = property(&call.dynamic, Key::Auth.name());
        let dynamic = dynamic.and_then(|auth| property(&auth, "refresh"));
        let notes = hook_notes(call, &hook, dynamic)?;
        Ok::<_, Error>(Renewal { hook, store: stores::of(&notes), notes: notes.unchecked_into() })
    });
    let name = auth.property("auth.header")?.text()?.unwrap_or_else(|| AUTHORIZATION.into());
    let usual_scheme = if name.eq_ignore_ascii_case(AUTHORIZATION) { "Bearer" } else { "" };
    let credentials = Rc::new(Credentials {
        scheme: auth.property("auth.scheme")?.text()?.unwrap_or_else(|| usual_scheme.into()),
        client: call.client.client.clone(),
        call: call.state.clone(),
        basic,
        bearer: bearer.value,
        renewal: renewal.transpose()?,
        was_read: Cell::new(false),
    });
    let refresh = refresh(auth, &credentials, call)?.map(Rc::new);
    let header = Rc::new(move || Box::pin(credentials.clone().header()) as _);
    let origins = auth.property("auth.origins")?.texts()?.unwrap_or_default();
    Ok(Some(Auth { name, header, origins, refresh }))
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
    credentials: &Rc<Credentials>,
    call: &JsCall,
) -> Result<Option<Refresh>> {
    let timeout = auth.property("auth.refreshTimeout")?;
    let unlimited = if timeout.is_on() { Duration::MAX } else { DEFAULT_REFRESH_TIMEOUT };
    let duration = timeout.time_limit()?.map_or(unlimited, |limit| limit.duration);
    let decide = auth.property("auth.shouldRefresh")?.hook(call.this())?;
    let lock = auth.property("auth.lock")?.text()?;
    let statuses = auth.property("auth.statusCodes")?.statuses()?;
    let renewing = credentials.clone();
    Ok(credentials.renewal.as_ref().map(|renewal| Refresh {
        store: renewal.store.clone(),
        run: Rc::new(move || Box::pin(renewing.clone().renew())),
        statuses,
        is_wanted: decide.map(|decide| should_refresh(decide, call.parsers.clone())),
        timeout: TimeLimit { duration, option: "refreshTimeout" },
        lock,
        spawner: SPAWNER,
    }))
}

fn should_refresh(decide: Hook, parsers: Parsers) -> IsRefreshWanted {
    Rc::new(move |response| {
        let (decide, parsers) = (decide.clone(), parsers.clone());
        Box::pin(async move {
            make_readable(response)?;
            _ = decorate(response, &parsers).await;
            lend(response);
            let answer = decide.call(&[response.head.raw()]).await?;
            let is_wanted = if exists(&answer) { answer.as_bool() } else { Some(true) };
            is_wanted.ok_or_else(|| wrong_return("auth.shouldRefresh", "a boolean"))
        })
    })
}

struct Renewal {
    hook: Hook,
    notes: RefreshNotes,
    store: Store,
}

struct Credentials {
    client: Client,
    call: CallState,
    basic: Option<String>,
    /// What stands before a token.
    scheme: String,
    /// A function, or the token itself.
    bearer: JsValue,
    renewal: Option<Renewal>,
    was_read: Cell<bool>,
}

#[derive(Serialize)]
struct RefreshContext {
    client: AsIs,
}

impl Credentials {
    async fn header(self: Rc<Self>) -> Result<String> {
        if let Some(basic) = &self.basic {
            return Ok(basic.clone());
        }
        let mut bearer = self.bearer.clone();
        if self.was_read.replace(true) && !bearer.is_function() && self.renewal.is_some() {
            bearer = self.current_bearer().await?;
        }
        let token = match bearer.dyn_into() {
            Ok(function) => {
                Hook::new(function, &self.client).call(&[]).await.map_err(with_cause)?
            }
            Err(fixed) => self.replacement(&fixed).unwrap_or(fixed),
        };
        if token.is_truthy() && !token.is_string() {
            return Err(wrong_return("auth.bearer", "a string"));
        }
        let token = OptionValue::new("auth.bearer", token).as_text()?;
        Ok(token_header(&self.scheme, &token.unwrap_or_default()))
    }

    /// A refresh may have put its token in the client's options.
    async fn current_bearer(&self) -> Result<JsValue> {
        let client = FarFetch::new(self.client.clone());
        let mut call = JsCall::new(client, self.call.clone(), CallKind::Plain);
        call.ask_dynamic_options().await?;
        call.merge()?;
        let auth = call.options.place_of(Key::Auth);
        Ok(auth.and_then(|auth| property(&auth.value, "bearer")).unwrap_or_default())
    }

    fn replacement(&self, bearer: &JsValue) -> Option<JsValue> {
        Some(self.renewal.as_ref()?.notes.tokens()?.get(bearer)).filter(exists)
    }

    async fn renew(self: Rc<Self>) -> Result<()> {
        let Some(Renewal { hook, notes, .. }) = &self.renewal else { return Ok(()) };
        let without_auth = Object::new();
        set_own(&without_auth, Key::Auth.name(), &JsValue::FALSE);
        let own: &Extensible = self.client.unchecked_ref();
        let client = own.extend(&without_auth).or_kind(ErrorKind::Callback)?;
        client_notes(&client)?.set_is_anonymous(true);

        let context = to_record(&RefreshContext { client: AsIs(client.into()) });
        let token = hook.call(&[&context]).await.map_err(with_cause)?;
        if token.is_string() && !self.bearer.is_function() {
            let tokens = notes.tokens().unwrap_or_default();
            tokens.delete(&self.bearer);
            tokens.set(&self.bearer, &token);
            if tokens.size() > MAX_REMEMBERED_TOKENS {
                gloo_utils::iter::UncheckedIter::from(tokens.keys())
                    .take(1)
                    .for_each(|oldest| _ = tokens.delete(&oldest));
            }
            notes.set_tokens(&tokens);
        }
        Ok(())
    }
}
