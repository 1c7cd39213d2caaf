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

fn find(owner: &Object, kind: TypeId) -> Option<Rc<dyn Any>> {
    let index = indices(kind).get(owner).as_f64()? as usize;
    STATES.with_borrow(|states| states.get(index)?.upgrade())
}

/// Lets a state be found by its owner, until this is dropped.
struct Entry {
    owner: Object,
    kind: TypeId,
    index: usize,
}

impl Entry {
    fn new(owner: &Object, kind: TypeId, state: Weak<dyn Any>) -> Self {
        let index = STATES.with_borrow_mut(|states| states.insert(state));
        indices(kind).set(owner, &(index as f64).into());
        Self { owner: owner.clone(), kind, index }
    }
}

impl Drop for Entry {
    fn drop(&mut self) {
        indices(self.kind).delete(&self.owner);
        STATES.with_borrow_mut(|states| states.try_remove(self.index));
    }
}

/// An object has at most one of each type.
pub(crate) struct Attached<T: 'static> {
    /// Dropped first, as dropping the state may attach another.
    _entry: Entry,
    state: T,
}

impl<T: 'static> Attached<T> {
    pub(crate) fn find(owner: &Object) -> Option<Rc<Self>> {
        find(owner, TypeId::of::<T>())?.downcast().ok()
    }

    /// The state of `owner`, made by `make` if no call holds one.
    pub(crate) fn to(owner: &Object, make: impl FnOnce() -> T) -> Rc<Self> {
        Self::find(owner).unwrap_or_else(|| {
            let state = make();
            Rc::new_cyclic(|this: &Weak<Self>| Self {
                state,
                _entry: Entry::new(owner, TypeId::of::<T>(), this.clone()),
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
