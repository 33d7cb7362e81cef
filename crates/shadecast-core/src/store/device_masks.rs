//! The masks that a back end's passes sample, as it has uploaded them.

use std::collections::HashMap;
use std::collections::hash_map::Entry;

use crate::handle::MaskId;
use crate::mask::MaskData;
use crate::scene::Scene;

/// `T` is the back end's form of one mask.
pub struct DeviceMasks<T> {
    /// Each mask, with the bytes that it takes.
    pub by_id: HashMap<MaskId, (T, u64)>,
    revision: u64,
    bytes: u64,
}

impl<T> Default for DeviceMasks<T> {
    fn default() -> Self {
        Self { by_id: HashMap::new(), revision: 0, bytes: 0 }
    }
}

impl<T> DeviceMasks<T> {
    /// Catches up with the scene, and returns the bytes of all masks. After an error, what was uploaded stays.
    pub fn update<E>(&mut self, scene: &Scene, upload: impl Fn(&MaskData) -> Result<(T, u64), E>) -> Result<u64, E> {
        if self.revision != scene.masks_revision {
            // What was removed makes room first.
            self.by_id.retain(|id, _| scene.masks.get(*id).is_ok());
            for (id, mask) in scene.masks.iter() {
                if let Entry::Vacant(place) = self.by_id.entry(id) {
                    place.insert(upload(mask)?);
                }
            }
            (self.bytes, self.revision) = (self.by_id.values().map(|(_, bytes)| bytes).sum(), scene.masks_revision);
        }
        Ok(self.bytes)
    }
}
