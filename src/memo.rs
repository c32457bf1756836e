//! Results that are worked out once for each key.

use rustc_hash::FxHashMap;
use std::convert::Infallible;
use std::hash::Hash;
use std::sync::{Mutex, PoisonError};

#[derive(Debug)]
pub(crate) struct Memo<K, V>(Mutex<FxHashMap<K, V>>);

impl<K, V> Default for Memo<K, V> {
    fn default() -> Self {
        Self(Mutex::default())
    }
}

impl<K: Hash + Eq, V: Clone> Memo<K, V> {
    pub fn get(&self, key: K, work_out: impl FnOnce() -> V) -> V {
        let Ok(value) = self.try_get(key, || Ok::<_, Infallible>(work_out()));
        value
    }

    /// An error is not kept.
    pub fn try_get<E>(&self, key: K, work_out: impl FnOnce() -> Result<V, E>) -> Result<V, E> {
        let known = || self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(value) = known().get(&key) {
            return Ok(value.clone());
        }
        let value = work_out()?;
        known().insert(key, value.clone());
        Ok(value)
    }
}

/// A memo that keeps the result of one key.
#[derive(Debug)]
pub(crate) struct Latest<K, V>(Mutex<Option<(K, V)>>);

impl<K, V> Default for Latest<K, V> {
    fn default() -> Self {
        Self(Mutex::default())
    }
}

impl<K: Clone + Eq, V: Clone> Latest<K, V> {
    /// An error is not kept.
    pub fn try_get<E>(&self, key: &K, work_out: impl FnOnce() -> Result<V, E>) -> Result<V, E> {
        let known = || self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((_, value)) = known().as_ref().filter(|(latest, _)| latest == key) {
            return Ok(value.clone());
        }
        let value = work_out()?;
        *known() = Some((key.clone(), value.clone()));
        Ok(value)
    }
}
