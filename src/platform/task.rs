//! Runs futures that outlive their caller.
//!
//! Unlike `spawn_local`, a task starts at once and resumes without a further microtask. The first
//! matters: a call must read its `data` before the caller's next line can change it.

use std::cell::{Cell, RefCell};
use std::rc::Rc;
use std::sync::Arc;
use std::task::{Context, Wake, Waker};

use wasm_bindgen::JsValue;

use super::Callback;
use super::callback::Id;
use crate::BoxFuture;

thread_local! {
    static WOKEN: RefCell<Vec<Id>> = const { RefCell::new(Vec::new()) };
    /// How many tasks are being polled, one inside the other.
    static DEPTH: Cell<u32> = const { Cell::new(0) };
}

struct Task {
    future: BoxFuture<'static, ()>,
    waker: Waker,
    /// Keeps the task in the registry until it ends.
    _registration: Callback,
}

pub(crate) fn spawn(future: BoxFuture<'static, ()>) {
    let slot: Rc<Cell<Option<Task>>> = Rc::default();
    let parked = slot.clone();
    let registration = Callback::new(move |_, _| {
        if let Some(mut task) = parked.take() {
            let context = &mut Context::from_waker(&task.waker);
            if task.future.as_mut().poll(context).is_pending() {
                parked.set(Some(task));
            }
        }
        JsValue::UNDEFINED
    });
    let id = registration.0;
    let waker = Arc::new(id).into();
    slot.set(Some(Task { future, waker, _registration: registration }));
    run(id);
}

/// Whether one more task inside the present ones could overflow the stack. That would unwind
/// through Rust without running its destructors.
#[cfg(feature = "js")]
pub(crate) fn is_nested_too_deep() -> bool {
    DEPTH.get() >= 128
}

/// Polls one task and then, unless an outer `run` will, all that were woken meanwhile. A loop and
/// not recursion, so that a long queue of calls cannot overflow the stack.
fn run(id: Id) {
    let depth = DEPTH.get();
    DEPTH.set(depth + 1);
    id.invoke(JsValue::UNDEFINED, JsValue::UNDEFINED);
    while depth == 0 && WOKEN.with_borrow(|woken| !woken.is_empty()) {
        for id in &WOKEN.take() {
            id.invoke(JsValue::UNDEFINED, JsValue::UNDEFINED);
        }
    }
    DEPTH.set(depth);
}

impl Wake for Id {
    fn wake(self: Arc<Self>) {
        if DEPTH.get() > 0 {
            WOKEN.with_borrow_mut(|woken| woken.push(*self));
        } else {
            run(*self);
        }
    }
}
