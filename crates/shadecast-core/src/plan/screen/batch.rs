//! Cuts the screen pass into batches, each of which is some tiles of one slice, and lists their dispatches.

use glam::{DMat4, DVec2, dvec3};

use super::fields::{Slice, area_slices};
use super::history::Reprojection;
use super::{DepthInfo, Inputs, Layout, TILE_PIXELS, WORD};
use crate::shared::record;

/// A depth is off by this many steps of its format: those of a vertex's z and w, of their quotient, and of
/// interpolation.
const DEPTH_STEPS: f32 = 4.0;

/// The offsets in bytes of the indirect dispatches' arguments in [`ScreenPlan::COUNTERS`](super::ScreenPlan::COUNTERS).
const TILE_WORKGROUPS_AT: u64 = 0;
const RAY_WORKGROUPS_AT: u64 = 6 * WORD;
const BLOCK_WORKGROUPS_AT: u64 = 11 * WORD;

/// The entry points in `screen/`, in the order in which they run.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum ScreenKernel {
    /// Copies the camera's part of the depth buffer, and reduces each pixel's samples to two.
    Resolve,
    /// Writes the tiles that the maps are sure of, and lists the rest with their lights.
    Tiles,
    /// Writes the listed tiles' pixels that the maps are sure of, and lists the rest for rays.
    Classify,
    /// Counts the workgroups that the list of rays needs.
    Count,
    /// Casts one ray for each listed pixel.
    Trace,
    /// Stands in for [`Trace`](Self::Trace), with packets of rays across each pixel.
    Antialias,
    /// [`Tiles`](Self::Tiles) for the whole disc of an area light.
    AreaTiles,
    /// Finds the history of each pixel in the unsure tiles, and lists those that have not converged.
    ReprojectArea,
    /// Casts rays at an area light's disc for each listed pixel.
    TraceArea,
    /// Denoises an area light's means, and writes them to the visibility buffer.
    FilterArea,
}

impl ScreenKernel {
    /// Every kernel.
    pub const ALL: [Self; 10] = [
        Self::Resolve,
        Self::Tiles,
        Self::Classify,
        Self::Count,
        Self::Trace,
        Self::Antialias,
        Self::AreaTiles,
        Self::ReprojectArea,
        Self::TraceArea,
        Self::FilterArea,
    ];

    /// The name of the kernel's function in the shader.
    pub fn entry_point(self) -> &'static str {
        [
            "resolve_depth",
            "settle_tiles",
            "classify",
            "count_listed",
            "trace_listed",
            "antialias_listed",
            "settle_area_tiles",
            "reproject_area",
            "trace_area",
            "filter_area",
        ][self as usize]
    }

    /// Whether the kernel casts rays for the listed pixels.
    pub fn casts_rays(self) -> bool {
        matches!(self, Self::Trace | Self::Antialias | Self::TraceArea)
    }
}

/// One dispatch.
#[derive(Clone, Copy, Debug)]
pub struct ScreenStep {
    /// The kernel to run.
    pub kernel: ScreenKernel,
    /// The index of the dispatch's constants in the plan's batches.
    pub batch: u32,
    /// The size of the dispatch.
    pub workgroups: Workgroups,
}

/// The size of a dispatch.
#[derive(Clone, Copy, Debug)]
pub enum Workgroups {
    /// A direct dispatch, with so many workgroups along x and y.
    Given([u32; 2]),
    /// An indirect dispatch, whose three counts are at this byte of the work buffer.
    CountedAt(u64),
}

