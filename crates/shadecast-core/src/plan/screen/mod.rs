//! Plans the screen pass, which works out every light's shadow at each pixel of the camera's depth buffer.
//!
//! The result is the *visibility buffer*, an array of texels of four words each:
//!
//! | Part | What it holds |
//! |---|---|
//! | Records | Two texels for each light, by its index: (place, range²), and (least pixel, end pixel, its slice's address, its field below the top half of an area light's radius) |
//! | Entries | A texel for each light that has a field, slice by slice: (least pixel, end pixel, its index above its field, 1 if it is its slice's last) |
//! | Area lights | Under `area`, a texel for each light and for each sphere round changed casters, as `history.rs` has them |
//! | Thresholds | With multisampling, a word for each pixel: the depth that parts its two depth layers |
//! | Slices | A word for each pixel of each depth layer, in which each light has a field of bits |
//!
//! The shaders in `screen/` write the thresholds and the slices in a *work buffer*, at the same addresses. That buffer
//! starts with their counters, and ends with any history and the lists of `screen/lists.wgsl`.

mod batch;
mod fields;
mod history;

use std::ops::Range;

pub use batch::{ScreenBatch, ScreenKernel, ScreenStep, Workgroups};
use fields::{AREA_BITS, Field, FieldRequest, Slice, area_slices};
use glam::{DVec2, DVec3, UVec2};
pub(super) use history::History;
use history::{MOST_SPHERES, Memory, Reprojection, Run};

use super::Globals;
use crate::camera::WorldCamera;
use crate::config::Config;
use crate::error::{Error, finite, require, within};
use crate::maps::{MappedLight, Maps};
use crate::report::{Notice, Stats};
use crate::screen::Screen;
use crate::settings::Outside;
use crate::shared::DARK_OUTSIDE;
use crate::texel::{Texel, with_word};

/// The side of a tile in pixels.
const TILE: u32 = 8;
const TILE_PIXELS: u32 = TILE * TILE;
/// The most workgroups along one axis of a dispatch that WebGPU and Direct3D promise.
const MOST_WORKGROUPS: u32 = 65535;
/// The list of rays takes at most one part in this many of the pass's memory. Less makes more batches, each of which
/// waits for the last.
const RAY_LIST_ONE_IN: u64 = 8;
/// However short memory is, a batch has this many tiles.
const LEAST_TILES: u32 = 64;
const WORD: u64 = size_of::<u32>() as u64;

/// What the planner needs to know of a [`Screen`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct DepthInfo {
    /// The depth buffer's width and height.
    pub size: [u32; 2],
    samples: u32,
    bits: Option<u32>,
    corner: [u32; 2],
    jitter: [f32; 2],
    has_smooth_normals: bool,
    is_flat_shaded: bool,
}

impl DepthInfo {
    /// `bits` is the width of a fixed-point depth format, or `None` for floats.
    pub fn new<T>(screen: &Screen<'_, T>, size: [u32; 2], samples: u32, bits: Option<u32>) -> Self {
        let Screen { corner, jitter, smooth_normals, is_flat_shaded, .. } = *screen;
        Self { size, samples, bits, corner, jitter, has_smooth_normals: smooth_normals.is_some(), is_flat_shaded }
    }

    pub(super) fn check(&self, camera: UVec2) -> Result<(), Error> {
        finite("the screen's jitter", &self.jitter)?;
        let fits = UVec2::from(self.corner).saturating_add(camera).cmple(self.size.into()).all();
        require(fits, "the depth buffer", "the camera's picture does not fit in it")?;
        within("the depth buffer's side", self.size[0].max(self.size[1]).into(), u16::MAX.into())?;
        require(
            batch::sample_places(self.samples).is_some(),
            "the depth buffer",
            "it must have 1, 2, 4, 8 or 16 samples",
        )
    }
}

/// The memory of one camera's screen pass.
#[derive(Clone, Copy, Debug, Default)]
pub struct ScreenSize {
    /// The visibility buffer's rows of [`geometry_width`](crate::backend::Lookup::geometry_width) texels.
    pub rows: u32,
    /// The bytes of the work buffer.
    pub work_bytes: u64,
    /// The bytes of both buffers, and of any resolved depth.
    pub bytes: u64,
}

