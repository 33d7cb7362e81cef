//! The objects that hosts create and destroy.
//!
//! A host's pointer to one is a number that is looked up here, and never followed. No number is used twice, so a
//! pointer to a destroyed object is refused, where an address could by then be another's.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, PoisonError, RwLock};

use windows::Win32::Foundation::{E_HANDLE, E_OUTOFMEMORY};

use crate::result::{Failure, Result};

/// One counter serves all kinds of object, so that one kind refuses the pointers of another.
static NEXT_NUMBER: AtomicUsize = AtomicUsize::new(1);

pub(crate) struct Objects<T> {
    /// The name that error messages give to an argument of this kind.
    name: &'static str,
    live: RwLock<BTreeMap<usize, Arc<T>>>,
}

impl<T> Objects<T> {
    pub const fn new(name: &'static str) -> Self {
        Self { name, live: RwLock::new(BTreeMap::new()) }
    }

    pub fn insert(&self, object: T) -> Result<*mut T> {
        let number = NEXT_NUMBER.fetch_update(Ordering::Relaxed, Ordering::Relaxed, |next| next.checked_add(1));
        let number = number.map_err(|_| Failure::new(E_OUTOFMEMORY, "too many objects have been created"))?;
        self.live.write().unwrap_or_else(PoisonError::into_inner).insert(number, Arc::new(object));
        Ok(std::ptr::without_provenance_mut(number))
    }

    pub fn get(&self, pointer: *const T) -> Result<Arc<T>> {
        let found = self.live.read().unwrap_or_else(PoisonError::into_inner).get(&pointer.addr()).cloned();
        found.ok_or_else(|| self.missing(pointer))
    }

    pub fn remove(&self, pointer: *const T) -> Result {
        // The object is dropped after the lock is released, so that no other thread waits for its destructor.
        let found = self.live.write().unwrap_or_else(PoisonError::into_inner).remove(&pointer.addr());
        found.map(drop).ok_or_else(|| self.missing(pointer))
    }

    fn missing(&self, pointer: *const T) -> Failure {
        if pointer.is_null() {
            return Failure::null(self.name);
        }
        Failure::new(E_HANDLE, format!("`{}` was destroyed, or never created", self.name))
    }
}
