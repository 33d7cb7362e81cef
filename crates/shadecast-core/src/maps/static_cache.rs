//! The static shadow cache.
//!
//! A view with dynamic casters gets a tile in a second texture, for a copy of its static ones. A change then costs one
//! copy and the dynamic casters. The cache lives on what the atlas leaves of the budget, so it never changes a shadow:
//! a view that finds no room is drawn whole.

use std::cmp::Reverse;

use super::{Place, ShadowView, Tile, Work, atlas};
use crate::config::{Config, Marks};
use crate::scene::Mobility::{Dynamic, Static};

/// While the tiles do not pack, one in this many is dropped. More would take more tries, and fewer waste room.
const DROP_ONE_IN: usize = 16;
/// Triangles for each texel are ranked in fixed point, with this many bits after the point.
const RANK_FRACTION_BITS: u32 = 20;

struct Chosen {
    view: usize,
    size: u32,
}

/// Assigns the cache's tiles within `room` texels, and settles each view's work. Returns the cache's new size.
pub(super) fn arrange(
    config: &Config,
    views: &mut [ShadowView],
    work: &mut [Work],
    old_extent: [u32; 2],
    room: u64,
) -> [u32; 2] {
    let mut chosen = if config.has_static_cache() { choose(views, work, room) } else { Vec::new() };
    let (extent, packed) = loop {
        let wanted: Vec<_> = chosen.iter().map(|chosen| (chosen.size, views[chosen.view].cached)).collect();
        match atlas::pack(old_extent, &wanted, config.largest_size(), room) {
            Some(packed) => break packed,
            None => chosen.truncate(chosen.len() - chosen.len().div_ceil(DROP_ONE_IN)),
        }
    };
    let mut tiles = vec![None; views.len()];
    chosen.iter().zip(packed).for_each(|(chosen, tile)| tiles[chosen.view] = Some(tile));
    for ((view, work), tile) in views.iter_mut().zip(work).zip(tiles) {
        settle(view, work, tile, extent == old_extent);
        work.draws[Static] |= config.marks() == Some(Marks::ColorMap) && work.draws[Dynamic];
    }
    extent
}

/// The views that fit, best first: those that have a tile already, then those that save most triangles for its area.
fn choose(views: &[ShadowView], work: &[Work], room: u64) -> Vec<Chosen> {
    let candidate = |(index, (view, work)): (usize, (&ShadowView, &Work))| {
        // A view whose last dynamic caster has just left needs its copy once more.
        let needs_copy = view.has_dynamic_casters() || (work.held_dynamic_casters && view.cached.is_some());
        let Place::Atlas(tile) = view.place else { return None };
        (needs_copy && view.casters[Static].triangles > 0).then_some(Chosen { view: index, size: tile.size })
    };
    let mut chosen: Vec<_> = views.iter().zip(work).enumerate().filter_map(candidate).collect();
    let area = |chosen: &Chosen| atlas::area([chosen.size; 2]);
    chosen.sort_by_key(|chosen| {
        let view = &views[chosen.view];
        Reverse((view.cached.is_some(), (view.casters[Static].triangles << RANK_FRACTION_BITS) / area(chosen)))
    });
    let mut left = room;
    chosen.retain(|chosen| left.checked_sub(area(chosen)).inspect(|rest| left = *rest).is_some());
    chosen
}

/// Decides whether a view is saved, restored or drawn whole, given its `tile` in the cache for this frame.
fn settle(view: &mut ShadowView, work: &mut Work, tile: Option<Tile>, cache_is_kept: bool) {
    let valid_copy = tile.filter(|_| cache_is_kept && view.cached == tile);
    let must_erase_dynamic_casters = work.held_dynamic_casters && work.draws[Dynamic];
    if must_erase_dynamic_casters && !work.draws[Static] {
        work.restores_from = valid_copy;
        work.draws[Static] = valid_copy.is_none();
    }
    // A copy can be taken only while the view holds nothing else.
    let holds_only_static_casters = work.draws[Static] || !work.held_dynamic_casters;
    work.saves = tile.is_some() && holds_only_static_casters;
    view.cached = if holds_only_static_casters { tile } else { valid_copy };
}
