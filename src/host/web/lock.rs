//! Web Locks, by which the tabs of an app take turns.

use std::cell::{Cell, RefCell};
use std::pin::pin;
use std::rc::{Rc, Weak};
use std::time::Duration;

use futures_channel::oneshot;
use futures_util::FutureExt;
use futures_util::future::{Either, select};
use js_sys::{Function, Promise};
use wasm_bindgen::prelude::*;

use super::clock::{now, sleep};
use super::environment::{GLOBAL, Global, Navigator};
use super::promise::settle;
use super::value::defined;
use crate::pipeline::Background;
use crate::{BoxFuture, ErrorKind};

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(catch, method, getter)]
    fn locks(this: &Navigator) -> Result<LockManager, JsValue>;

    type LockManager;
    #[wasm_bindgen(catch, method)]
    fn request(this: &LockManager, name: &str, holder: &JsValue) -> Result<JsValue, JsValue>;
}

thread_local! {
    /// Oldest first.
    static CLAIMS: RefCell<Vec<Weak<Claim>>> = const { RefCell::new(Vec::new()) };
}

/// This tab's hold on a lock, or its place in the queue, until it is dropped.
pub(crate) struct Claim {
    name: String,
    made: Duration,
    granted: Background,
    release: Option<Function>,
}

impl Claim {
    /// `None` where there are no Web Locks.
    fn request(name: &str) -> Option<Rc<Self>> {
        let locks = defined(defined(GLOBAL.with(Global::navigator))?.locks())?;
        let release = Cell::new(None);
        let released = Promise::new(&mut |resolve, _| release.set(Some(resolve)));
        let (grant, granted) = oneshot::channel();
        let holder = Closure::once_into_js(move || {
            _ = grant.send(());
            released
        });
        let refused = settle(locks.request(name, &holder), ErrorKind::Usage);
        let granted: BoxFuture<_> = Box::pin(select(granted, refused).map(|first| match first {
            Either::Left(_) => Ok(()),
            Either::Right((refusal, _)) => refusal.map(drop),
        }));
        let (name, made, granted) = (name.into(), now(), granted.shared());
        let claim = Rc::new(Self { name, made, granted, release: release.take() });
        CLAIMS.with_borrow_mut(|claims| claims.push(Rc::downgrade(&claim)));
        Some(claim)
    }

    fn oldest(name: &str) -> Option<Rc<Self>> {
        CLAIMS.with_borrow(|claims| {
            claims.iter().filter_map(Weak::upgrade).find(|claim| claim.name == name)
        })
    }
}

impl Drop for Claim {
    fn drop(&mut self) {
        CLAIMS.with_borrow_mut(|claims| claims.retain(|claim| claim.strong_count() > 0));
        if let Some(release) = &self.release {
            _ = release.call0(&JsValue::UNDEFINED);
        }
    }
}

/// Waits for the Web Lock `name`; `None` where there are none. A claim of this tab's own that is older
/// than `patience` is shared, since its holder may be stuck, or waiting for this caller.
pub(crate) async fn lock(name: &str, patience: Option<Duration>) -> Option<Rc<Claim>> {
    let mut claim = Claim::request(name)?;
    while let Some(patience) = patience
        && let Some(oldest) = Claim::oldest(name).filter(|oldest| !Rc::ptr_eq(oldest, &claim))
    {
        let wait = patience.saturating_sub(now().saturating_sub(oldest.made));
        // A strong reference would keep it from being released.
        let oldest = Rc::downgrade(&{ oldest });
        match select(claim.granted.clone(), pin!(sleep(wait))).await {
            Either::Left(_) => break,
            Either::Right(_) => claim = oldest.upgrade().unwrap_or(claim),
        }
    }
    claim.granted.clone().await.ok()?;
    Some(claim)
}
