//! The surfaces that the camera sees, as a few thousand stretches of its lines of sight.

use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

use glam::{DVec2, DVec3};

use crate::camera::{SightLine, WorldCamera};
use crate::math::Bounds;
use crate::scene::Scene;
use crate::{Camera, Error};

/// A surface still counts as on screen within this many times the screen's width, since a turn soon brings it back.
const SCREEN_SLACK: f64 = 1.1;
/// A surface suits its old view while the size of its pixels is within these multiples: one size of map either way.
const PIXEL_SIZE_CHANGE: std::ops::Range<f64> = 0.5..2.0;
/// The side of the grid of sight lines that guesses receivers. Each line costs a walk of the BVHs in every plan.
const GUESS_SIDE: u32 = 16;
/// A guessed surface is no nearer than its box's far side over this. From inside a box, the near side is the near
/// plane, where surfaces seldom are, and a cascade there would be wasted.
const MOST_GUESSED_DEPTH_RATIO: f64 = 8.0;
/// Two ranges in a tile stay apart if the gap is over this share of both together. Less would make more cells to
/// fit, and more would fit views to empty space.
const LEAST_GAP: f64 = 0.3;
/// The neighbouring cells that share a box. A lamp tests every box, and every cell of the boxes in its range.
const CELLS_IN_A_BOX: usize = 16;

/// A coarse summary of a camera's depth buffer: two ranges of depth for each tile.
#[derive(Clone, Debug, PartialEq)]
pub struct DepthGrid {
    /// The camera that drew the buffer.
    pub camera: Camera,
    /// The buffer's width and height in pixels.
    pub pixels: [u32; 2],
    /// For each tile, in rows from the top: the least and greatest raw depth of two groups of its pixels. An empty
    /// group's least depth is over its greatest.
    pub ranges: Vec<[[f32; 2]; 2]>,
}

impl DepthGrid {
    /// The most tiles along a side. More would fit views more closely, and cost CPU time for each light.
    pub const MAX_SIDE: u32 = 40;
    /// The least side of a tile in pixels, so that a small picture does not pay for a full grid.
    const MIN_TILE: u32 = 8;

    /// The side in pixels of a tile of a buffer of this size.
    pub fn tile_for(pixels: [u32; 2]) -> u32 {
        pixels[0].max(pixels[1]).div_ceil(Self::MAX_SIDE).max(Self::MIN_TILE)
    }

    /// The columns and rows of tiles over a buffer of this size.
    pub fn size_for(pixels: [u32; 2]) -> [u32; 2] {
        pixels.map(|side| side.div_ceil(Self::tile_for(pixels)))
    }
}

/// The surfaces in one tile of the screen, bounded by a radius round a line of sight and by two depths.
#[derive(Clone, Debug)]
pub(super) struct Cell {
    pub line: SightLine,
    pub depths: [f64; 2],
    pub ends: [DVec3; 2],
    pub radii: [f64; 2],
    pub pixel_sizes: [f64; 2],
    pub pixels: f64,
    /// A hash of the cell.
    pub signature: u64,
}

impl Cell {
    /// `half` is half the tile's size in clip space, and `share` the part of its pixels that the cell has.
    fn new(camera: &WorldCamera, screen: DVec2, half: DVec2, depths: [f64; 2], share: f64) -> Self {
        let line = camera.sight_line(screen);
        let ends = depths.map(|depth| line.at(depth));
        let radii = depths.map(|depth| (camera.half_extent(depth) * half).length());
        let pixel_sizes = depths.map(|depth| camera.pixel_size(depth));
        let pixels = (camera.pixels * half).element_product() * share;
        let [[a, b, c], [d, e, f]] = ends.map(<[f64; 3]>::from);
        let words = [[a, b], [c, d], [e, f], radii, pixel_sizes, [pixels, 0.0]].map(|pair| pair.map(f64::to_bits));
        let signature = BuildHasherDefault::<DefaultHasher>::new().hash_one(words.as_flattened());
        Self { line, depths, ends, radii, pixel_sizes, pixels, signature }
    }

