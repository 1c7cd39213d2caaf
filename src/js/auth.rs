//! The option `auth`.

use std::cell::Cell;
use std::rc::Rc;

use wasm_bindgen::JsValue;

use super::caller::Inputs;
use super::hook::Hook;
use super::reader::Reader;
use super::settings::{Type, time_limit};
use super::shared::{client_notes, hook_notes, shared};
use crate::middleware::{Authorize, DEFAULT_REFRESH_TIMEOUT, Refresh, basic_header, bearer_header};
use crate::platform::{Value, Wait, list, object};
use crate::route::{Route, Stage};
use crate::{Error, Result};

pub(super) fn install(route: &mut Route, inputs: &Inputs, options: &Reader, dynamic: &JsValue) {
    let given = options.get("auth", Type::Object);
    if !given.exists() {
        return;
    }
    let auth = options.nested(&given, "auth.");
    route.auth_origins = auth.texts("origins").unwrap_or_default();
    let refresh = auth.get("refresh", Type::Function);
    if !given.can("bearer") {
        auth.get_as("bearer", Type::Text, "a string or a function");
    }
    let basic = basic_credentials(&auth);
    // `{ username, password }`, as axios takes it, would otherwise send nothing without a word.
    let keys = given.keys().unwrap_or_default();
    let is_misspelt = keys.iter().any(|key| matches!(&*key.text(), "username" | "token"));
    if is_misspelt || basic.is_some() && auth.any("bearer").exists() {
        options.refuse("auth", "either { bearer } or { basic: { username, password } }");
    }
    let timeout = match auth.get("refreshTimeout", Type::Number) {
        limit if limit.exists() => time_limit(&limit).unwrap_or(f64::INFINITY),
        _ => DEFAULT_REFRESH_TIMEOUT,
    };

    let notes = match refresh.exists() {
        true => hook_notes(&inputs.client, &refresh, &dynamic.get("auth").get("refresh")),
        false => JsValue::UNDEFINED,
    };
    let credentials = Rc::new(Credentials {
        inputs: inputs.clone(),
        basic,
        bearer: given.get("bearer"),
        refresh,
        notes,
        was_read: Cell::new(false),
    });
    let refresh = credentials.refresh.exists().then(|| {
        let renewing = credentials.clone();
        Refresh {
            gate: shared(&credentials.notes, "gate"),
            timeout,
            run: Rc::new(move || Box::pin(renewing.clone().renew())),
        }
    });
    let header = Rc::new(move || Box::pin(credentials.clone().header()) as _);
    route.add(Stage::Auth, Rc::new(Authorize { header, refresh }));
}

fn basic_credentials(auth: &Reader) -> Option<String> {
    let given = Some(auth.get("basic", Type::Object)).filter(Value::exists)?;
    let basic = auth.nested(&given, "auth.basic.");
    if !basic.any("username").exists() {
        basic.refuse("username", "a string");
    }
    auth.note(basic_header(&basic.text("username", ""), &basic.text("password", "")))
}

struct Credentials {
    inputs: Inputs,
    basic: Option<String>,
    /// A function, or the token itself.
    bearer: JsValue,
    /// A function, or `undefined`.
    refresh: JsValue,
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
        if self.was_read.replace(true) && !bearer.is_function() && self.refresh.exists() {
            // A refresh may have put its token in the client's options.
            let dynamic = self.inputs.dynamic_options().await?;
            bearer = self.inputs.merge(&dynamic)?.own.get("auth").get("bearer");
        }
        let token = self.token(bearer).await?;
        if token.is_truthy() && !token.is_string() {
            return Err(Error::wrong_return("auth.bearer", "a string"));
        }
        Ok(bearer_header(&token.text()))
    }

    fn token(&self, bearer: JsValue) -> Wait {
        if bearer.is_function() {
            return Hook::new(bearer, &self.inputs.client).call(list![]);
        }
        let is_replaced = self.notes.has("token") && self.notes.get("replaces") == bearer;
        Wait::ready(Ok(if is_replaced { self.notes.get("token") } else { bearer }))
    }

    fn renew(self: Rc<Self>) -> impl Future<Output = Result<()>> {
        let own = &self.inputs.client;
        let started = match own.try_call("extend", list![object! {"auth" => false}]) {
            Ok(client) => {
                // `dynamicOptions` could bring auth back.
                client_notes(&client).set("isAnonymous", true);
                Hook::new(self.refresh.clone(), own).call(list![object! {"client" => client}])
            }
            failed => Wait::ready(failed),
        };
        started.map(move |returned| {
            let returned = returned?;
            if returned.is_string() && !self.bearer.is_function() {
                self.notes.set("replaces", &self.bearer);
                self.notes.set("token", returned);
            }
            Ok(())
        })
    }
}
