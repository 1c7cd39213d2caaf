//! Maps that hold at most one value for each type.

use std::any::{Any, TypeId};
use std::sync::Arc;

#[derive(Clone)]
pub(crate) struct TypeMap<V>(Vec<(TypeId, V)>);

impl<V> TypeMap<V> {
    pub(crate) fn get(&self, key: TypeId) -> Option<&V> {
        self.0.iter().find(|(other, _)| *other == key).map(|(_, value)| value)
    }

    pub(crate) fn insert(&mut self, key: TypeId, value: V) {
        match self.0.iter_mut().find(|(other, _)| *other == key) {
            Some((_, earlier)) => *earlier = value,
            None => self.0.push((key, value)),
        }
    }

    pub(crate) fn values(&self) -> impl Iterator<Item = &V> {
        self.0.iter().map(|(_, value)| value)
    }
}

impl<V> Default for TypeMap<V> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

/// What stages tell each other about a request or a response, which carries it. Clones share the
/// values, so a [`Slot`](crate::sync::Slot) among them brings an answer back.
#[derive(Clone, Default)]
pub(crate) struct Extensions(TypeMap<Arc<dyn Any + Send + Sync>>);

impl Extensions {
    pub(crate) fn get<T: Any>(&self) -> Option<&T> {
        self.find(TypeId::of::<T>())?.downcast_ref()
    }

    pub(crate) fn contains<T: Any>(&self) -> bool {
        self.find(TypeId::of::<T>()).is_some()
    }

    fn find(&self, key: TypeId) -> Option<&dyn Any> {
        Some(&**self.0.get(key)?)
    }

    pub(crate) fn insert<T: Any + Send + Sync>(&mut self, value: T) {
        self.insert_shared(Arc::new(value));
    }

    fn insert_shared(&mut self, value: Arc<dyn Any + Send + Sync>) {
        self.0.insert((*value).type_id(), value);
    }

    /// Takes the values of the types that it lacks.
    #[cfg(feature = "tower")]
    pub(crate) fn fill_from(&mut self, other: &Self) {
        let own = std::mem::replace(self, other.clone());
        own.0.0.into_iter().for_each(|(key, value)| self.0.insert(key, value));
    }
}