/// One run of the screen pass.
#[derive(Clone, Debug)]
pub struct ScreenPlan {
    /// The camera's constants, with those of the visibility buffer filled in.
    pub globals: Globals,
    /// The first texels of the visibility buffer, which are uploaded before the steps.
    pub records: Vec<Texel>,
    /// The memory that the run needs.
    pub size: ScreenSize,
    /// The visibility buffer's rows that are copied from the same place in the work buffer after the steps.
    pub copied_rows: Range<u32>,
    /// The size of the texture that [`ScreenKernel::Resolve`] writes, if it runs. Later kernels read depth from there.
    pub resolved: Option<[u32; 2]>,
    /// Whether rays are cast by the device's ray queries.
    pub queries: bool,
    /// Whether the depth is summarised after the steps. Only a frame's first run needs that.
    pub summarises: bool,
    /// The constants of the steps.
    pub batches: Vec<ScreenBatch>,
    /// The dispatches, in order.
    pub steps: Vec<ScreenStep>,
    /// The bytes of all cameras' screen passes, this one's included.
    pub(super) all_bytes: u64,
    notices: Vec<Notice>,
}

impl ScreenPlan {
    /// The first words of the work buffer, which are uploaded before the steps. `screen/batch.wgsl` names them.
    pub const COUNTERS: [u32; 14] = [0, 1, 1, 0, 0, 0, 0, 1, 1, 0, 0, 0, 1, 1];
    /// The offset in bytes, within [`Self::COUNTERS`], of the count of all rays cast.
    pub const RAYS_AT: u64 = 5 * WORD;

    /// Whether any step casts rays. If none does, there are no results to copy.
    pub fn casts_rays(&self) -> bool {
        self.steps.iter().any(|step| step.kernel.casts_rays())
    }

    /// Whether some light's shadow had to give way to the budget.
    pub(super) fn is_short_of_room(&self) -> bool {
        !self.notices.is_empty()
    }

    /// Adds the pass's memory to the frame's statistics, and its notices to the frame's.
    pub fn report(self, stats: &mut Stats, notices: &mut Vec<Notice>) {
        stats.screen_bytes = self.all_bytes;
        notices.retain(|notice| !self.notices.contains(notice));
        notices.extend(self.notices);
    }
}

pub(super) struct Inputs<'a> {
    pub config: &'a Config,
    pub camera: &'a WorldCamera,
    pub maps: &'a Maps,
    pub globals: Globals,
    pub depth: DepthInfo,
    /// The memory of the camera's last pass.
    pub last: ScreenSize,
    /// With ray queries: the origin of their casters' space, and the word of the first caster's record.
    pub queries: Option<(DVec3, u32)>,
    /// The bytes that the pass may take, though it always gets one slice.
    pub room: u64,
}

/// Where the parts of the visibility buffer and of the work buffer are. Addresses count words.
struct Layout {
    size: UVec2,
    tiles: UVec2,
    layers: u32,
    row_words: u64,
    thresholds: u64,
    slices: u64,
    most_rays: u32,
}

impl Layout {
    fn new(inputs: &Inputs<'_>) -> Self {
        let size = UVec2::from(inputs.camera.source.size());
        let layers = if inputs.depth.samples > 1 { 2 } else { 1 };
        let row_words = 4 * u64::from(inputs.config.lookup.geometry_width);
        let thresholds =
            (16 * u64::from(inputs.globals.light_count) + 4 * MOST_SPHERES as u64).next_multiple_of(row_words);
        let slices = thresholds + u64::from(layers - 1) * size.as_u64vec2().element_product();
        let list = inputs.room.min(inputs.config.device.max_storage_bytes) / RAY_LIST_ONE_IN / WORD;
        let most_rays = list.min((MOST_WORKGROUPS * TILE_PIXELS).into()) as u32;
        Self { size, tiles: (size + TILE - 1) / TILE, layers, row_words, thresholds, slices, most_rays }
    }

