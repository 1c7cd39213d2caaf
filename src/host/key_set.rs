//! A set of names, such as the keys of a query. On wasm it is JavaScript's `Set`, since the standard
//! library's would add more than 1 KB to the core entry.

pub(crate) use flavour::KeySet;

#[cfg(target_arch = "wasm32")]
mod flavour {
    use js_sys::Set;

    /// Most stay empty, and then ask nothing of JavaScript.
    #[derive(Default)]
    pub(crate) struct KeySet(Option<Set>);

    impl KeySet {
        pub(crate) fn insert(&mut self, key: &str) {
            self.0.get_or_insert_default().add(&key.into());
        }

        pub(crate) fn remove(&mut self, key: &str) {
            self.0.iter().for_each(|keys| _ = keys.delete(&key.into()));
        }

        pub(crate) fn contains(&self, key: &str) -> bool {
            self.0.as_ref().is_some_and(|keys| keys.has(&key.into()))
        }
    }
}

#[cfg(not(target_arch = "wasm32"))]
mod flavour {
    use std::collections::HashSet;

    #[derive(Default)]
    pub(crate) struct KeySet(HashSet<String>);

    impl KeySet {
        pub(crate) fn insert(&mut self, key: &str) {
            self.0.insert(key.into());
        }

        pub(crate) fn remove(&mut self, key: &str) {
            self.0.remove(key);
        }

        pub(crate) fn contains(&self, key: &str) -> bool {
            self.0.contains(key)
        }
    }
}

impl<K: AsRef<str>> Extend<K> for KeySet {
    fn extend<I: IntoIterator<Item = K>>(&mut self, keys: I) {
        keys.into_iter().for_each(|key| self.insert(key.as_ref()));
    }
}

impl<K: AsRef<str>> FromIterator<K> for KeySet {
    fn from_iter<I: IntoIterator<Item = K>>(keys: I) -> Self {
        let mut set = Self::default();
        set.extend(keys);
        set
    }
}
