//! State that concurrent calls share, such as a queue. The calls own it; JavaScript keeps only a
//! note of where it is, so it is gone when the last of them ends.

use std::any::Any;
use std::cell::RefCell;
use std::rc::{Rc, Weak};

use wasm_bindgen::JsValue;

use crate::platform::{Value, list, object};

struct Table {
    /// Each with a serial number, to tell its tenants apart.
    slots: Vec<(f64, Weak<dyn Any>)>,
    cursor: usize,
    serial: f64,
}

thread_local! {
    static TABLE: RefCell<Table> = const { RefCell::new(Table { slots: Vec::new(), cursor: 0, serial: 0.0 }) };
}

/// The state noted under `key` in `notes`, made anew if no call holds it.
pub(super) fn shared<T: Default + 'static>(notes: &JsValue, key: &'static str) -> Rc<T> {
    find(notes, key).and_then(|state| state.downcast().ok()).unwrap_or_else(|| {
        let state = Rc::<T>::default();
        note(notes, key, Rc::<T>::downgrade(&state));
        state
    })
}

pub(super) fn is_in_use(notes: &JsValue, key: &'static str) -> bool {
    notes.has(key) && find(notes, key).is_some()
}

fn find(notes: &JsValue, key: &'static str) -> Option<Rc<dyn Any>> {
    let note = notes.get(key);
    let (index, serial) = (note.number_at("0") as usize, note.number_at("1"));
    TABLE.with_borrow(|table| table.slots.get(index).filter(|slot| slot.0 == serial)?.1.upgrade())
}

fn note(notes: &JsValue, key: &'static str, state: Weak<dyn Any>) {
    let (index, serial) = TABLE.with_borrow_mut(|Table { slots, cursor, serial }| {
        *serial += 1.0;
        // A few looks for a dead slot keep the table within a small multiple of the live ones.
        for _ in 0..4 {
            *cursor = if *cursor + 1 < slots.len() { *cursor + 1 } else { 0 };
            if let Some(slot) = slots.get_mut(*cursor).filter(|slot| slot.1.strong_count() == 0) {
                *slot = (*serial, state);
                return (*cursor, *serial);
            }
        }
        slots.push((*serial, state));
        (slots.len() - 1, *serial)
    });
    notes.set(key, list![index as f64, serial]);
}

/// The notes of one client.
pub(super) fn client_notes(client: &JsValue) -> JsValue {
    client.get("_notes")
}

/// The notes for a hook, which a client has in common with the children that inherit the hook.
/// One that `dynamicOptions` made may be new for each call, so it goes by the client.
pub(super) fn hook_notes(client: &JsValue, function: &JsValue, dynamic: &JsValue) -> JsValue {
    let own = client_notes(client);
    if function == dynamic {
        return own;
    }
    let family = own.get("family");
    let mut notes = family.call("get", list![function]);
    if notes.is_undefined() {
        notes = object! {};
        family.call("set", list![function, &notes]);
    }
    notes
}
