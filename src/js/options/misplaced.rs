//! Option names that people bring from other clients. They would otherwise do nothing, in silence.

use std::cell::RefCell;

use super::merge::{MergedOptions, UnknownOption};
use super::objects::is_plain;
use crate::host::web::value::exists;
use crate::js::inspect::keys;
use crate::{Error, Result};

/// Keys that would lose a payload, and the option for that.
const PAYLOADS: [(&str, &str); 7] = [
    ("params", "`URLParams`"),
    ("searchParams", "`URLParams`"),
    ("query", "`URLParams` for the query, or `data` for a body"),
    ("json", "`data`"),
    ("form", "`data`"),
    ("formData", "`data`"),
    ("file", "`files`"),
];

/// Keys that a working program may contain, and the option that was meant.
const HABITS: [(&str, &str); 14] = [
    ("baseUrl", "`baseURL` on the client"),
    ("baseURL", "`baseURL` on the client, or an absolute URL"),
    ("prefixUrl", "`baseURL` on the client"),
    ("withCredentials", "`credentials: 'include'`"),
    ("paramsSerializer", "`queryFormat`"),
    ("throwHttpErrors", "`validateStatus`"),
    ("hooks", "`beforeSend`, `afterSend` or `middleware`"),
    ("cancelToken", "`signal`"),
    ("maxContentLength", "`maxResponseSize`"),
    ("header", "`headers`"),
    ("dynamicOptions", ON_THE_CLIENT),
    ("beforeSend", ON_THE_CLIENT),
    ("afterSend", ON_THE_CLIENT),
    ("errorHandler", ON_THE_CLIENT),
];
const ON_THE_CLIENT: &str = "it on the client";

/// Keys that runtimes and frameworks add to `fetch`.
const PLATFORM_KEYS: [&str; 15] = [
    "next",
    "cf",
    "dispatcher",
    "agent",
    "client",
    "proxy",
    "tls",
    "unix",
    "verbose",
    "compress",
    "follow",
    "targetAddressSpace",
    "browsingTopics",
    "attributionReporting",
    "privateToken",
];

thread_local! {
    static WARNED: RefCell<Vec<&'static str>> = const { RefCell::new(Vec::new()) };
}

/// Says once for each `habit` that `key` does nothing.
pub(crate) fn warn(habit: &'static str, key: &str, remedy: &str) {
    if !WARNED.with_borrow(|warned| warned.contains(&habit)) {
        WARNED.with_borrow_mut(|warned| warned.push(habit));
        web_sys::console::warn_1(&format!("far-fetch: {}", ignored(key, remedy)).into());
    }
}

fn ignored(key: &str, remedy: &str) -> String {
    format!("`{key}` is not an option here. Use {remedy}")
}

/// `may_be_read` says that the caller's own middleware, `beforeSend` or `fetch` gets the unknown keys.
pub(crate) fn check(options: &MergedOptions, method: &str, may_be_read: bool) -> Result<()> {
    let lacks_body = || {
        matches!(method, "POST" | "PUT" | "PATCH")
            && [&options.data, &options.body, &options.files]
                .iter()
                .all(|given| given.own.is_undefined())
    };
    for option in options.unknown.iter().filter(|option| exists(&option.value)) {
        let name = option.name.as_str();
        let listed = |list: &'static [(&str, &str)]| list.iter().find(|(key, _)| *key == name);
        match (listed(&HABITS), listed(&PAYLOADS)) {
            (Some((habit, remedy)), _) => warn(habit, name, remedy),
            (_, Some((_, remedy))) if holds_payload(option) => {
                return Err(Error::usage(ignored(name, remedy)));
            }
            _ if may_be_read => {}
            (_, None) if option.is_own && !PLATFORM_KEYS.contains(&name) && lacks_body() => {
                warn("fields as options", name, "`data` for a body");
            }
            _ => {}
        }
    }
    Ok(())
}

/// `json: true` and `params: {}` lose nothing.
fn holds_payload(UnknownOption { value, .. }: &UnknownOption) -> bool {
    let is_empty = is_plain(value) && keys(value).is_ok_and(|keys| keys.length() == 0);
    !is_empty && value.as_bool().is_none() && *value != ""
}
