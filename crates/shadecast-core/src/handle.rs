//! Handles that notice when their object is gone.

use std::sync::atomic::{AtomicU64, Ordering};

use crate::Error;

/// A number that no earlier call returned. Stamps are unique across scenes, so that one scene
/// refuses the handles of another.
pub(crate) fn fresh_stamp() -> u64 {
    static NEXT: AtomicU64 = AtomicU64::new(1);
    NEXT.fetch_add(1, Ordering::Relaxed)
}

/// A slot and a stamp. The C interface converts handles by it: numbers that match no object give a stale one.
#[doc(hidden)]
pub trait Handle: Copy + PartialEq {
    const WHAT: &'static str;
    fn new(slot: u32, stamp: u64) -> Self;
    fn slot(self) -> u32;
    fn stamp(self) -> u64;
}

macro_rules! handles {
    ($($name:ident: $what:literal),*) => {$(
        #[doc = concat!("Names a ", $what, " until it is removed.")]
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        pub struct $name {
            slot: u32,
            stamp: u64,
        }

        impl Handle for $name {
            const WHAT: &'static str = $what;
            fn new(slot: u32, stamp: u64) -> Self {
                Self { slot, stamp }
            }
            fn slot(self) -> u32 {
                self.slot
            }
            fn stamp(self) -> u64 {
                self.stamp
            }
        }
    )*};
}

handles!(MeshId: "mesh", MaskId: "mask", CasterId: "caster", LightId: "light");

impl LightId {
    /// The number that shaders know this light by. Lights count up from 0 as they are added, and a
    /// new light takes over the number of a removed one.
    pub fn index(self) -> u32 {
        self.slot
    }
}

/// Objects in reusable slots. Shaders and BVHs refer to them by slot, so slots stay dense.
pub(crate) struct Slots<H, T> {
    slots: Vec<Option<(H, T)>>,
    free: Vec<u32>,
}

impl<H, T> Default for Slots<H, T> {
    fn default() -> Self {
        Self { slots: Vec::new(), free: Vec::new() }
    }
}

impl<H: Handle, T> Slots<H, T> {
    const STALE: Error = Error::StaleHandle { what: H::WHAT };

    pub fn insert(&mut self, value: T) -> H {
        let slot = self.free.pop().unwrap_or_else(|| {
            self.slots.push(None);
            self.slots.len() as u32 - 1
        });
        self.slots[slot as usize].insert((H::new(slot, fresh_stamp()), value)).0
    }

    pub fn get(&self, handle: H) -> Result<&T, Error> {
        self.find(handle.slot()).filter(|(own, _)| *own == handle).map(|(_, value)| value).ok_or(Self::STALE)
    }

    pub fn get_mut(&mut self, handle: H) -> Result<&mut T, Error> {
        self.get(handle)?;
        Ok(self.at_mut(handle.slot()))
    }

    pub fn remove(&mut self, handle: H) -> Result<T, Error> {
        self.get(handle)?;
        self.free.push(handle.slot());
        self.slots[handle.slot() as usize].take().map(|(_, value)| value).ok_or(Self::STALE)
    }

    /// The object in a slot, which must be taken.
    pub fn at(&self, slot: u32) -> &T {
        &self.slots[slot as usize].as_ref().expect("the slot is taken").1
    }

    pub fn find(&self, slot: u32) -> Option<(H, &T)> {
        self.slots.get(slot as usize)?.as_ref().map(|(handle, value)| (*handle, value))
    }

    pub fn handle_at(&self, slot: u32) -> H {
        self.find(slot).expect("the slot is taken").0
    }

    pub fn at_mut(&mut self, slot: u32) -> &mut T {
        &mut self.slots[slot as usize].as_mut().expect("the slot is taken").1
    }

    /// One more than the highest slot ever used.
    pub fn span(&self) -> usize {
        self.slots.len()
    }

    pub fn iter(&self) -> impl Iterator<Item = (H, &T)> {
        self.slots.iter().flatten().map(|(handle, value)| (*handle, value))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_reused_slot_refuses_the_old_handle_and_other_stores_handles() {
        let (mut ours, mut theirs) = (Slots::<LightId, _>::default(), Slots::<LightId, _>::default());
        let (old, foreign) = (ours.insert('a'), theirs.insert('x'));
        assert_eq!(ours.remove(old), Ok('a'));
        let new = ours.insert('b');
        assert_eq!((new.index(), ours.get(new)), (0, Ok(&'b')));
        for stale in [old, foreign] {
            assert_eq!(ours.get(stale), Err(Error::StaleHandle { what: "light" }));
        }
    }
}
