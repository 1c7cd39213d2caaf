//! Collects what hooks are given.

use std::sync::{Arc, Mutex};

#[derive(Clone)]
pub struct Recorder<T>(Arc<Mutex<Vec<T>>>);

impl<T: Clone> Recorder<T> {
    pub fn new() -> Self {
        Self(Arc::default())
    }

    /// A function that records its argument.
    pub fn sink(&self) -> impl Fn(T) + Clone + use<T> {
        let seen = self.0.clone();
        move |item| seen.lock().unwrap().push(item)
    }

    pub fn seen(&self) -> Vec<T> {
        self.0.lock().unwrap().clone()
    }

    pub fn count(&self) -> usize {
        self.0.lock().unwrap().len()
    }
}
