//! Lays out the visibility buffer, an array of words whose size follows the edges and penumbrae on the screen.
//!
//! | Part | What it holds |
//! |---|---|
//! | Report | The run's counts and the summary of the depth buffer, which go back to the planner |
//! | Depths | A word for each pixel of each depth layer. Only multisampling and history need them |
//! | Entries | Two words for each *group* of 16 slots and each tile: a bit for each light that has a page and one for each that is dark, and the number of the first page |
//! | List | The entries that have pages of hard lights |
//! | Pool | From its start, *pages*: a word for each *block* of 2×2 pixels of one tile under one light, and one that names the two. From its end, four words for each block that has colour or a penumbra's history |
//!
//! History needs two *sides*, each with entries and a pool. A run reads the last one's from one pool, and gathers in the other.
//! If any light is soft, it then writes what hosts read over that history.

use glam::UVec2;

use crate::config::Config;
use crate::fit::DepthGrid;
use crate::shared::{COUNTERS, ENTRY_WORDS, GROUP_SLOTS, MOST_SLOTS, PAGE_WORDS, TILE};

/// The words of the report, which starts the buffer.
pub const REPORT_WORDS: u32 = COUNTERS + 4 * DepthGrid::MAX_SIDE.pow(2);
const WORD: u64 = size_of::<u32>() as u64;
/// Direct3D 11's longest view of a buffer.
const MOST_WORDS: u64 = 1 << 27;
/// A link has 24 bits, which count blocks of four words.
const MOST_POOL_WORDS: u64 = 1 << 26;
/// A page names its tile in 20 bits.
const MOST_TILES: u32 = 1 << 20;
/// The words of a page whose blocks are all linked.
const WHOLE_PAGE_WORDS: u32 = PAGE_WORDS + TILE * TILE;
/// Maps keep one part in this many of the budget. Rays make up for smaller ones, at a cost in time.
const MAPS_KEEP_ONE_IN: u64 = 8;
/// Entries take at most one part in this many of the room, which limits the slots.
const ENTRIES_ONE_IN: u64 = 2;
/// A pool of up to 32 MiB is never cut for being little used. Reports come frames late, and a cut can raise the need at once.
const AMPLE_WORDS: f64 = (8 << 20) as f64;

/// A pool's size, in multiples of the need: within half of the budget, and past that.
struct Headroom {
    cheap: f64,
    dear: f64,
}

/// A pool is kept while it has the first, and is made with the second. Each new one loses the history.
const ENOUGH: Headroom = Headroom { cheap: 1.5, dear: 1.1 };
const FRESH: Headroom = Headroom { cheap: 3.0, dear: 1.4 };

/// What the pool must hold.
#[derive(Clone, Copy, Debug)]
pub(super) struct Need {
    pub slots: u32,
    /// Whether any block may be linked.
    pub links: bool,
    /// The words that are likely to be used, or infinity before any report.
    pub words: f64,
}

/// The sizes of the parts. Addresses count words.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Layout {
    pub size: UVec2,
    pub is_multisampled: bool,
    pub layers: u32,
    pub sides: u32,
    groups: u32,
    pub pool_words: u32,
}

impl Layout {
    /// The least layout for a picture, or `None` if the device cannot hold it. The history is left out if the room cannot
    /// hold that, and then the second depth layer if the device cannot.
    pub fn least(size: UVec2, is_multisampled: bool, has_history: bool, room: Room) -> Option<Self> {
        let layers = 1 + u32::from(is_multisampled);
        let shapes = [(layers, 1 + u32::from(has_history)), (layers, 1), (1, 1)];
        let least = |(layers, sides)| {
            let empty = Self { size, is_multisampled, layers, sides, groups: 1, pool_words: 0 };
            let tiles = u64::from(layers) * empty.tile_grid().as_u64vec2().element_product();
            (tiles <= MOST_TILES.into())
                .then(|| Self { pool_words: (empty.tiles() * PAGE_WORDS).next_multiple_of(4), ..empty })
        };
        shapes.into_iter().filter_map(least).find(|it| it.words() <= if it.sides > 1 { room.most } else { room.device })
    }

    /// The most slots that this least layout can grow to.
    pub fn most_slots(self, room: Room) -> u32 {
        let for_a_group = u64::from(self.tiles() * (ENTRY_WORDS * self.sides + 1));
        let more = room.most.saturating_sub(self.words()) / ENTRIES_ONE_IN / for_a_group;
        ((1 + more) * u64::from(GROUP_SLOTS)).min(MOST_SLOTS.into()) as u32
    }

    /// The need that the largest pool serves, if this least layout grows to so many slots.
    pub fn most_need(self, slots: u32, room: Room) -> f64 {
        self.with_slots(slots).pool_within(room.most) / ENOUGH.dear
    }

