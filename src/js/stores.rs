//! Where concurrent calls find what they share. It lives for as long as one of them holds it.

use js_sys::Object;
use wasm_bindgen::prelude::*;

use super::call::JsCall;
use super::hook::Hook;
use super::shell::{Client, Notes};
use crate::host::web::attached::Attached;
use crate::host::web::error::OrThrown;
use crate::pipeline::store::{Store, Values};
use crate::{Error, Result};

pub(super) fn of_client(call: &JsCall) -> Result<Store> {
    client_notes(&call.client.client).map(|notes| of(&notes))
}

pub(super) fn of(notes: &Notes) -> Store {
    Store(Attached::to(notes, Values::default))
}

pub(super) fn client_notes(client: &Client) -> Result<Notes> {
    let notes = client.notes().ok().filter(|notes| notes.is_object());
    notes.ok_or_else(|| Error::invalid("this", "a FarFetch"))
}

/// The notes for a hook, which a client has in common with the children that inherit the hook. One
/// that `dynamicOptions` made may be new for each call, so it goes by the client. `dynamic` is what
/// that has in the hook's place.
pub(super) fn hook_notes(call: &JsCall, hook: &Hook, dynamic: &JsValue) -> Result<Notes> {
    let (own, function) = (client_notes(&call.client.client)?, &hook.function);
    if *dynamic == ***function {
        return Ok(own);
    }
    let family = own.family().or_usage()?;
    if !family.has(function) {
        family.set(function, &Object::new());
    }
    Ok(family.get(function).unchecked_into())
}
