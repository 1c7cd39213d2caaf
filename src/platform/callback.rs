//! Rust closures that JavaScript can call.
//!
//! A `wasm_bindgen::Closure` throws when called after it is dropped, so one given to a promise
//! that never settles must be leaked. Here one permanent closure dispatches by id, and a call
//! that comes too late does nothing.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use wasm_bindgen::prelude::*;

use super::builtins::Any;
use super::{UNDEFINED, once};

type Handler = Rc<dyn Fn(JsValue, JsValue) -> JsValue>;

/// A slot's index and, to tell its tenants apart, its generation.
#[derive(Clone, Copy)]
pub(super) struct Id(u32, u32);

struct Slot {
    generation: u32,
    handler: Option<Handler>,
    /// While this one is vacant, the one that was vacated before it.
    next_vacant: u32,
}

struct Registry {
    slots: Vec<Slot>,
    /// The slot to fill next, which may be a new one at the end.
    vacant: u32,
}

thread_local! {
    static REGISTRY: RefCell<Registry> = const { RefCell::new(Registry { slots: Vec::new(), vacant: 0 }) };
    static THROWN: Cell<Option<JsValue>> = const { Cell::new(None) };
}

fn dispatcher() -> &'static Any {
    once!(Closure::<dyn Fn(_, _, _, _) -> _>::new(dispatch).into_js_value()).unchecked_ref()
}

fn dispatch(
    index: u32,
    generation: u32,
    first: JsValue,
    second: JsValue,
) -> Result<JsValue, JsValue> {
    let returned = Id(index, generation).invoke(first, second);
    THROWN.take().map_or(Ok(returned), Err)
}

/// As a handler's return value, makes its function throw once Rust has returned.
pub(crate) fn throw(error: &JsValue) -> JsValue {
    THROWN.set(Some(error.clone()));
    JsValue::UNDEFINED
}

impl Id {
    fn bound(self, first: &JsValue) -> JsValue {
        dispatcher().bind_with(UNDEFINED, self.0, self.1, first)
    }

    pub(super) fn invoke(self, first: JsValue, second: JsValue) -> JsValue {
        // Cloned out, because the handler may add and remove callbacks.
        let handler = REGISTRY.with_borrow(|registry| match registry.slots.get(self.0 as usize) {
            Some(slot) if slot.generation == self.1 => slot.handler.clone(),
            _ => None,
        });
        handler.map_or(JsValue::UNDEFINED, |handler| handler(first, second))
    }
}

/// Its functions reach the closure until this is dropped, and return `undefined` afterwards.
pub(crate) struct Callback(pub(super) Id);

impl Callback {
    pub(crate) fn new(handler: impl Fn(JsValue, JsValue) -> JsValue + 'static) -> Self {
        Self::register(Rc::new(handler))
    }

    fn register(handler: Handler) -> Self {
        REGISTRY.with_borrow_mut(|Registry { slots, vacant }| {
            let (index, handler) = (*vacant, Some(handler));
            let Some(slot) = slots.get_mut(index as usize) else {
                slots.push(Slot { generation: 0, handler, next_vacant: 0 });
                *vacant += 1;
                return Self(Id(index, 0));
            };
            *vacant = slot.next_vacant;
            slot.handler = handler;
            Self(Id(index, slot.generation))
        })
    }

    pub(crate) fn function(&self) -> JsValue {
        dispatcher().bind(UNDEFINED, self.0.0, self.0.1)
    }

    /// A function whose first argument is fixed.
    pub(crate) fn bound(&self, first: &JsValue) -> JsValue {
        self.0.bound(first)
    }
}

impl Drop for Callback {
    fn drop(&mut self) {
        let Id(index, generation) = self.0;
        // The handler is dropped outside the borrow: it may own other callbacks.
        let _handler = REGISTRY.with_borrow_mut(|Registry { slots, vacant }| {
            let slot = slots.get_mut(index as usize)?;
            slot.next_vacant = std::mem::replace(vacant, index);
            slot.generation = generation.wrapping_add(1);
            slot.handler.take()
        });
    }
}

/// A function that calls `handler(state, argument)`. Only JavaScript holds `state`, so the garbage
/// collector can reclaim it.
pub(crate) fn bind(handler: fn(JsValue, JsValue) -> JsValue, state: &JsValue) -> JsValue {
    thread_local! {
        static PERMANENT: RefCell<Vec<(usize, Id)>> = const { RefCell::new(Vec::new()) };
    }
    let address = handler as usize;
    let id = PERMANENT.with_borrow_mut(|known| {
        if let Some((_, id)) = known.iter().find(|(other, _)| *other == address) {
            return *id;
        }
        let callback = std::mem::ManuallyDrop::new(Callback::new(handler));
        known.push((address, callback.0));
        callback.0
    });
    id.bound(state)
}
