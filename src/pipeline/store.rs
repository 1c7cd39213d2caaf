//! State that concurrent calls share, such as a client's queue.

use std::any::{Any, TypeId};
use std::borrow::Borrow;

use crate::Shareable;
use crate::message::TypeMap;
use crate::sync::{Lock, Shared, hook};

/// One value of each type. A feature makes its own on first use.
#[derive(Default)]
pub(crate) struct Values(Lock<TypeMap<hook!(Any)>>);

/// The state of one client, or of one hook. A face says which calls get the same one, and may keep
/// it only while a call holds it.
#[derive(Clone)]
pub(crate) struct Store(pub(crate) hook!(Borrow<Values>));

impl Store {
    pub(crate) fn get<T: Any + Default + Shareable>(&self) -> Shared<T> {
        let value = self.find_or_add(TypeId::of::<T>(), || Shared::<T>::default());
        value.downcast().unwrap_or_default()
    }

    fn find_or_add(&self, key: TypeId, make: fn() -> hook!(Any)) -> hook!(Any) {
        let values: &Values = (*self.0).borrow();
        values.0.with(|values| {
            values.get(key).cloned().unwrap_or_else(|| {
                let value = make();
                values.insert(key, value.clone());
                value
            })
        })
    }
}

impl Default for Store {
    fn default() -> Self {
        Self(Shared::new(Values::default()))
    }
}
