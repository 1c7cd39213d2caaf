//! Where a call finds its token, and who keeps one that `refresh` returns.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use js_sys::{Function, Object};
use serde::Serialize;
use wasm_bindgen::prelude::*;

use crate::features::auth::{Keeper, Token, token_header};
use crate::host::web::error::{OrThrown, wrong_return};
use crate::host::web::value::set_own;
use crate::js::call::{CallKind, JsCall};
use crate::js::client::FarFetch;
use crate::js::errors::cause::with_cause;
use crate::js::hook::{AsIs, Hook, to_record};
use crate::js::options::{Given, Key, OptionValue, is_plain, only_origins, option_of};
use crate::js::shell::Client;
use crate::js::state::CallState;
use crate::js::stores::client_notes;
use crate::{ErrorKind, Result};

#[wasm_bindgen]
extern "C" {
    type FullClient;
    #[wasm_bindgen(catch, method)]
    fn extend(this: &FullClient, options: &Object) -> Result<Client, JsValue>;
    #[wasm_bindgen(catch, method, js_name = _session)]
    fn session(this: &FullClient) -> Result<Session, JsValue>;

    /// That of `pkg-template/session.js`.
    #[derive(Clone, PartialEq)]
    type Session;
    #[wasm_bindgen(method, getter)]
    fn bearer(this: &Session) -> JsValue;
    #[wasm_bindgen(method)]
    fn token(this: &Session, refresh: &Function) -> JsValue;
    #[wasm_bindgen(method)]
    fn keep(this: &Session, token: &str, refresh: &Function);
    #[wasm_bindgen(method, getter = signIn)]
    fn sign_in(this: &Session) -> u32;
    #[wasm_bindgen(method, getter)]
    fn refreshes(this: &Session) -> u32;
    #[wasm_bindgen(method, setter)]
    fn set_refreshes(this: &Session, count: u32);
}

/// The option `auth.bearer`, as the layers last added up.
#[derive(Clone)]
struct BearerOption {
    /// A function, or the token itself.
    value: JsValue,
    /// The client's, unless `dynamicOptions` or the call gave the value, or nothing can renew it.
    session: Option<Session>,
}

impl BearerOption {
    fn to(call: &JsCall, is_renewable: bool) -> Result<Self> {
        let auth = &call.options[Key::Auth];
        let value = option_of(&auth.value, "bearer")?;
        let dynamic = option_of(&call.dynamic, Key::Auth.name())?;
        let is_clients = is_renewable
            && call.uses_defaults()
            && !gives_bearer(&dynamic)
            && !gives_bearer(&auth.own);
        let session = is_clients.then(|| session_of(&call.client.client)).transpose()?;
        Ok(Self { session: session.filter(|session| session.bearer() == value), value })
    }
}

impl JsCall {
    /// Whether the call gave its credential itself, with no part merged in from the client's.
    pub(crate) fn has_own_credential(&self) -> Result<bool> {
        let Given { own, value } = &self.options[Key::Auth];
        let (own_basic, basic) = (option_of(own, "basic")?, option_of(value, "basic")?);
        Ok(match basic.is_truthy() {
            true if !own_basic.is_truthy() => false,
            true => option_of(&own_basic, "password")? == option_of(&basic, "password")?,
            false => gives_bearer(own),
        })
    }

    pub(crate) fn has_own_refresh(&self) -> Result<bool> {
        Ok(option_of(&self.options[Key::Auth].own, "refresh")?.is_truthy())
    }
}

/// Any object but a plain one takes the place of all that the earlier layers gave.
fn gives_bearer(auth: &JsValue) -> bool {
    auth.is_object()
        && (!is_plain(auth) || Object::has_own(auth.unchecked_ref::<Object>(), &"bearer".into()))
}

fn session_of(client: &Client) -> Result<Session> {
    client.unchecked_ref::<FullClient>().session().or_usage()
}

pub(crate) struct Bearer {
    client: Client,
    call: CallState,
    /// What stands before a token.
    scheme: String,
    refresh: Option<Hook>,
    given: RefCell<BearerOption>,
    was_read: Cell<bool>,
    /// A token that serves this call alone, and the option as it was when that came.
    kept: RefCell<Option<(JsValue, BearerOption)>>,
    /// The option as it was when the call's own refresh began.
    renewing: RefCell<Option<BearerOption>>,
}

#[derive(Serialize)]
struct RefreshContext {
    client: AsIs,
}

/// Counts a refresh as running, until it ends or is given up.
struct Running(Session);

