//! Rust state that belongs to a JavaScript object, such as a client's queue. The calls that use it
//! own it, so it is gone when the last of them ends, and the object needs no `free()`.

use std::any::{Any, TypeId};
use std::borrow::Borrow;
use std::cell::RefCell;
use std::ops::Deref;
use std::rc::{Rc, Weak};

use js_sys::{Object, WeakMap};
use slab::Slab;

thread_local! {
    static INDICES: RefCell<Vec<(TypeId, WeakMap)>> = const { RefCell::new(Vec::new()) };
    static STATES: RefCell<Slab<Weak<dyn Any>>> = const { RefCell::new(Slab::new()) };
}

/// From each owner to the index of its state of this type.
fn indices(state: TypeId) -> WeakMap {
    INDICES.with_borrow_mut(|maps| match maps.iter().find(|(other, _)| *other == state) {
        Some((_, map)) => map.clone(),
        None => {
            let map = WeakMap::new();
            maps.push((state, map.clone()));
            map
        }
    })
}

/// An object has at most one of each type.
pub(crate) struct Attached<T: 'static> {
    state: T,
    owner: Object,
    index: usize,
}

impl<T: 'static> Attached<T> {
    pub(crate) fn find(owner: &Object) -> Option<Rc<Self>> {
        let index = indices(TypeId::of::<T>()).get(owner).as_f64()? as usize;
        STATES.with_borrow(|states| states.get(index)?.upgrade())?.downcast().ok()
    }

    /// The state of `owner`, made by `make` if no call holds one.
    pub(crate) fn to(owner: &Object, make: impl FnOnce() -> T) -> Rc<Self> {
        Self::find(owner).unwrap_or_else(|| {
            let state = make();
            Rc::new_cyclic(|this: &Weak<Self>| {
                let index = STATES.with_borrow_mut(|states| states.insert(this.clone()));
                indices(TypeId::of::<T>()).set(owner, &(index as f64).into());
                Self { state, owner: owner.clone(), index }
            })
        })
    }
}

impl<T> Deref for Attached<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.state
    }
}

impl<T> Borrow<T> for Attached<T> {
    fn borrow(&self) -> &T {
        &self.state
    }
}

impl<T> Drop for Attached<T> {
    fn drop(&mut self) {
        indices(TypeId::of::<T>()).delete(&self.owner);
        STATES.with_borrow_mut(|states| states.try_remove(self.index));
    }
}
