//! `use()`: adds middleware to a client's defaults, and takes it out again.

use js_sys::{Array, Function, Object};
use wasm_bindgen::prelude::*;

use super::client::FarFetch;
use super::inspect::{entries, items};
use super::options::Key;
use super::options::defaults::merged_properties;
use super::task::Task;
use crate::Result;
use crate::host::web::exported::{bind, export};
use crate::host::web::value::{get, set_own};

const DEFAULTS: &str = "defaultOptions";

thread_local! {
    static REMOVE: Function = export(|added, _, _| {
        _ = remove(added.unchecked_ref());
        Ok(JsValue::UNDEFINED)
    });
}

/// Gives the function that removes `middleware`. JavaScript alone holds the client for it.
pub(super) fn add(client: &FarFetch, middleware: &JsValue) -> Result<JsValue> {
    let options = Object::new();
    set_own(&options, Key::Middleware.name(), &Array::of1(middleware));
    let defaults = get(merged_properties(client, &options)?.as_ref(), &DEFAULTS.into())?;
    set_own(client.client.unchecked_ref(), DEFAULTS, &defaults);
    let added = Array::of2(&client.client, middleware);
    Ok(bind(&REMOVE, &added))
}

/// Empties `added`, so that calling it again cannot remove a later `use` of the same function.
fn remove(added: &Array) -> Result<()> {
    let (middleware, client) = (added.pop(), added.pop());
    let defaults = get(&client, &DEFAULTS.into())?;
    let mut remaining = items(&get(&defaults, &Key::Middleware.name().into())?, DEFAULTS)?;
    let Some(index) = remaining.iter().rposition(|other| *other == middleware) else {
        return Ok(());
    };
    remaining.remove(index);
    let changed = Object::new();
    entries(&defaults, DEFAULTS)?.iter().for_each(|(key, value)| set_own(&changed, key, value));
    set_own(&changed, Key::Middleware.name(), &remaining.iter().collect::<Array>());
    set_own(client.unchecked_ref(), DEFAULTS, &changed);
    Ok(())
}

#[wasm_bindgen]
impl FarFetch {
    /// Adds `function` to the client's middleware, and gives the function that removes it.
    #[wasm_bindgen(js_name = useMiddleware)]
    pub fn use_middleware(self, function: JsValue) -> Task {
        Task::ready(add(&self, &function))
    }
}