    /// The address of a slice, or of the end of the last.
    fn slice(&self, index: usize) -> u64 {
        self.slices + index as u64 * self.slice_words()
    }

    fn slice_words(&self) -> u64 {
        u64::from(self.layers) * self.size.as_u64vec2().element_product()
    }

    /// The tiles in each of a slice's batches: so few that the list of rays cannot overflow.
    fn tiles_in_a_batch(&self, slice: &Slice) -> u32 {
        let all = self.tiles.element_product() * self.layers;
        (self.most_rays / (TILE_PIXELS * slice.slots)).max(LEAST_TILES).min(all)
    }

    /// Each slot may have a light in each tile's list, and a ray for each pixel. A listed tile takes two words.
    fn list_words(&self, slice: &Slice) -> u64 {
        u64::from(self.tiles_in_a_batch(slice) * (2 + slice.slots * (1 + TILE_PIXELS)))
    }

    /// The most slices that fit. Each is in the work buffer and in the visibility buffer.
    fn most_slices(&self, config: &Config, room: u64) -> u64 {
        let lists = self.list_words(&Slice { slots: u32::BITS, ..Slice::default() }).max(2 * u64::from(self.most_rays));
        let in_buffer = (config.device.max_storage_bytes / WORD).saturating_sub(lists + self.row_words);
        // The history is in the work buffer alone, so there it costs twice as much.
        let in_buffer = in_buffer / if config.technique.samples_lights() { 2 } else { 1 };
        let in_texture = self.row_words * u64::from(config.lookup.geometry_width);
        let slices_in = |words: u64| words.saturating_sub(self.slices) / self.slice_words();
        let in_budget = (room / WORD).saturating_sub(lists) / 2;
        slices_in(in_budget.saturating_sub(self.row_words)).max(1).min(slices_in(in_buffer.min(in_texture)))
    }
}

impl ScreenPlan {
    /// Plans one run, and also returns the [`Run`] for the history to keep.
    pub(super) fn new(inputs: &Inputs<'_>, history: &History) -> Result<(Self, Option<Run>), Error> {
        let Inputs { config, camera, maps, depth, last, .. } = *inputs;
        let layout = Layout::new(inputs);
        let resolved = (depth.samples > 1 || depth.size != camera.source.size()).then_some(camera.source.size());
        let resolved_bytes = resolved.map_or(0, |_| layout.size.as_u64vec2().element_product() * 4 * WORD);
        let most_slices = layout.most_slices(config, inputs.room.saturating_sub(resolved_bytes));
        require(most_slices > 0, "the camera", "it has too many pixels for the device's screen pass")?;

        let mut notices = Vec::new();
        let request = |(id, light)| {
            FieldRequest::new(id, light, camera, DVec2::from(depth.jitter.map(f64::from)), field_bits(inputs, light))
        };
        let requests = maps.shadowed_lights().filter_map(request).collect();
        let slices = fields::assign(requests, most_slices as usize, &mut notices);

        let visibility_words = layout.slice(slices.len()).next_multiple_of(layout.row_words);
        let memory = Memory {
            first: visibility_words,
            slices: area_slices(&slices).count() as u64,
            slice_words: layout.slice_words(),
            size: layout.size,
            work_bytes: 0,
        };
        let first_list = visibility_words + memory.words();
        let work_words = first_list + slices.iter().map(|slice| layout.list_words(slice)).max().unwrap_or(0);
        let rows = (visibility_words / layout.row_words) as u32;
        let needed = ScreenSize {
            rows,
            work_bytes: work_words * WORD,
            bytes: (visibility_words + work_words) * WORD + resolved_bytes,
        };
        // Lights come and go as the camera turns, and new memory for each would cost more than it saves.
        let last = ScreenSize {
            bytes: u64::from(last.rows) * layout.row_words * WORD + last.work_bytes + resolved_bytes,
            ..last
        };
        let keeps_last = last.rows >= rows
            && last.work_bytes >= needed.work_bytes
            && last.bytes <= inputs.room.min(2 * needed.bytes);
        let thresholds = if layout.layers > 1 { layout.thresholds as u32 } else { 0 };
        let size = if keeps_last { last } else { needed };
        let memory = Memory { work_bytes: size.work_bytes, ..memory };
        let reprojection = (memory.slices > 0).then(|| history.reproject(inputs, &slices, memory));
        let (batches, steps) =
            batch::build(inputs, &layout, &slices, first_list as u32, resolved.is_some(), reprojection.as_ref());
        let plan = Self {
            globals: Globals {
                screen_corner: depth.corner,
                screen_thresholds: thresholds,
                screen_lights: inputs.globals.light_count,
                screen_size: layout.size.into(),
                ..inputs.globals
            },
            records: records(inputs, &layout, &slices, &notices, reprojection.as_ref()),
            size,
            copied_rows: (layout.thresholds / layout.row_words) as u32..rows,
            resolved,
            queries: inputs.queries.is_some(),
            batches,
            steps,
            summarises: false,
            all_bytes: 0,
            notices,
        };
        Ok((plan, reprojection.map(|reprojection| reprojection.run)))
    }
}

