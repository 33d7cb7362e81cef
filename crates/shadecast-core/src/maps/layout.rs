//! Gives every view a size and a place, within the budget.

use std::sync::Arc;

use super::Holds;
use super::admission::{Admission, admit};
use super::atlas::{self, Tile};
use super::view::{Place, ShadowView};
use crate::config::Config;
use crate::fit::{CUBE_FACES, Claim, Fit, LightFrame, Request, assign_sizes};
use crate::handle::LightId;
use crate::light::{Kind, Light};
use crate::report::Notice;

const MIB: u64 = 1 << 20;
const FACES: u32 = CUBE_FACES as u32;
/// While the tiles do not pack, their share shrinks by one part in this many. More parts waste less, in more tries.
const SHRINK_ONE_IN: u64 = 32;
/// A view on standby bids as if one in this many of its texels had a pixel on it: enough to reach its size unless the
/// budget is short.
const STANDBY_TEXELS_PER_PIXEL: f64 = 16.0;
/// Where rays make up for a coarse map, a view stops doubling at this many texels for each pixel that reads it. A few
/// scattered receivers would otherwise get a whole allowance, to spare fewer rays than its texels cost.
const MOST_TEXELS_PER_PIXEL: f64 = 4.0;

/// A light that casts shadows, and the views that it asks for in this frame.
pub(super) struct FittedLight<'a> {
    pub id: LightId,
    pub light: Light,
    pub frame: LightFrame,
    pub fit: Arc<Fit>,
    /// Whether the last plan had the same light, asking for the same views.
    pub is_unchanged: bool,
    pub reaches_view: bool,
    /// The light's index in the cube array, if it is there.
    pub cube: Option<u32>,
    pub old_views: &'a [ShadowView],
}

impl FittedLight<'_> {
    /// Whether the light has a shadow, from these views or from rays alone.
    pub fn is_shadowed(&self, views: &[Allotment]) -> bool {
        self.fit.rays_serve || views.len() == self.fit.requests.len()
    }

    pub fn old_view(&self, request: &Request) -> Option<&ShadowView> {
        self.old_views.iter().find(|view| view.key == request.key)
    }
}

/// The texels that one view gets.
#[derive(Clone, Copy, Debug)]
pub(super) struct Allotment {
    pub place: Place,
    /// The side of the square that the view uses in its place.
    pub size: u32,
}

/// The most bytes that one light gets, unless the map size is set, so that a large budget does not make one light
/// slow. At 4 bytes a texel it is four cascades of 2048, six faces of 1024, or one map of 2048.
fn allowance(kind: Kind) -> u64 {
    match kind {
        Kind::Sun => 64 * MIB,
        Kind::Point => 24 * MIB,
        Kind::Spot { .. } => 16 * MIB,
    }
}

#[derive(Debug, Default)]
pub(super) struct Layout {
    pub atlas: [u32; 2],
    /// The cube array's side and layers.
    pub cubes: [u32; 2],
    /// For each light, an allotment for each of its requests, or none if the budget had no room for the light.
    pub allotments: Vec<Vec<Allotment>>,
    /// The texels that it was made for.
    pub budget: u64,
    pub notices: Vec<Notice>,
}

impl Layout {
    pub fn texels(&self) -> u64 {
        atlas::area(self.atlas) + atlas::area([self.cubes[0]; 2]) * u64::from(self.cubes[1])
    }

