//! All that a call was told to do, whichever face it came from.

use std::any::{Any, TypeId};

use super::{Assembly, Reader};
use crate::encoding::{Encode, PathParams};
use crate::host::Sender;
use crate::model::TypeMap;
use crate::platform::Init;
use crate::sync::Shared;
use crate::{Headers, Result, Shareable};

/// The settings of one feature. Setting them is what links its code.
pub(crate) trait Feature: Any + Shareable {
    /// Adds the feature to `call`. Features are installed in no particular order, so one that
    /// depends on another asks `settings` for it.
    fn install(self: Shared<Self>, _settings: &Settings, _call: &mut Assembly) -> Result<()> {
        Ok(())
    }
}

/// How a face spells the options that an error may name though the caller never set them.
pub(crate) struct OptionNames {
    pub(crate) base_url: &'static str,
    pub(crate) query: &'static str,
    pub(crate) max_response_size: &'static str,
    pub(crate) max_event_size: &'static str,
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
            init: Init::default(),
            sender: Sender::default(),
            reader: Reader::new(names.max_response_size),
            features: TypeMap::default(),
            payload,
        })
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
        self.features().find_map(|feature| (&**feature as &dyn Any).downcast_ref())
    }

    pub(crate) fn is_turned_off<F: Feature>(&self) -> bool {
        matches!(self.features.get(TypeId::of::<F>()), Some(None))
    }

    pub(super) fn features(&self) -> impl Iterator<Item = &Shared<dyn Feature>> {
        self.features.values().flatten()
    }
}
