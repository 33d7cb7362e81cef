//! Hands out room in one array, such as the geometry's texels or a buffer's words.

use std::ops::Range;

/// The geometry has no room.
#[derive(Debug)]
pub(crate) struct Full;

#[derive(Default)]
pub(super) struct Heap {
    /// The most texels that it can hold.
    pub capacity: u32,
    /// In order, and never touching.
    free: Vec<Range<u32>>,
    end: u32,
    /// The greatest end since `take_peak`.
    peak: u32,
}

impl Heap {
    pub fn new(capacity: u32) -> Self {
        Self { capacity, ..Self::default() }
    }

    /// Never returns address 0, so that 0 can stand for no record.
    pub fn allocate(&mut self, texels: usize) -> Result<Range<u32>, Full> {
        let length = u32::try_from(texels).map_err(|_| Full)?;
        if length == 0 {
            return Ok(0..0);
        }
        let start = if let Some(index) = self.free.iter().position(|gap| gap.end - gap.start >= length) {
            let start = self.free[index].start;
            self.free[index].start += length;
            self.free.retain(|gap| !gap.is_empty());
            start
        } else {
            let start = self.end.max(1);
            self.end = start.checked_add(length).filter(|end| *end <= self.capacity).ok_or(Full)?;
            self.peak = self.peak.max(self.end);
            start
        };
        Ok(start..start + length)
    }

    /// Replaces a block with one of this size, unless it has that already. Returns whether it did.
    pub fn resize(&mut self, block: &mut Range<u32>, texels: usize) -> Result<bool, Full> {
        let differs = block.len() != texels;
        if differs {
            self.release(block);
            *block = self.allocate(texels)?;
        }
        Ok(differs)
    }

    /// Leaves `block` empty.
    pub fn release(&mut self, block: &mut Range<u32>) {
        let mut range = std::mem::take(block);
        if range.is_empty() {
            return;
        }
        let mut index = self.free.partition_point(|gap| gap.start < range.start);
        if self.free.get(index).is_some_and(|next| next.start == range.end) {
            range.end = self.free.remove(index).end;
        }
        if index > 0 && self.free[index - 1].end == range.start {
            index -= 1;
            range.start = self.free.remove(index).start;
        }
        if range.end == self.end {
            self.end = if range.start > 1 { range.start } else { 0 };
        } else {
            self.free.insert(index, range);
        }
    }

    pub fn is_empty(&self) -> bool {
        self.end == 0
    }

    /// The length that has held every block since the last call.
    pub fn take_peak(&mut self) -> u32 {
        std::mem::take(&mut self.peak).max(self.end)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn blocks_never_overlap_and_released_room_is_reused() {
        let (mut rng, mut heap, mut live) = (fastrand::Rng::with_seed(3), Heap::new(4096), Vec::<Range<u32>>::new());
        for _ in 0..5000 {
            if live.len() == 20 {
                heap.release(&mut live.swap_remove(rng.usize(..20)));
            }
            let block = heap.allocate(rng.usize(1..100)).unwrap();
            assert!(block.start > 0);
            assert!(live.iter().all(|other| other.end <= block.start || block.end <= other.start));
            live.push(block);
        }
        assert!(heap.allocate(4096).is_err());
        live.iter_mut().for_each(|block| heap.release(block));
        assert_eq!(heap.allocate(4095).unwrap(), 1..4096);
    }
}
