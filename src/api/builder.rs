//! What the three builders have in common: a layer of options, and the first mistake among them.

use super::client::{CallSettings, Layer};
use super::local::Local;
use crate::pipeline::Feature;
use crate::sync::Shared;
use crate::{Error, Result, Shareable};

/// Options on their own, for [`ClientBuilder::dynamic_options`](crate::ClientBuilder::dynamic_options).
#[derive(Clone, Default)]
#[must_use]
pub struct Options {
    layer: Local<Layer>,
    mistake: Option<Error>,
}

impl Options {
    /// No options.
    pub fn new() -> Self {
        Self::default()
    }

    pub(super) fn from_layer(layer: Layer) -> Self {
        Self { layer: Local::new(layer), mistake: None }
    }

    pub(super) fn into_layer(mut self) -> Result<Layer> {
        match self.mistake {
            Some(mistake) => Err(mistake),
            None => Ok(self.layer.get_mut().map(std::mem::take).unwrap_or_default()),
        }
    }
}

pub(super) trait Builder: Sized {
    fn options(&mut self) -> &mut Options;

    fn edit(mut self, change: impl FnOnce(&mut Layer)) -> Self {
        _ = self.options().layer.get_mut().map(change);
        self
    }

    fn step(self, step: impl Fn(&mut CallSettings) -> Result<()> + Shareable + 'static) -> Self {
        self.edit(|layer| layer.steps.push(Shared::new(move |settings, _| step(settings))))
    }

    /// A step that cannot fail.
    fn set(self, set: impl Fn(&mut CallSettings) + Shareable + 'static) -> Self {
        self.step(move |settings| {
            set(settings);
            Ok(())
        })
    }

    /// Sets a feature, or with `None` turns it off.
    fn feature<F: Feature>(self, feature: Option<F>) -> Self {
        let feature = feature.map(|feature| Shared::new(feature) as Shared<dyn Feature>);
        self.set(move |settings| match &feature {
            Some(feature) => settings.set_shared(feature.clone()),
            None => settings.turn_off::<F>(),
        })
    }

    /// Sets a feature that [`without_defaults`](crate::RequestBuilder::without_defaults) leaves on.
    fn guard(self, feature: impl Feature) -> Self {
        let feature = Shared::new(feature);
        self.edit(|layer| {
            layer.guards.push(Shared::new(move |settings, _| {
                settings.set_shared(feature.clone());
                Ok(())
            }));
        })
    }

    fn fail(mut self, mistake: Error) -> Self {
        self.options().mistake.get_or_insert(mistake);
        self
    }
}

impl Builder for Options {
    fn options(&mut self) -> &mut Options {
        self
    }
}
