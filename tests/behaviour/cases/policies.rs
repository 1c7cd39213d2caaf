//! The options `retry` and `auth` of a row.

use std::collections::VecDeque;
use std::future::pending;
use std::sync::{Arc, Mutex};

use far_fetch::{Auth, Retry};
use serde::Deserialize;

use super::hooks::{Context, Only, refusal};
use super::row::{OneOf, Time};
use crate::support::*;

#[derive(Deserialize)]
#[serde(deny_unknown_fields, rename_all = "camelCase")]
pub struct RetrySettings {
    retries: Option<u32>,
    delay: Option<Time>,
    max_delay: Option<Time>,
    methods: Option<Vec<String>>,
    status_codes: Option<Vec<u16>>,
    should_retry: Option<Vec<bool>>,
    on_retry: Option<Only>,
}

impl RetrySettings {
    pub fn build(self, context: &Context) -> Retry {
        let mut retry = self.retries.map_or_else(Retry::default, Retry::times);
        if let Some(Time(delay)) = self.delay {
            retry = retry.delay(delay);
        }
        if let Some(Time(delay)) = self.max_delay {
            retry = retry.max_delay(delay);
        }
        if let Some(methods) = self.methods {
            retry = retry.methods(methods);
        }
        if let Some(statuses) = self.status_codes {
            retry = retry.statuses(statuses);
        }
        if let Some(verdicts) = self.should_retry {
            retry = retry.should_retry(move |number, _| verdicts.get(number as usize - 1).copied());
        }
        if let Some(Only::Record) = self.on_retry {
            let hear = context.ear("onRetry");
            retry = retry.on_retry(move |attempt, error, wait| {
                let status = error.status().map(|status| status.to_string());
                let cause = status.as_deref().unwrap_or(error.kind().as_str());
                hear(format!("{attempt} {cause} {}", wait.as_millis()).into());
            });
        }
        retry
    }
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields, rename_all = "camelCase")]
pub struct AuthSettings {
    bearer: Option<OneOf<String, VecDeque<Option<String>>>>,
    basic: Option<(String, String)>,
    origins: Option<Vec<String>>,
    refresh: Option<Renewal>,
    refresh_timeout: Option<Time>,
    should_refresh: Option<bool>,
    lock: Option<OneOf<String, bool>>,
    header: Option<String>,
    scheme: Option<String>,
    status_codes: Option<Vec<u16>>,
}

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "camelCase")]
enum Renewal {
    Request,
    Fail,
    Never,
}

impl AuthSettings {
    pub fn build(self, context: &Context) -> Auth {
        let header = (self.header.is_some() || self.scheme.is_some()).then(|| Header {
            name: self.header.unwrap_or("Authorization".into()),
            prefix: self.scheme.map(|scheme| scheme + " ").unwrap_or_default(),
        });
        let mut auth = match (self.basic, self.bearer, self.refresh) {
            (Some((username, password)), ..) => Auth::basic(username, password),
            (_, Some(OneOf::First(token)), None) => match header {
                Some(Header { name, prefix }) => Auth::header(name, prefix + &token),
                None => Auth::bearer(token),
            },
            (_, Some(OneOf::First(token)), renewal) => {
                asking([Some(token)].into(), header, renewal, context)
            }
            (_, Some(OneOf::Second(tokens)), renewal) => asking(tokens, header, renewal, context),
            (_, None, _) => Auth::bearer_with(|| None),
        };
        if let Some(origins) = self.origins {
            auth = auth.origins(origins);
        }
        if let Some(verdict) = self.should_refresh {
            auth = auth.should_refresh(move |_| verdict);
        }
        if let Some(statuses) = self.status_codes {
            auth = auth.refresh_on(statuses);
        }
        auth = match self.lock {
            Some(OneOf::First(name)) => auth.lock(name),
            Some(OneOf::Second(false)) => auth.without_lock(),
            _ => auth,
        };
        auth.refresh_timeout(self.refresh_timeout.map_or(NEVER, |time| time.0))
    }
}

struct Header {
    name: String,
    prefix: String,
}

/// Gives the tokens in turn. The last one repeats until a refresh replaces it.
fn asking(
    tokens: VecDeque<Option<String>>,
    header: Option<Header>,
    renewal: Option<Renewal>,
    context: &Context,
) -> Auth {
    let (stored, hear) = (Arc::new(Mutex::new(tokens)), context.ear("refresh"));
    let tokens = stored.clone();
    let prefix = header.as_ref().map(|header| header.prefix.clone()).unwrap_or_default();
    let ask = move || {
        let prefix = prefix.clone();
        let mut tokens = tokens.lock().unwrap();
        let token = if tokens.len() > 1 { tokens.pop_front().flatten() } else { tokens[0].clone() };
        async move {
            if token.as_deref() == Some("unreachable") {
                api().get("/malformed").await?;
            }
            Ok(token.map(|token| prefix + &token))
        }
    };
    let auth = match header {
        Some(header) => Auth::header_async(header.name, ask),
        None => Auth::bearer_async(ask),
    };
    let Some(renewal) = renewal else { return auth };
    auth.refresh(move |client| {
        hear(stored.lock().unwrap()[0].clone().into());
        let stored = stored.clone();
        async move {
            let token = match renewal {
                Renewal::Request => client.post("/token").json().await?,
                Renewal::Fail => return Err(refusal()),
                Renewal::Never => pending().await,
            };
            *stored.lock().unwrap() = [Some(token)].into();
            Ok(())
        }
    })
}
