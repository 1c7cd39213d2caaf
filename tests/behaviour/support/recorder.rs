//! Collects what hooks are given.

use std::cell::RefCell;
use std::rc::Rc;

#[derive(Clone)]
pub struct Recorder<T>(Rc<RefCell<Vec<T>>>);

impl<T: Clone> Recorder<T> {
    pub fn new() -> Self {
        Self(Rc::default())
    }

    /// A function that records its argument.
    pub fn sink(&self) -> impl Fn(T) + Clone + use<T> {
        let seen = self.0.clone();
        move |item| seen.borrow_mut().push(item)
    }

    pub fn seen(&self) -> Vec<T> {
        self.0.borrow().clone()
    }
}