record! {
    /// The constants of a dispatch. Addresses count the words of the work buffer.
    pub struct ScreenBatch {
        /// The matrix from pixel coordinates and a depth, to a position less the eye's.
        eye_from_pixel: [[f32; 4]; 4] as mat4x4f,
        /// For area lights: the matrix from pixel coordinates and a depth, to those of the last run.
        last_pixel_from_pixel: [[f32; 4]; 4] as mat4x4f,
        /// A byte for each sample of a pixel, for `sample_offset`.
        sample_places: [u32; 4] as vec4u,
        /// For ray queries: the offset from a position to their casters' space, and the word of the first caster's record.
        query_shift: [f32; 3] as vec3f,
        first_record: u32 as u32,
        /// The columns and rows of tiles in one depth layer.
        tiles: [u32; 2] as vec2u,
        /// Depth × x + y bounds a depth's error. The sign leads towards the camera.
        depth_error: [f32; 2] as vec2f,
        /// The samples in each pixel of the host's depth buffer, if `resolve_depth` has made a copy of it. Otherwise 0.
        samples: u32 as u32,
        /// Whether rays are cast. It is 0 while the scene is too large to trace.
        traces: u32 as u32,
        /// 1 if the host has said that every triangle is shaded flat.
        is_flat_shaded: u32 as u32,
        /// The batch's tiles, counted row after row and layer after layer.
        first_tile: u32 as u32,
        tile_count: u32 as u32,
        /// The first texel of the visibility buffer's entries for this batch's slice, and the address of that slice.
        first_entry: u32 as u32,
        slice: u32 as u32,
        light_lists: u32 as u32,
        list_stride: u32 as u32,
        tile_list: u32 as u32,
        ray_list: u32 as u32,
        /// The values of `HAS_SMOOTH_NORMALS` and `HAS_UNTRACED` on Direct3D, where they are not constants.
        has_smooth_normals: u32 as u32,
        has_untraced: u32 as u32,
        /// The rest is for area lights, whose `slice` is in the history. `area_rays` is a pixel's rays in each frame, or 0.
        area_rays: u32 as u32,
        /// The addresses of the slice in the visibility buffer, and of the history's depths for this run and the last.
        shown_slice: u32 as u32,
        depths: u32 as u32,
        last_depths: u32 as u32,
        /// Whether the camera is as it was in the last run, and the number of runs in which it has moved.
        is_still: u32 as u32,
        noise_frame: u32 as u32,
        /// The number of bounding spheres of casters that have changed since the last run.
        sphere_count: u32 as u32,
    }
}

/// The standard places of a pixel's samples, which WebGPU, Vulkan and Direct3D share. Each is a byte of two signed
/// nibbles: sixteenths of a pixel to the right of its centre, and down.
pub(super) fn sample_places(samples: u32) -> Option<[u32; 4]> {
    let (x, y): (&[i8], &[i8]) = match samples {
        1 => (&[0], &[0]),
        2 => (&[4, -4], &[4, -4]),
        4 => (&[-2, 6, -6, 2], &[-6, -2, 2, 6]),
        8 => (&[1, -1, 5, -3, -5, -7, 3, 7], &[-3, 3, 1, -5, 5, -1, 7, -7]),
        16 => (
            &[1, -1, -3, 4, -5, 2, 5, 3, -2, 0, -4, -6, -8, 7, 6, -7],
            &[1, -3, 2, -1, -2, 5, 3, -5, 6, -7, -6, 4, 0, -4, 7, -8],
        ),
        _ => return None,
    };
    let byte = |index: usize| x.get(index).map_or(0, |x| (x & 15 | y[index] << 4).cast_unsigned());
    Some(bytemuck::cast(std::array::from_fn::<u8, 16, _>(byte)))
}

/// The matrix from pixel coordinates and a depth, to a position as shaders have it.
pub(super) fn shader_from_pixel(Inputs { camera, depth, .. }: &Inputs<'_>) -> DMat4 {
    let jitter = DVec2::from(depth.jitter.map(f64::from)).extend(0.0);
    camera.shader_from_clip
        * DMat4::from_translation(dvec3(-1.0, 1.0, 0.0))
        * DMat4::from_scale((DVec2::new(2.0, -2.0) / camera.pixels).extend(1.0))
        * DMat4::from_translation(-jitter)
}

fn common(inputs: &Inputs<'_>, layout: &Layout, is_resolved: bool) -> ScreenBatch {
    let Inputs { config, camera, depth, queries, .. } = inputs;
    let DepthInfo { samples, bits, .. } = *depth;
    let eye = (camera.eye - camera.origin).as_vec3().as_dvec3();
    let nearer = if camera.depth_of(DVec2::ZERO, 0.75) < camera.depth_of(DVec2::ZERO, 0.25) { 1.0 } else { -1.0 };
    // An orthographic depth is a sum of terms as large as 1, and so is any depth on OpenGL.
    let is_relative = camera.perspective && config.device.fine_depth_near_zero;
    let float_step = if is_relative { 0.0 } else { 0.5 * DEPTH_STEPS * f32::EPSILON };
    let fixed_step = bits.map_or(0.0, |bits| (-(bits as f32)).exp2());
    let (query_origin, first_record) = queries.unwrap_or_default();
    ScreenBatch {
        query_shift: (camera.origin - query_origin).as_vec3().into(),
        first_record,
        eye_from_pixel: (DMat4::from_translation(-eye) * shader_from_pixel(inputs)).as_mat4().to_cols_array_2d(),
        sample_places: sample_places(samples).unwrap_or_default(),
        tiles: layout.tiles.into(),
        depth_error: [0.5 * DEPTH_STEPS * f32::EPSILON, float_step + fixed_step].map(|step| step * nearer),
        samples: if is_resolved { samples } else { 0 },
        traces: config.traces().into(),
        is_flat_shaded: depth.is_flat_shaded.into(),
        has_smooth_normals: depth.has_smooth_normals.into(),
        has_untraced: config.has_untraced.into(),
        ..ScreenBatch::default()
    }
}