/// A light's bits at each pixel: 24 for a colour, 8 for a fine share, 4 for one packet's share, 1 for a hard shadow.
fn field_bits(Inputs { config, depth, globals, .. }: &Inputs<'_>, MappedLight { light, .. }: &MappedLight) -> u32 {
    let is_filtered = config.has_untraced || !config.traces();
    match () {
        () if config.technique.samples_lights() && light.size > 0.0 => AREA_BITS,
        () if config.shades_glass() => 24,
        () if is_filtered || globals.packets > 1 || config.settings.shadow_distance.is_some() => 8,
        // A terminator's shadow fades in, but under one ray that needs the host's normals to be worth the room.
        () if globals.packets == 1 || (depth.has_smooth_normals && !depth.is_flat_shaded) => 4,
        () => 1,
    }
}

/// The visibility buffer's texels before its thresholds. A light with no shadow keeps a record of zeros.
fn records(
    inputs: &Inputs<'_>,
    layout: &Layout,
    slices: &[Slice],
    notices: &[Notice],
    reprojection: Option<&Reprojection>,
) -> Vec<Texel> {
    let outside = if inputs.config.settings.outside == Outside::Lit { 0 } else { DARK_OUTSIDE };
    let mut texels = vec![[0; 4]; 2 * inputs.globals.light_count as usize];
    for (id, light) in
        inputs.maps.shadowed_lights().filter(|(id, _)| !notices.contains(&Notice::Unshadowed { light: *id }))
    {
        texels[2 * id.index() as usize..][..2].copy_from_slice(&[place(light, inputs.camera), [0, 0, 0, outside]]);
    }
    for (index, slice) in slices.iter().enumerate() {
        for (after, Field { light, pixels, shift, bits }) in (0..slice.fields.len()).rev().zip(&slice.fields) {
            let [least, end] = pixels.map(|corner| corner.x | corner.y << 16);
            let field = shift | bits << 5;
            let radius = if slice.is_area() { inputs.maps.lights[light].light.radius() as f32 } else { 0.0 };
            let word = field | outside | radius.to_bits() & 0xffff_0000;
            texels[2 * light.index() as usize + 1] = [least, end, layout.slice(index) as u32, word];
            texels.push([least, end, light.index() << 10 | field, (after == 0).into()]);
        }
    }
    if let Some(Reprojection { lights, spheres, .. }) = reprojection {
        texels.resize(3 * lights.len(), [0; 4]);
        texels.extend(lights.iter().chain(spheres));
    }
    texels
}

/// A lamp's position and the square of its range, or the direction to a sun and -1.
fn place(MappedLight { frame, .. }: &MappedLight, camera: &WorldCamera) -> Texel {
    /// Shaders cannot be trusted with infinity.
    const FARTHEST: f64 = 1e18;
    let (place, reach) = match frame.perspective {
        true => (frame.position - camera.origin, frame.range.min(FARTHEST).powi(2)),
        false => (-frame.world_from_light.z_axis, -1.0),
    };
    with_word(place.as_vec3(), (reach as f32).to_bits())
}