    fn is_within(&self, range: f64, point: DVec3) -> bool {
        let along = (point - self.line.start).dot(self.line.per_depth) / self.line.per_depth.length_squared();
        let nearest = self.line.at(along.clamp(self.depths[0], self.depths[1]));
        nearest.distance_squared(point) <= (range + self.radii[1]).powi(2)
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Receivers {
    /// Whether the cells were read from a depth buffer. Otherwise they are guessed.
    pub observed: bool,
    pub(super) cells: Vec<Cell>,
    /// A box round each [`CELLS_IN_A_BOX`] cells.
    boxes: Vec<Bounds>,
}

impl Receivers {
    fn new(observed: bool, cells: Vec<Cell>) -> Self {
        let add = |all: Bounds, cell: &Cell| all.union(Bounds::around(cell.ends).grown(DVec3::splat(cell.radii[1])));
        let boxes = cells.chunks(CELLS_IN_A_BOX).map(|cells| cells.iter().fold(Bounds::EMPTY, add)).collect();
        Self { observed, cells, boxes }
    }

    /// The cells that come within `range` of a point.
    pub(super) fn within(&self, range: f64, point: DVec3) -> Vec<&Cell> {
        let mut found = Vec::new();
        for (bounds, cells) in self.boxes.iter().zip(self.cells.chunks(CELLS_IN_A_BOX)) {
            if bounds.distance_to(point) <= range {
                found.extend(cells.iter().filter(|cell| cell.is_within(range, point)));
            }
        }
        found
    }

    pub fn observe(grid: &DepthGrid, farthest: f64) -> Result<Self, Error> {
        let Some(camera) = WorldCamera::new(&grid.camera)? else { return Ok(Self::default()) };
        Ok(Self::new(true, read_cells(grid, &camera, farthest)))
    }

    /// Whether most of these receivers, seen in an earlier frame, are on `camera`'s screen at about the same size.
    /// After a camera cut they are not, and a guess is better.
    pub fn suit(&self, camera: &WorldCamera) -> bool {
        let still_seen = |cell: &&Cell| {
            let depth = (cell.ends[0] - camera.eye).dot(camera.forward);
            camera.shows(cell.ends[0], SCREEN_SLACK)
                && PIXEL_SIZE_CHANGE.contains(&(camera.pixel_size(depth) / cell.pixel_sizes[0]))
        };
        2 * self.cells.iter().filter(still_seen).count() > self.cells.len()
    }

    /// A world position in each cell, and the cell's pixel count. Neighbours are sampled at different depths.
    pub fn samples(&self) -> impl Iterator<Item = (DVec3, f64)> {
        let sample = |(cell, along): (&Cell, f64)| (cell.ends[0].lerp(cell.ends[1], along), cell.pixels);
        self.cells.iter().zip([0.5, 0.15, 0.85].into_iter().cycle()).map(sample)
    }

    /// With no depth buffer, a sparse grid of sight lines through the casters' boxes stands in for one.
    pub fn guess(scene: &Scene, camera: &WorldCamera, (near, far): (f64, f64)) -> Self {
        if scene.casting_lights().next().is_none() {
            return Self::default();
        }
        let half = DVec2::splat(1.0 / f64::from(GUESS_SIDE));
        let cell = |index: u32| {
            let screen =
                (DVec2::new((index % GUESS_SIDE).into(), (index / GUESS_SIDE).into()) * 2.0 + 1.0) * half - 1.0;
            let (enter, leave) = scene.guess_surface(camera.sight_line(screen), near, far)?;
            let enter = if camera.perspective { enter.max(leave / MOST_GUESSED_DEPTH_RATIO) } else { enter };
            Some(Cell::new(camera, screen, half, [enter, leave], 1.0))
        };
        Self::new(false, (0..GUESS_SIDE * GUESS_SIDE).filter_map(cell).collect())
    }
}

/// Turns each tile of the grid into at most two cells.
fn read_cells(grid: &DepthGrid, camera: &WorldCamera, farthest: f64) -> Vec<Cell> {
    let [columns, rows] = DepthGrid::size_for(grid.pixels).map(|side| side as usize);
    let clip_per_tile = 2.0 * f64::from(DepthGrid::tile_for(grid.pixels)) / DVec2::from(grid.pixels.map(f64::from));
    let (mut cells, mut ranges) = (Vec::new(), Vec::new());
    for ((x, y), groups) in (0..rows).flat_map(|y| (0..columns).map(move |x| (x, y))).zip(&grid.ranges) {
        let corner = |x: usize, y: usize| (DVec2::new(x as f64, y as f64) * clip_per_tile - 1.0).min(DVec2::ONE);
        let (low, high) = (corner(x, y), corner(x + 1, y + 1));
        let (screen, half) = ((low + high) * DVec2::new(0.5, -0.5), (high - low) * 0.5);

        ranges.clear();
        for raw in groups.iter().filter(|raw| raw[0] <= raw[1]) {
            let [a, b] = raw.map(|raw| camera.depth_of(screen, raw.into()));
            if a.min(b) < farthest && a.max(b).is_finite() {
                ranges.push([a.min(b), a.max(b).min(farthest)]);
            }
        }
        join_unless_apart(&mut ranges);
        cells.extend(ranges.iter().map(|depths| Cell::new(camera, screen, half, *depths, 1.0 / ranges.len() as f64)));
    }
    cells
}

/// Leaves two ranges where a near surface stands clear of a far one, and otherwise one.
fn join_unless_apart(ranges: &mut Vec<[f64; 2]>) {
    if let [a, b] = ranges[..] {
        let (near, far) = if a[0] <= b[0] { (a, b) } else { (b, a) };
        let whole = [near[0], near[1].max(far[1])];
        ranges.clear();
        if far[0] - near[1] > LEAST_GAP * (whole[1] - whole[0]) {
            ranges.extend([near, far])
        } else {
            ranges.push(whole)
        }
    }
}