/// Adds to `batch` the constants of the area slice with this `number`, whose means are filtered into `batch`'s slice.
fn for_area(
    Inputs { config, .. }: &Inputs<'_>,
    reprojection: &Reprojection,
    number: usize,
    batch: ScreenBatch,
) -> ScreenBatch {
    let [depths, last_depths] = reprojection.depths();
    ScreenBatch {
        last_pixel_from_pixel: reprojection.last_pixel_from_pixel.as_mat4().to_cols_array_2d(),
        area_rays: config.settings.area_rays,
        slice: reprojection.means(number),
        shown_slice: batch.slice,
        depths,
        last_depths,
        is_still: reprojection.is_still.into(),
        noise_frame: reprojection.run.noise_frame,
        sphere_count: reprojection.spheres.len() as u32,
        ..batch
    }
}

/// Lists the batches and their dispatches. `light_lists` is the address of the first tile's list of lights.
pub(super) fn build(
    inputs: &Inputs<'_>,
    layout: &Layout,
    slices: &[Slice],
    light_lists: u32,
    is_resolved: bool,
    reprojection: Option<&Reprojection>,
) -> (Vec<ScreenBatch>, Vec<ScreenStep>) {
    let common = common(inputs, layout, is_resolved);
    let (mut batches, mut first_entry) = (Vec::new(), 2 * inputs.globals.light_count);
    for (index, slice) in slices.iter().enumerate() {
        let (all, most) = (layout.tiles.element_product() * layout.layers, layout.tiles_in_a_batch(slice));
        let own = (0..all).step_by(most as usize).map(|first_tile| ScreenBatch {
            first_tile,
            tile_count: most.min(all - first_tile),
            first_entry,
            slice: layout.slice(index) as u32,
            light_lists,
            list_stride: slice.slots,
            tile_list: light_lists + most * slice.slots,
            ray_list: light_lists + most * (slice.slots + 2),
            ..common
        });
        let (reprojection, number) = (reprojection.filter(|_| slice.is_area()), area_slices(&slices[..index]).count());
        batches.extend(
            own.map(|batch| reprojection.map_or(batch, |reprojection| for_area(inputs, reprojection, number, batch))),
        );
        first_entry += slice.fields.len() as u32;
    }

    let mut steps = Vec::from_iter(is_resolved.then_some(ScreenStep {
        kernel: ScreenKernel::Resolve,
        batch: 0,
        workgroups: Workgroups::Given(layout.tiles.into()),
    }));
    for (batch, ScreenBatch { tile_count, area_rays, .. }) in (0..).zip(&batches) {
        let [tiles, lists, casts] = match (area_rays, inputs.globals.packets) {
            (0, 0) => [ScreenKernel::Tiles, ScreenKernel::Classify, ScreenKernel::Trace],
            (0, _) => [ScreenKernel::Tiles, ScreenKernel::Classify, ScreenKernel::Antialias],
            _ => [ScreenKernel::AreaTiles, ScreenKernel::ReprojectArea, ScreenKernel::TraceArea],
        };
        let listed_at = if lists == ScreenKernel::Classify { BLOCK_WORKGROUPS_AT } else { TILE_WORKGROUPS_AT };
        let dispatches = [
            (tiles, Workgroups::Given([tile_count.div_ceil(TILE_PIXELS), 1])),
            (lists, Workgroups::CountedAt(listed_at)),
            (ScreenKernel::Count, Workgroups::Given([1, 1])),
            (casts, Workgroups::CountedAt(RAY_WORKGROUPS_AT)),
        ];
        steps.extend(dispatches.map(|(kernel, workgroups)| ScreenStep { kernel, batch, workgroups }));
    }
    // The filters run last, since they read pixels of neighbouring batches.
    steps.extend((0..).zip(&batches).filter(|(_, it)| it.area_rays > 0).map(|(batch, it)| ScreenStep {
        kernel: ScreenKernel::FilterArea,
        batch,
        workgroups: Workgroups::Given([it.tile_count, 1]),
    }));
    batches.resize(batches.len().max(1), common);
    (batches, steps)
}