    /// This least layout, grown for a need. `last` is kept while it serves.
    pub fn grown(self, need: Need, room: Room, last: Self) -> Self {
        let layout = self.with_slots(need.slots);
        let pool = |slots: u32, Headroom { cheap, dear }| {
            let dense = self.dense_words(Need { slots, ..need });
            let cheap = (cheap * need.words).max(AMPLE_WORDS).min(layout.pool_within(room.half));
            let dear = if need.words.is_finite() { dear * need.words } else { 0.0 };
            (cheap.max(dear).min(layout.pool_within(room.most)).min(dense) as u32).next_multiple_of(4)
        };
        // Lights come and go as the camera turns, so a new pool has room for more.
        let fresh = Self { pool_words: pool(need.slots.next_power_of_two(), FRESH), ..layout };
        let serves = Self { groups: self.groups, pool_words: self.pool_words, ..last } == self
            && last.groups >= layout.groups
            && last.pool_words >= pool(need.slots, ENOUGH)
            && last.words() <= room.most.min(3 * fresh.words());
        if serves { last } else { fresh }
    }

    /// Whether this least layout can grow for a need within half of the budget, with all its headroom.
    pub fn is_cheap(self, need: Need, room: Room, last: Self) -> bool {
        let (layout, headroom) = (self.with_slots(need.slots), if last.sides == self.sides { ENOUGH } else { FRESH });
        let pool = (headroom.cheap * need.words).max(AMPLE_WORDS).min(self.dense_words(need));
        layout.words() <= room.half && pool <= layout.pool_within(room.half)
    }

    /// The words of a pool that cannot overflow.
    fn dense_words(self, need: Need) -> f64 {
        f64::from(self.tiles()) * f64::from(need.slots * if need.links { WHOLE_PAGE_WORDS } else { PAGE_WORDS })
    }

    fn with_slots(self, slots: u32) -> Self {
        Self { groups: slots.div_ceil(GROUP_SLOTS).max(1), ..self }
    }

    /// The largest pool with which all fits in `words`, but no less than this layout's.
    fn pool_within(self, words: u64) -> f64 {
        let more = words.saturating_sub(self.words()) / u64::from(self.sides) / 4 * 4;
        (u64::from(self.pool_words) + more).min(MOST_POOL_WORDS) as f64
    }

    /// The slots that it has entries for.
    pub fn slots(self) -> u32 {
        self.groups * GROUP_SLOTS
    }

    /// The columns and rows of tiles in one depth layer.
    pub fn tile_grid(self) -> UVec2 {
        (self.size + TILE - 1) / TILE
    }

    /// The tiles of all depth layers.
    pub fn tiles(self) -> u32 {
        self.tile_grid().element_product() * self.layers
    }

    /// One sample's depths are read from the host's buffer, so the last run's need only one copy, which both sides share.
    pub fn depths(self, side: u32) -> u64 {
        let copy = if self.is_multisampled { side } else { side / 2 };
        u64::from(REPORT_WORDS) + u64::from(copy * self.layers) * self.size.as_u64vec2().element_product()
    }

    pub fn entries(self, side: u32) -> u64 {
        self.depths(self.sides) + u64::from(side * ENTRY_WORDS * self.groups) * u64::from(self.tiles())
    }

    pub fn list(self) -> u64 {
        self.entries(self.sides)
    }

    pub fn pool(self, side: u32) -> u64 {
        self.list() + u64::from(self.groups) * u64::from(self.tiles()) + u64::from(side) * u64::from(self.pool_words)
    }

    fn words(self) -> u64 {
        self.pool(self.sides)
    }

    /// The rows of [`geometry_width`](crate::backend::Lookup::geometry_width) words that hold it.
    pub fn rows(self, config: &Config) -> u32 {
        self.words().div_ceil(config.lookup.geometry_width.into()) as u32
    }

    pub fn bytes(self, config: &Config) -> u64 {
        u64::from(self.rows(config)) * u64::from(config.lookup.geometry_width) * WORD
    }
}

/// The words that a camera's visibility buffer may take.
#[derive(Clone, Copy, Debug)]
pub(super) struct Room {
    /// For headroom, and for a need that has been reported.
    half: u64,
    most: u64,
    /// For its least layout, which may exceed the budget.
    device: u64,
}

impl Room {
    /// `budget` is the camera's, in bytes.
    pub fn new(config: &Config, budget: u64) -> Self {
        let row = u64::from(config.lookup.geometry_width);
        let device = (row * u64::from(config.device.max_texture_size)).min(MOST_WORDS);
        let [half, most] =
            [budget / 2, budget - least_for_maps(budget)].map(|bytes| (bytes / WORD / row * row).min(device));
        Self { half, most, device }
    }
}

/// The bytes of a camera's budget that its maps keep, whatever its screen pass needs.
pub(in crate::plan) fn least_for_maps(budget: u64) -> u64 {
    budget / MAPS_KEEP_ONE_IN
}
