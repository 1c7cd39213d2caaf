//! Adds `Authorization` for trusted origins, and replays once after a refresh.

use std::rc::Rc;

use super::Refresh;
use crate::encoding::origin::Origins;
use crate::error::concat;
use crate::headers::byte_string;
use crate::platform::{UNDEFINED, Value, global, list};
use crate::{BoxFuture, Error, Middleware, Next, Request, Response, Result};

const AUTHORIZATION: &str = "Authorization";

/// Gives the header's current value; an empty one is not sent.
pub(crate) type HeaderSource = Rc<dyn Fn() -> BoxFuture<'static, Result<String>>>;

pub(crate) struct Authorize {
    pub(crate) header: HeaderSource,
    pub(crate) refresh: Option<Refresh>,
}

impl Middleware for Authorize {
    fn handle(&self, request: Request, next: Next) -> BoxFuture<'_, Result<Response>> {
        Box::pin(async move {
            let trusted = next.route.trusted_origins()?;
            if request.headers.get(AUTHORIZATION).is_some() || !trusted.contain(&request.url) {
                return next.run(request).await;
            }
            let refresh = self.refresh.as_ref().filter(|_| !next.route.within_refresh);
            let round = refresh.map_or(0, Refresh::round);
            let sent = (self.header)().await?;
            let response = next.run(authorized(&request, &sent, &trusted)?).await?;
            let Some(refresh) = refresh.filter(|_| response.status() == 401) else {
                return Ok(response);
            };

            // A token that has changed since was refreshed by someone else, such as another tab.
            let is_replaced = (self.header)().await? != sent && !refresh.is_running();
            if !(is_replaced || refresh.join(round).await) || request.has_one_shot_body() {
                return Ok(response);
            }
            drop(response);
            let renewed = (self.header)().await?;
            next.run(authorized(&request, &renewed, &trusted)?).await
        })
    }
}

fn authorized(request: &Request, value: &str, trusted: &Origins) -> Result<Request> {
    let mut request = request.clone();
    if !value.is_empty() {
        add_credential(&mut request, AUTHORIZATION, value, trusted, |_| ())?;
    }
    Ok(request)
}

/// Sets a header that is taken off again if middleware sends the request to an untrusted origin.
/// `protect` gets the final request if that still carries it.
pub(super) fn add_credential(
    request: &mut Request,
    name: &str,
    value: &str,
    trusted: &Origins,
    protect: fn(&mut Request),
) -> Result<()> {
    request.headers.set(name, value)?;
    let (name, value, trusted) =
        (String::from(name), String::from(value.trim_ascii()), trusted.clone());
    request.final_checks.push(Rc::new(move |request| {
        if request.headers.get(&name) == Some(&value) {
            if trusted.contain(&request.url) {
                protect(request)
            } else {
                request.headers.remove(&name)
            }
        }
    }));
    Ok(())
}

pub(crate) fn bearer_header(token: &str) -> String {
    match token.trim_ascii() {
        "" => String::new(),
        token => concat(&["Bearer ", token]),
    }
}

pub(crate) fn basic_header(username: &str, password: &str) -> Result<String> {
    if username.bytes().any(|byte| byte == b':') {
        return Err(Error::invalid("auth.basic.username", "free of colons"));
    }
    let pair = byte_string(concat(&[username, ":", password]).as_bytes());
    Ok(concat(&["Basic ", &global("btoa").apply(UNDEFINED, list![pair])?.text()]))
}