impl Running {
    fn new(session: Session) -> Self {
        session.set_refreshes(session.refreshes() + 1);
        Self(session)
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        self.0.set_refreshes(self.0.refreshes() - 1);
    }
}

impl Bearer {
    pub(crate) fn new(call: &JsCall, scheme: String, refresh: Option<Hook>) -> Result<Rc<Self>> {
        let given = RefCell::new(BearerOption::to(call, refresh.is_some())?);
        let (client, call) = (call.client.client.clone(), call.state.clone());
        let (was_read, kept, renewing) = Default::default();
        Ok(Rc::new(Self { client, call, scheme, refresh, given, was_read, kept, renewing }))
    }

    pub(crate) async fn token(self: Rc<Self>) -> Result<Token> {
        if self.was_read.replace(true) && self.may_have_changed()? {
            self.merge_again().await?;
        }
        let BearerOption { value, session } = self.given.borrow().clone();
        let kept = self.kept.borrow().clone();
        let kept = kept.filter(|(_, then)| then.value == value && then.session == session);
        let token = match value.dyn_into() {
            Ok(function) => {
                Hook::new(function, &self.client).call(&[]).await.map_err(with_cause)?
            }
            Err(fixed) => {
                let of_client = session.as_ref().zip(self.refresh.as_ref());
                let of_client =
                    of_client.map(|(session, refresh)| session.token(&refresh.function));
                let returned = kept.map(|(token, _)| token).or(of_client);
                returned.filter(JsValue::is_string).unwrap_or(fixed)
            }
        };
        if token.is_truthy() && !token.is_string() {
            return Err(wrong_return("auth.bearer", "a string"));
        }
        let token = OptionValue::new("auth.bearer", token).as_text()?;
        let header = token_header(&self.scheme, &token.unwrap_or_default());
        Ok(Token { header, sign_in: session.map_or(0, |session| session.sign_in()) })
    }

    /// A refresh, or a sign-in, may have put another token in the options.
    fn may_have_changed(&self) -> Result<bool> {
        let BearerOption { value, session } = self.given.borrow().clone();
        Ok(match session {
            _ if !value.is_function() => self.refresh.is_some(),
            Some(session) => session != session_of(&self.client)?,
            None => false,
        })
    }

    async fn merge_again(&self) -> Result<()> {
        let client = FarFetch::new(self.client.clone());
        let mut call = JsCall::new(client, self.call.clone(), CallKind::Plain);
        if call.ask_dynamic_options().await? {
            call.reread_client();
        }
        call.merge()?;
        self.given.replace(BearerOption::to(&call, true)?);
        Ok(())
    }

    /// Runs `refresh`, and gives the token that it returns, if that is this call's to keep.
    pub(crate) async fn renew(self: Rc<Self>) -> Result<Option<String>> {
        let Some(refresh) = &self.refresh else { return Ok(None) };
        let without_auth = Object::new();
        set_own(&without_auth, Key::Auth.name(), &JsValue::FALSE);
        let own: &FullClient = self.client.unchecked_ref();
        let client = own.extend(&without_auth).or_kind(ErrorKind::Callback)?;
        client_notes(&client)?.set_is_anonymous(true);
        // The client's other headers go to the same origins as before.
        let auth = option_of(&self.client.default_options().or_usage()?, Key::Auth.name())?;
        let defaults = client.default_options().or_usage()?;
        set_own(defaults.unchecked_ref(), Key::Auth.name(), &only_origins(&auth)?);

        let given = self.given.borrow().clone();
        let _running = given.session.clone().map(Running::new);
        let context = to_record(&RefreshContext { client: AsIs(client.into()) });
        let returned = refresh.call(&[&context]).await.map_err(with_cause)?;
        if given.value.is_function() {
            return Ok(None);
        }
        let token = OptionValue::new("auth.refresh", returned).as_text()?;
        self.renewing.replace(token.is_some().then_some(given));
        Ok(token)
    }

    pub(crate) fn keep(&self, token: &str, keeper: Keeper) {
        let given = self.renewing.take().unwrap_or_else(|| self.given.borrow().clone());
        match given.session.as_ref().zip(self.refresh.as_ref()) {
            // With no `bearer` at all, nothing says that the client has only one user.
            Some((session, refresh)) if keeper == Keeper::Giver && !given.value.is_undefined() => {
                session.keep(token, &refresh.function);
            }
            _ => _ = self.kept.replace(Some((token.into(), given))),
        }
    }
}
