//! A growing array of texels that a back end mirrors in one texture.

use std::ops::Range;

use crate::texel::{HEAP_WIDTH, Texel};

/// The device's texture has no room.
#[derive(Debug)]
pub(crate) struct Full;

#[derive(Default)]
pub(super) struct Heap {
    max_rows: u32,
    /// Whole rows.
    pub texels: Vec<Texel>,
    pub changed_rows: Vec<Range<u32>>,
    /// In order, and never touching.
    free: Vec<Range<u32>>,
    end: u32,
}

impl Heap {
    pub fn new(max_rows: u32) -> Self {
        Self { max_rows, ..Self::default() }
    }

    /// The most texels that it can hold.
    pub fn capacity(&self) -> usize {
        self.max_rows as usize * HEAP_WIDTH as usize
    }

    /// Returns an even address, never 0, so that 0 can end a list and vertex numbers can pair up.
    pub fn allocate(&mut self, texels: usize) -> Result<Range<u32>, Full> {
        let length = u32::try_from(texels.next_multiple_of(2)).map_err(|_| Full)?;
        if length == 0 {
            return Ok(0..0);
        }
        let start = if let Some(index) = self.free.iter().position(|gap| gap.end - gap.start >= length) {
            let start = self.free[index].start;
            self.free[index].start += length;
            self.free.retain(|gap| !gap.is_empty());
            start
        } else {
            let start = self.end.max(2);
            self.end = start.checked_add(length).filter(|end| *end as usize <= self.capacity()).ok_or(Full)?;
            self.texels.resize(self.texels.len().max(self.end.next_multiple_of(HEAP_WIDTH) as usize), [0; 4]);
            start
        };
        Ok(start..start + length)
    }

    /// Replaces a block with one of this size, unless it has that already. What it held is then lost.
    pub fn resize(&mut self, block: &mut Range<u32>, texels: usize) -> Result<(), Full> {
        if block.len() != texels.next_multiple_of(2) {
            self.release(std::mem::take(block));
            *block = self.allocate(texels)?;
        }
        Ok(())
    }

    pub fn release(&mut self, mut range: Range<u32>) {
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
            self.end = range.start;
        } else {
            self.free.insert(index, range);
        }
    }

    pub fn edit(&mut self, range: Range<u32>) -> &mut [Texel] {
        let rows = range.start / HEAP_WIDTH..range.end.div_ceil(HEAP_WIDTH);
        match self.changed_rows.last_mut() {
            Some(last) if (last.start..=last.end).contains(&rows.start) => last.end = last.end.max(rows.end),
            _ => self.changed_rows.push(rows),
        }
        &mut self.texels[range.start as usize..range.end as usize]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn blocks_never_overlap_and_released_room_is_reused() {
        let (mut rng, mut heap, mut live) = (fastrand::Rng::with_seed(3), Heap::new(2), Vec::<Range<u32>>::new());
        for _ in 0..5000 {
            if live.len() == 20 {
                heap.release(live.swap_remove(rng.usize(..20)));
            }
            let block = heap.allocate(rng.usize(1..100)).unwrap();
            assert!(block.start > 0 && block.start.is_multiple_of(2));
            assert!(live.iter().all(|other| other.end <= block.start || block.end <= other.start));
            live.push(block);
        }
        assert!(heap.allocate(4096).is_err());
        live.into_iter().for_each(|block| heap.release(block));
        assert_eq!(heap.allocate(4094).unwrap(), 2..4096);
    }
}
