//! Static and dynamic casters, and values that are kept for each.

use std::ops::{Index, IndexMut};

/// Whether a caster has changed lately.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Mobility {
    Static,
    Dynamic,
}

impl Mobility {
    /// In the order in which they are drawn.
    pub const BOTH: [Self; 2] = [Self::Static, Self::Dynamic];
}

/// One value for the static casters and one for the dynamic ones, indexed by [`Mobility`].
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct ByMobility<T>([T; 2]);

impl<T> ByMobility<T> {
    pub fn from_fn(value: impl FnMut(Mobility) -> T) -> Self {
        Self(Mobility::BOTH.map(value))
    }

    pub fn iter(&self) -> impl Iterator<Item = &T> {
        self.0.iter()
    }
}

impl<T> Index<Mobility> for ByMobility<T> {
    type Output = T;

    fn index(&self, mobility: Mobility) -> &T {
        &self.0[mobility as usize]
    }
}

impl<T> IndexMut<Mobility> for ByMobility<T> {
    fn index_mut(&mut self, mobility: Mobility) -> &mut T {
        &mut self.0[mobility as usize]
    }
}
