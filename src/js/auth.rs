//! The option `auth`.

use std::cell::Cell;
use std::rc::Rc;

use wasm_bindgen::JsValue;

use super::caller::Inputs;
use super::hook::Hook;
use super::settings::Settings;
use super::shared::{client_notes, hook_notes, shared};
use crate::middleware::{Authorize, DEFAULT_REFRESH_TIMEOUT, Refresh, basic_header, bearer_header};
use crate::platform::{Value, list, object};
use crate::route::{Route, Stage};
use crate::{Error, Result};

pub(super) fn install(
    route: &mut Route,
    inputs: &Inputs,
    settings: &Settings,
    dynamic: &JsValue,
) -> Result<()> {
    let Some(auth) = settings.object("auth")? else { return Ok(()) };
    let auth = settings.nested(auth, "auth.");
    route.auth_origins = auth.texts("origins")?.unwrap_or_default();
    let refresh = auth.hook("refresh")?;
    let bearer = auth.bind(auth.values.get("bearer"));
    if !bearer.is_set() {
        auth.text("bearer").map_err(|_| auth.invalid("bearer", "a string or a function"))?;
    }
    let basic = auth
        .object("basic")?
        .map(|basic| basic_credentials(&auth.nested(basic, "auth.basic.")))
        .transpose()?;
    // `{ username, password }`, as axios takes it, would otherwise send nothing without a word.
    let is_misspelt =
        auth.values.entries()?.iter().any(|(key, _)| matches!(&**key, "username" | "token"));
    if is_misspelt || basic.is_some() && auth.get("bearer").is_some() {
        return Err(
            settings.invalid("auth", "either { bearer } or { basic: { username, password } }")
        );
    }

    let notes = match refresh.is_set() {
        true => hook_notes(&inputs.client, &refresh.function, &dynamic.get("auth").get("refresh")),
        false => JsValue::UNDEFINED,
    };
    let timeout = match auth.get("refreshTimeout") {
        Some(_) => auth.time_limit("refreshTimeout")?.unwrap_or(f64::INFINITY),
        None => DEFAULT_REFRESH_TIMEOUT,
    };
    let gate = refresh.is_set().then(|| shared(&notes, "gate"));
    let credentials = Rc::new(Credentials {
        inputs: inputs.clone(),
        basic,
        bearer,
        refresh,
        notes,
        was_read: Cell::new(false),
    });
    let renewing = credentials.clone();
    let refresh = gate.map(|gate| Refresh {
        gate,
        timeout,
        run: Rc::new(move || Box::pin(renewing.clone().renew())),
    });
    route.add(
        Stage::Auth,
        Rc::new(Authorize {
            header: Rc::new(move || Box::pin(credentials.clone().header())),
            refresh,
        }),
    );
    Ok(())
}

fn basic_credentials(basic: &Settings) -> Result<String> {
    let username = basic.text("username")?.ok_or_else(|| basic.invalid("username", "a string"))?;
    basic_header(&username, &basic.text("password")?.unwrap_or_default())
}

struct Credentials {
    inputs: Inputs,
    basic: Option<String>,
    /// A function, or the token itself.
    bearer: Hook,
    refresh: Hook,
    /// Where a token that `refresh` returned is kept, beside the one that it `replaces`.
    notes: JsValue,
    was_read: Cell<bool>,
}

impl Credentials {
    async fn header(self: Rc<Self>) -> Result<String> {
        if let Some(basic) = &self.basic {
            return Ok(basic.clone());
        }
        let mut bearer = self.bearer.clone();
        if self.was_read.replace(true) && !bearer.is_set() && self.refresh.is_set() {
            // A refresh may have put its token in the client's options.
            let dynamic = self.inputs.dynamic_options().await?;
            bearer.function = self.inputs.merge(&dynamic)?.own.get("auth").get("bearer");
        }
        let token = if bearer.is_set() {
            bearer.call(list![]).await?
        } else if self.notes.has("token") && self.notes.get("replaces") == bearer.function {
            self.notes.get("token")
        } else {
            bearer.function
        };
        if token.is_truthy() && !token.is_string() {
            return Err(Error::wrong_return("auth.bearer", "a string"));
        }
        Ok(bearer_header(&token.text()))
    }

    async fn renew(self: Rc<Self>) -> Result<()> {
        let client = self.inputs.client.try_call("extend", list![&object! {"auth" => false}])?;
        // `dynamicOptions` could bring auth back.
        client_notes(&client).set("isAnonymous", true);
        let returned = self.refresh.call(list![&object! {"client" => &client}]).await?;
        if returned.is_string() && !self.bearer.is_set() {
            self.notes.set("replaces", &self.bearer.function);
            self.notes.set("token", &returned);
        }
        Ok(())
    }
}
