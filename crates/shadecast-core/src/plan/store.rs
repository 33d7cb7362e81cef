//! Keeps still and moving casters apart.
//!
//! A view with moving casters gets a tile in a second texture, the store, for a copy of its still ones.
//! A change then costs one copy and the moving casters. The store lives on what the atlas leaves of the
//! budget, so it never changes a shadow; a view that finds no room is drawn whole.

use super::Config;
use super::atlas;
use super::view::{Place, View, Work};

/// Assigns the store's tiles, and settles each view's work. Returns the store's new size.
pub(super) fn arrange(
    config: &Config,
    views: &mut [(&mut View, &mut Work)],
    old_extent: [u32; 2],
    room: u64,
) -> [u32; 2] {
    let size = |view: &View| match view.place {
        Place::Atlas(tile) if config.settings.cache && !config.is_level_9() && view.casters[0].triangles > 0 => {
            Some(tile.size)
        }
        _ => None,
    };
    // A view whose last moving caster has just left needs its copy once more.
    let is_mixed =
        |(view, work): &(&mut View, &mut Work)| view.has_moving_casters() || (work.was_mixed && view.store.is_some());
    let mut chosen: Vec<_> = (0..views.len())
        .filter(|index| is_mixed(&views[*index]))
        .filter_map(|index| Some((index, size(views[index].0)?)))
        .collect();
    chosen.sort_by_key(|(index, size)| {
        let view = &views[*index].0;
        std::cmp::Reverse((view.store.is_some(), (view.casters[0].triangles << 20) / atlas::area([*size; 2])))
    });
    let mut left = room;
    chosen.retain(|(_, size)| left.checked_sub(atlas::area([*size; 2])).inspect(|rest| left = *rest).is_some());

    let (extent, tiles) = loop {
        let wanted: Vec<_> = chosen.iter().map(|(index, size)| (*size, views[*index].0.store)).collect();
        match atlas::pack(old_extent, &wanted, config.largest_size(), room) {
            Some(packed) => break packed,
            None => chosen.truncate(chosen.len() - chosen.len().div_ceil(16)),
        }
    };
    let mut stores = vec![None; views.len()];
    chosen.iter().zip(tiles).for_each(|((index, _), tile)| stores[*index] = Some(tile));

    for ((view, work), store) in views.iter_mut().zip(stores) {
        let kept = store.filter(|_| extent == old_extent && view.store == store);
        if !work.draws_still && work.was_mixed && work.draws_moving {
            work.restores_from = kept;
            work.draws_still = kept.is_none();
        }
        let is_pure = work.draws_still || !work.was_mixed;
        work.saves = store.is_some() && is_pure;
        view.store = if is_pure { store } else { kept };
    }
    extent
}
