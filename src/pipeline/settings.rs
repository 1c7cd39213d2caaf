//! All that a call was told to do, whichever face it came from.

use std::any::{Any, TypeId};

use super::home::Home;
use super::{Assembly, Reader};
use crate::encoding::{Data, Encode, PathParams, Payload};
use crate::host::{Init, Sender};
use crate::message::TypeMap;
use crate::sync::Shared;
use crate::{Headers, Result, Shareable, host};

/// The settings of one feature. Setting them is what links its code.
pub(crate) trait Feature: Any + Shareable {
    /// Adds the feature to `call`. Features are installed in no particular order, so one that
    /// depends on another asks `settings` for it.
    fn install(self: Shared<Self>, _settings: &Settings, _call: &mut Assembly) -> Result<()> {
        Ok(())
    }

    /// Adds the origins to which this feature lets the client's headers and query go. `url` is the call's.
    fn extend_home(&self, _settings: &Settings, _url: &str, _home: &mut Home) -> Result<()> {
        Ok(())
    }
}

/// How a face spells the options that an error may name though the caller never set them.
pub(crate) struct OptionNames {
    pub(crate) base_url: &'static str,
    pub(crate) query: &'static str,
    pub(crate) max_response_size: &'static str,
    pub(crate) max_event_size: &'static str,
    pub(crate) idle_timeout: &'static str,
    /// Ends a sentence with the options that add an origin to the client's own, if there are any.
    pub(crate) or_list_it: &'static str,
}

/// A face fills it in with its own type of payload, which nothing below the face needs to know.
pub(crate) struct Settings<P: ?Sized = dyn Encode> {
    pub(crate) names: &'static OptionNames,
    /// In upper case, and a valid one.
    pub(crate) method: String,
    pub(crate) url: String,
    pub(crate) base_url: String,
    /// For a URL that is whole though it is relative.
    pub(crate) skips_base_url: bool,
    pub(crate) path_params: Option<PathParams>,
    pub(crate) headers: Headers,
    /// Those of them that the client gave, and not the call.
    pub(crate) held_headers: Headers,
    pub(crate) is_own_layer: bool,
    pub(crate) init: Init,
    pub(crate) sender: Sender,
    pub(crate) reader: Reader,
    /// `None` is a feature that was turned off.
    features: TypeMap<Option<Shared<dyn Feature>>>,
    pub(crate) payload: P,
}

impl<P> Settings<P> {
    pub(crate) fn new(
        names: &'static OptionNames,
        method: String,
        url: String,
        payload: P,
    ) -> Box<Self> {
        Box::new(Self {
            names,
            method,
            url,
            base_url: String::new(),
            skips_base_url: false,
            path_params: None,
            headers: Headers::default(),
            held_headers: Headers::default(),
            is_own_layer: false,
            init: Init::default(),
            sender: Sender::default(),
            reader: Reader::new(names.max_response_size),
            features: TypeMap::default(),
            payload,
        })
    }
}

impl<D: Data> Settings<Payload<D>> {
    /// For a face that sets one layer after another. All that is set so far is the client's.
    pub(crate) fn begin_own_layer(&mut self) {
        self.is_own_layer = true;
        self.held_headers = self.headers.clone();
        self.payload.has_own_type = false;
        self.payload.has_defaults = self.payload.query.has_layers();
    }
}

impl<P: ?Sized> Settings<P> {
    /// In place of any earlier settings of that feature.
    pub(crate) fn set<F: Feature>(&mut self, feature: F) {
        self.set_shared(Shared::new(feature));
    }

    #[cfg(all(feature = "js-core", not(native_host)))]
    pub(crate) fn set_if_given(&mut self, feature: Option<impl Feature>) {
        if let Some(feature) = feature {
            self.set(feature);
        }
    }

    /// As [`set`](Self::set), for settings that serve many calls.
    pub(crate) fn set_shared(&mut self, feature: Shared<dyn Feature>) {
        self.features.insert((&*feature as &dyn Any).type_id(), Some(feature));
    }

    pub(crate) fn turn_off<F: Feature>(&mut self) {
        self.features.insert(TypeId::of::<F>(), None);
    }

    /// `None` if it was never set, or turned off.
    pub(crate) fn get<F: Feature>(&self) -> Option<&F> {
        self.find(TypeId::of::<F>())?.downcast_ref()
    }

    fn find(&self, key: TypeId) -> Option<&dyn Any> {
        Some(self.features.get(key)?.as_deref()?)
    }

    pub(crate) fn is_turned_off<F: Feature>(&self) -> bool {
        matches!(self.features.get(TypeId::of::<F>()), Some(None))
    }

    /// The base URL, or else the page's origin.
    pub(crate) fn home_url(&self) -> Result<Option<String>> {
        let base_url = self.sender.locate(self.base_url.clone())?;
        Ok(if base_url.is_empty() { host::page_origin() } else { Some(base_url) })
    }

    pub(super) fn features(&self) -> impl Iterator<Item = &Shared<dyn Feature>> {
        self.features.values().flatten()
    }
}
