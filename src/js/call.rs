//! A JavaScript call: what it was given, and the order in which that is merged.

use wasm_bindgen::prelude::*;

use super::client::FarFetch;
use super::options::{Key, MergedOptions, is_plain, is_request, only_origins, option_of};
use super::response::Parsers;
use super::shell::shell;
use super::state::CallState;
use crate::host::web::error::wrong_return;
use crate::host::web::promise::settle;
use crate::host::web::value::{defined, exists};
use crate::{Error, ErrorKind, Result};

/// Which of the class's methods made the call.
#[derive(Clone)]
#[cfg_attr(not(feature = "js"), expect(dead_code))]
pub(super) enum CallKind {
    Plain,
    /// It stands in for `fetch`.
    Fetch,
    Stream,
    /// Without a `bucket`, these two speak tus.
    Upload {
        bucket: Option<JsValue>,
        file: JsValue,
    },
    CancelUpload {
        bucket: Option<JsValue>,
    },
}

pub(super) struct JsCall {
    pub(super) client: FarFetch,
    /// The arguments, and what outlives this.
    pub(super) state: CallState,
    pub(super) kind: CallKind,
    /// What `dynamicOptions` returned.
    pub(super) dynamic: JsValue,
    pub(super) options: Box<MergedOptions>,
    pub(super) parsers: Parsers,
    /// The one that the call follows.
    pub(super) signal: Option<JsValue>,
    /// Whether the next merge is for a stream's second connection, or a later one.
    pub(super) has_connected: bool,
}

impl JsCall {
    pub(super) fn new(client: FarFetch, state: CallState, kind: CallKind) -> Self {
        let (dynamic, options, parsers) = Default::default();
        Self { client, state, kind, dynamic, options, parsers, signal: None, has_connected: false }
    }

    /// What hooks get as `this`.
    pub(super) fn this(&self) -> &JsValue {
        &self.client.client
    }

    /// Reads the client's properties again, which a hook may have changed.
    pub(super) fn reread_client(&mut self) {
        self.client = FarFetch::new(self.client.client.clone());
    }

    pub(super) fn uses_defaults(&self) -> bool {
        option_of(&self.state.options(), Key::DefaultOptionsUsed.name())
            .map_or(true, |is_used| is_used.is_undefined() || is_used.is_truthy())
    }

    /// Whether the client has the hook.
    pub(super) async fn ask_dynamic_options(&mut self) -> Result<bool> {
        let hook = self.client.hook(&self.client.dynamic_options).filter(|_| self.uses_defaults());
        let Some(hook) = hook else { return Ok(false) };
        let answer = hook.call(&[]).await;
        // It often fetches a token.
        #[cfg(feature = "js")]
        let answer = answer.map_err(crate::js::errors::cause::with_cause);
        self.dynamic = answer?;
        if !self.dynamic.is_undefined() && !is_plain(&self.dynamic) {
            return Err(wrong_return("dynamicOptions", "a plain object or undefined"));
        }
        Ok(true)
    }

    /// The client's defaults, then the dynamic ones, then a `Request`'s own settings, then the call's.
    pub(super) fn merge(&mut self) -> Result<()> {
        let mut options = Box::<MergedOptions>::default();
        options.special_keys = match self.kind {
            CallKind::Upload { .. } => &[
                Key::Metadata,
                Key::ChunkSize,
                Key::UploadUrl,
                Key::OnUploadUrl,
                Key::OnUploadStatus,
                Key::Patient,
            ],
            CallKind::CancelUpload { .. } => &[Key::Endpoint],
            _ => &[],
        };
        if self.uses_defaults() {
            options.add(&self.client.default_options, "defaultOptions")?;
            options.add(&self.dynamic, "dynamicOptions")?;
        } else {
            options.add_guards(&self.client.default_options)?;
        }
        let notes = || defined(self.client.client.notes());
        if exists(&options[Key::Auth].value)
            && notes().is_some_and(|it| it.is_anonymous() == Some(true))
        {
            options[Key::Auth].value = only_origins(&options[Key::Auth].value)?;
        }
        options.begin_own_layers();
        let url = self.state.url();
        if is_request(&url) {
            options.add_request(&url)?;
        }
        options.add_call_options(&self.state.options())?;
        match self.kind {
            CallKind::Upload { .. } => options[Key::Method].value = "POST".into(),
            CallKind::CancelUpload { .. } => options[Key::Method].value = "DELETE".into(),
            _ => {}
        }
        self.options = options;
        Ok(())
    }

    /// That of a `Request`, unless the call has its own.
    pub(super) async fn take_request_body(&mut self) -> Result<()> {
        for source in [self.state.options(), self.state.url()] {
            if !is_request(&source) || is_plain(&source) || exists(&self.options[Key::Body].own) {
                continue;
            }
            let body = settle(shell().body_of_request(&source), ErrorKind::Usage).await?;
            if body == false {
                return Err(Error::invalid("url", "a Request whose body is unread"));
            }
            if exists(&body) {
                self.options[Key::Body].value = body;
                self.options[Key::Data].value = self.options[Key::Data].own.clone();
                break;
            }
        }
        Ok(())
    }
}
