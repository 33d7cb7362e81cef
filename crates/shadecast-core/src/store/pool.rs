//! Hands out room in buffers that many meshes share, so that one dispatch reaches them all.
//!
//! A pool is a list of *pages*, each a buffer that one binding can hold. A page never grows, since that would copy what
//! shaders have written, which wgpu's OpenGL does behind the wrong barrier. Each new page doubles the pool instead.

use std::collections::BTreeMap;
use std::ops::Range;

use super::heap::Heap;
use super::steps::{BufferId, Step};

/// The sizes of a page in words: 256 KiB to 64 MiB. Larger pages take fewer dispatches, and hold more unused memory.
const LEAST_PAGE_WORDS: u32 = 1 << 16;
const MOST_PAGE_WORDS: u32 = 1 << 24;

/// Some words of one page. The default is empty.
#[derive(Clone, Default)]
pub(super) struct Block {
    pub page: u32,
    pub words: Range<u32>,
}

struct Page {
    heap: Heap,
    /// Whether the device has the page. Until then its size is open.
    is_made: bool,
}

#[derive(Default)]
pub(super) struct Pool {
    /// The most words that one binding holds.
    limit: u32,
    pages: BTreeMap<u32, Page>,
}

impl Pool {
    pub fn new(max_storage_bytes: u64) -> Self {
        Self { limit: (max_storage_bytes / 4) as u32, ..Self::default() }
    }

    /// Replaces a block with one of this size, unless it has that already. Returns whether it did.
    pub fn resize(&mut self, block: &mut Block, words: u32) -> bool {
        let differs = block.words.len() != words as usize;
        if differs {
            self.pages.entry(block.page).and_modify(|page| page.heap.release(&mut block.words));
            *block = if words > 0 { self.allocate(words) } else { Block::default() };
        }
        differs
    }

    fn allocate(&mut self, words: u32) -> Block {
        let take =
            |(page, it): (&u32, &mut Page)| Some(Block { page: *page, words: it.heap.allocate(words as usize).ok()? });
        self.pages.iter_mut().find_map(take).unwrap_or_else(|| {
            // A heap leaves out its first word.
            let heap = Heap::new(MOST_PAGE_WORDS.min(self.limit).max(words + 1));
            let number = self.pages.last_key_value().map_or(0, |(last, _)| last + 1);
            self.pages.insert(number, Page { heap, is_made: false });
            self.allocate(words)
        })
    }

    /// The steps that make the new pages, which go before all that use the pool.
    pub fn make_pages(&mut self, buffer: fn(u32) -> BufferId) -> Vec<Step> {
        let held = self.pages.values().filter(|page| page.is_made).map(|page| page.heap.capacity);
        let least = held.fold(0, u32::saturating_add).max(LEAST_PAGE_WORDS);
        let make = |(number, page): (&u32, &mut Page)| {
            page.heap.capacity = page.heap.capacity.min(page.heap.take_peak().max(least));
            page.is_made = true;
            Step::Create { buffer: buffer(*number), size: 4 * u64::from(page.heap.capacity) }
        };
        self.pages.iter_mut().filter(|(_, page)| !page.is_made).map(make).collect()
    }

    /// The steps that free the empty pages, which go after all that use the pool.
    pub fn free_pages(&mut self, buffer: fn(u32) -> BufferId) -> impl Iterator<Item = Step> {
        self.pages.extract_if(.., |_, page| page.heap.is_empty()).map(move |(number, _)| Step::Free(buffer(number)))
    }
}
