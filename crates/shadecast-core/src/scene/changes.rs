//! Where casters have changed, for those who keep shadows from one frame to the next.

use crate::math::Aabb;

/// Past this many boxes the older half is dropped, and a reader who had not seen those starts over.
const MOST_BOXES: usize = 1 << 14;

/// Boxes round all that has come, gone, moved or deformed, oldest first.
#[derive(Default)]
pub(crate) struct Changes {
    boxes: Vec<Aabb>,
    /// The number of boxes that have been dropped.
    dropped: u64,
    /// The caster of the last box, until that has been read. A pose is several changes in a row, and needs one box.
    open: Option<u32>,
}

impl Changes {
    pub(super) fn add(&mut self, slot: u32, bounds: Aabb) {
        if bounds.is_empty() {
            return;
        }
        match self.boxes.last_mut() {
            Some(last) if self.open == Some(slot) => *last = last.union(bounds),
            _ => self.boxes.push(bounds),
        }
        self.open = Some(slot);
        if self.boxes.len() > MOST_BOXES {
            self.boxes.drain(..MOST_BOXES / 2);
            self.dropped += MOST_BOXES as u64 / 2;
        }
    }

    /// The boxes that came after `seen` was last given, or `None` if they are lost.
    pub fn read(&mut self, seen: &mut u64) -> Option<&[Aabb]> {
        self.open = None;
        let first = std::mem::replace(seen, self.dropped + self.boxes.len() as u64).checked_sub(self.dropped)?;
        self.boxes.get(usize::try_from(first).ok()?..)
    }
}
