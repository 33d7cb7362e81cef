//! Handles that notice when their object is gone.

use std::marker::PhantomData;
use std::sync::atomic::{AtomicU64, Ordering};

use crate::Error;

/// A number that no earlier call returned. Stamps are unique across scenes, so that one scene
/// refuses the handles of another.
pub(crate) fn fresh_stamp() -> u64 {
    static NEXT: AtomicU64 = AtomicU64::new(1);
    NEXT.fetch_add(1, Ordering::Relaxed)
}

pub(crate) trait Handle: Copy {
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

        /// Conversions for the C interface. Numbers that match no object give a stale handle.
        #[doc(hidden)]
        impl $name {
            pub fn from_raw(slot: u32, stamp: u64) -> Self {
                Self { slot, stamp }
            }

            pub fn to_raw(self) -> (u32, u64) {
                (self.slot, self.stamp)
            }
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
    slots: Vec<Option<(u64, T)>>,
    free: Vec<u32>,
    handle: PhantomData<H>,
}

impl<H, T> Default for Slots<H, T> {
    fn default() -> Self {
        Self { slots: Vec::new(), free: Vec::new(), handle: PhantomData }
    }
}

impl<H: Handle, T> Slots<H, T> {
    const STALE: Error = Error::StaleHandle { what: H::WHAT };

    pub fn insert(&mut self, value: T) -> H {
        let slot = self.free.pop().unwrap_or_else(|| {
            self.slots.push(None);
            self.slots.len() as u32 - 1
        });
        let stamp = fresh_stamp();
        self.slots[slot as usize] = Some((stamp, value));
        H::new(slot, stamp)
    }

    pub fn get(&self, handle: H) -> Result<&T, Error> {
        match self.slots.get(handle.slot() as usize) {
            Some(Some((stamp, value))) if *stamp == handle.stamp() => Ok(value),
            _ => Err(Self::STALE),
        }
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
        self.slots.get(slot as usize)?.as_ref().map(|(stamp, value)| (H::new(slot, *stamp), value))
    }

    pub fn handle_at(&self, slot: u32) -> H {
        H::new(slot, self.slots[slot as usize].as_ref().expect("the slot is taken").0)
    }

    pub fn at_mut(&mut self, slot: u32) -> &mut T {
        &mut self.slots[slot as usize].as_mut().expect("the slot is taken").1
    }

    /// One more than the highest slot ever used.
    pub fn span(&self) -> usize {
        self.slots.len()
    }

    pub fn iter(&self) -> impl Iterator<Item = (H, &T)> {
        (0..).zip(&self.slots).filter_map(|(slot, entry)| entry.as_ref().map(|(at, value)| (H::new(slot, *at), value)))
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