    /// Lays out all views within `budget` texels. `holds` and `was_relieved` are for [`admit`].
    pub fn new(
        config: &Config,
        lights: &[FittedLight<'_>],
        old_atlas: [u32; 2],
        budget: u64,
        holds: &mut Holds<Admission>,
        was_relieved: bool,
    ) -> Self {
        let mut layout = Self { allotments: vec![Vec::new(); lights.len()], budget, ..Self::default() };
        layout.place_cubes(config, lights, budget);
        let (side, room) = (config.largest_size(), budget.saturating_sub(layout.texels()));
        let admitted = admit(lights, holds, atlas::capacity(config.least_size(), side, room), was_relieved);

        // Packing wastes a little at the end of the texture, so a full budget may take more tries. The admitted views
        // always pack at the least size.
        let mut share = room.min(atlas::area([side; 2]));
        while !layout.place_tiles(config, lights, &admitted, old_atlas, share, room) {
            share -= share.div_ceil(SHRINK_ONE_IN);
        }

        layout.report(config, lights);
        layout
    }

    /// Adds notices for lights that get no shadow, and for views below the size that was set.
    fn report(&mut self, config: &Config, lights: &[FittedLight<'_>]) {
        let mut smallest = u32::MAX;
        for (light, views) in lights.iter().zip(&self.allotments) {
            if !light.is_shadowed(views) {
                self.notices.push(Notice::Unshadowed { light: light.id });
            }
            let sizes = light.fit.requests.iter().zip(views).filter(|(request, _)| request.standby_size.is_none());
            smallest = sizes.fold(smallest, |smallest, (_, view)| smallest.min(view.size));
        }
        if let Some(wanted) = config.settings.map_size.filter(|wanted| smallest < *wanted) {
            self.notices.push(Notice::MapSizeLowered { wanted, used: smallest });
        }
    }

    /// Gives all faces one size, within half of the budget if the atlas needs some.
    fn place_cubes(&mut self, config: &Config, lights: &[FittedLight<'_>], budget: u64) {
        let cubes = lights.iter().filter(|light| light.cube.is_some()).count() as u32;
        if cubes == 0 {
            return;
        }
        self.cubes[1] = cube_layers(cubes);
        let share = if cubes as usize == lights.len() { budget } else { budget / 2 };
        let default = 1 << (allowance(Kind::Point) / config.texel_bytes() / u64::from(FACES)).isqrt().ilog2();
        self.cubes[0] = config.settings.map_size.unwrap_or(default).clamp(config.least_size(), config.largest_size());
        while self.texels() > share && self.cubes[0] > config.least_size() {
            self.cubes[0] = self.cubes[0].next_power_of_two() / 2;
        }
        for (light, views) in lights.iter().zip(&mut self.allotments) {
            let Some(cube) = light.cube else { continue };
            let layer = |request: &Request| Place::CubeLayer(FACES * cube + u32::from(request.face.unwrap_or(0)));
            views.extend(
                light.fit.requests.iter().map(|request| Allotment { place: layer(request), size: self.cubes[0] }),
            );
        }
    }

    /// Shares out `share` texels, and returns whether they pack into `room`.
    fn place_tiles(
        &mut self,
        config: &Config,
        lights: &[FittedLight<'_>],
        admitted: &[usize],
        old_atlas: [u32; 2],
        share: u64,
        room: u64,
    ) -> bool {
        let views = || {
            admitted.iter().flat_map(|index| lights[*index].fit.requests.iter().map(move |request| (*index, request)))
        };
        let old_tile = |(light, request): (usize, &Request)| match lights[light].old_view(request) {
            Some(ShadowView { place: Place::Atlas(tile), .. }) => Some(*tile),
            _ => None,
        };
        let weighted_claim = |(light, request): (usize, &Request)| {
            let claim = claim(config, light, request, old_tile((light, request)));
            Claim { worth: claim.worth * f64::from(lights[light].light.priority), ..claim }
        };
        let claims: Vec<_> = views().map(weighted_claim).collect();
        let allowance = |light: &FittedLight<'_>| match config.settings.map_size {
            Some(_) => u64::MAX,
            None => allowance(light.light.kind) / config.texel_bytes(),
        };
        let sizes = assign_sizes(&claims, config.least_size(), lights.iter().map(allowance).collect(), share);

        let wanted: Vec<_> = sizes.into_iter().zip(views().map(old_tile)).collect();
        let Some((extent, tiles)) = atlas::pack(old_atlas, &wanted, config.largest_size(), room) else { return false };
        self.atlas = extent;
        for ((light, _), tile) in views().zip(tiles) {
            let size = config.settings.map_size.map_or(tile.size, |size| size.max(config.least_size()).min(tile.size));
            self.allotments[light].push(Allotment { place: Place::Atlas(tile), size });
        }
        true
    }
}

/// OpenGL takes six layers for one cube and not for an array, so there are never fewer than twelve.
fn cube_layers(cubes: u32) -> u32 {
    FACES * cubes.max(2)
}

/// The most point lights that the cube array can take, leaving half of `budget` texels for the atlas.
pub(super) fn cube_capacity(config: &Config, budget: u64) -> u32 {
    let layers = (budget / 2 / atlas::area([config.least_size(); 2])).min(config.device.max_cube_layers.into()) as u32;
    if layers >= cube_layers(1) { layers / FACES } else { 0 }
}

fn claim(config: &Config, light: usize, request: &Request, old: Option<Tile>) -> Claim {
    let most = config.settings.map_size.map_or(u32::MAX, u32::next_power_of_two).min(config.largest_size());
    let old = old.map_or(0, |tile| tile.size);
    if let Some(size) = request.standby_size {
        let size = f64::from(size);
        return Claim {
            light,
            wanted: size,
            worth: size.powi(3) / STANDBY_TEXELS_PER_PIXEL,
            most: most.min(size as u32),
            old,
        };
    }
    let across = request.pixels_across();
    let wanted = if config.settings.map_size.is_some() {
        f64::INFINITY
    } else if request.rays_suffice {
        config.texels_for(across, true).min((MOST_TEXELS_PER_PIXEL * request.demand.pixels).sqrt())
    } else {
        config.texels_for(across, false)
    };
    Claim { light, wanted, worth: request.demand.pixels * across, most, old }
}
