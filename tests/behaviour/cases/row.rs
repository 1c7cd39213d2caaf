//! The shape of a row. Every type refuses a key that it does not know.

use std::collections::BTreeMap;

use serde::Deserialize;
use serde::de::IgnoredAny;

use super::{Checked, parse};
use crate::support::*;

pub type Object = serde_json::Map<String, Value>;

#[derive(Deserialize)]
#[serde(deny_unknown_fields, rename_all = "camelCase")]
pub struct Row {
    pub id: String,
    #[serde(rename = "name")]
    _name: IgnoredAny,
    #[serde(rename = "needs", default)]
    _needs: IgnoredAny,
    #[serde(default)]
    pub client: Object,
    pub replies: Option<Value>,
    pub steps: Vec<Object>,
    pub requests: Option<OneOf<usize, Vec<Object>>>,
    pub most_in_flight: Option<usize>,
    #[serde(default)]
    pub heard: Object,
}

#[derive(Deserialize)]
#[serde(untagged)]
pub enum OneOf<A, B> {
    First(A),
    Second(B),
}

#[derive(Deserialize)]
pub enum Need {
    #[serde(rename = "throwing hooks")]
    ThrowingHooks,
    #[serde(rename = "chained options")]
    ChainedOptions,
    #[serde(rename = "signal")]
    Signal,
    #[serde(rename = "a browser")]
    Browser,
    #[serde(rename = "XMLHttpRequest")]
    Xhr,
    #[serde(rename = "a server")]
    Server,
    #[serde(rename = "cookies")]
    Cookies,
    #[serde(rename = "an unfinished 401")]
    Unfinished401,
}

impl Need {
    pub fn is_met(&self) -> bool {
        match self {
            Self::ThrowingHooks => false,
            Self::ChainedOptions | Self::Unfinished401 => true,
            Self::Signal | Self::Browser | Self::Xhr | Self::Cookies => {
                cfg!(target_arch = "wasm32")
            }
            Self::Server => cfg!(not(target_arch = "wasm32")),
        }
    }
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum Step {
    #[serde(skip)]
    Call(Box<Call>),
    #[serde(skip)]
    Start(Box<Call>),
    Do(Action),
    Await(String),
    Abort(String),
    Held(usize),
    Closed(usize),
    Release(usize),
    Sent(usize),
    Heard(String, usize),
    #[cfg(target_arch = "wasm32")]
    Cookie(String),
}

impl Step {
    pub fn parse(step: Object) -> Checked<Self> {
        let (waits, starts) = (step.contains_key("call"), step.contains_key("start"));
        Ok(match (waits, starts) {
            (true, _) => Self::Call(parse(step.into())?),
            (_, true) => Self::Start(parse(step.into())?),
            _ => parse(step.into())?,
        })
    }
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum Action {
    Pause,
    PassLimit,
    #[cfg(target_arch = "wasm32")]
    FireSignal,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Call {
    #[serde(rename = "call", alias = "start")]
    pub target: String,
    #[serde(rename = "as")]
    pub name: Option<String>,
    pub options: Option<OneOf<Object, Vec<Object>>>,
    #[serde(default)]
    pub read: Read,
    pub file: Option<File>,
    pub outcome: Object,
}

#[derive(Clone, Copy, Default, Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum Read {
    #[default]
    Response,
    Text,
    Json,
    Events,
    Ndjson,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields, rename_all = "camelCase")]
pub struct File {
    pub text: String,
    pub chunk_size: Option<u64>,
    #[serde(default)]
    pub metadata: BTreeMap<String, String>,
    #[serde(rename = "uploadURL")]
    pub upload_url: Option<String>,
}

/// Milliseconds, `"LIMIT"` or `"NEVER"`.
#[derive(Clone, Copy, Deserialize)]
#[serde(try_from = "Value")]
pub struct Time(pub Duration);

impl TryFrom<Value> for Time {
    type Error = String;

    fn try_from(value: Value) -> Result<Self, String> {
        match (value.as_u64(), value.as_str()) {
            (Some(milliseconds), _) => Ok(Self(Duration::from_millis(milliseconds))),
            (_, Some("LIMIT")) => Ok(Self(LIMIT)),
            (_, Some("NEVER")) => Ok(Self(NEVER)),
            _ => Err(format!("unknown duration {value}")),
        }
    }
}
