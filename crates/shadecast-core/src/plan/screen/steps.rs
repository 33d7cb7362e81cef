//! The screen pass's kernels, their constants, and the dispatches of one run. Their number does not grow with the lights.

use glam::{DMat4, DVec2, dvec3};

use super::history::Reprojection;
use super::{DepthInfo, Inputs, Layout};
use crate::fit::DepthGrid;
use crate::plan::Globals;
use crate::shared::{LIGHT_TEXELS, OVER_BLOCKS, OVER_LISTED, OVER_PIXELS, TILE, record};

/// A depth is off by this many steps of its format: those of a vertex's z and w, of their quotient, and of
/// interpolation.
const DEPTH_STEPS: f32 = 4.0;

/// The entry points in `screen/`, in the order in which they run.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum ScreenKernel {
    /// Reduces each pixel's samples to two depth layers.
    Resolve,
    /// Settles the tiles that the maps are sure of, and gives the rest pages.
    Tiles,
    /// Stands in for [`Tiles`](Self::Tiles) where some lights are soft.
    AreaTiles,
    /// Writes the counts of the indirect dispatches.
    Size,
    /// Writes the pixels of hard lights' pages that the maps are sure of.
    Classify,
    /// Casts one ray for each of the others.
    TraceCentres,
    /// Stands in for [`TraceCentres`](Self::TraceCentres), with packets of rays across each pixel.
    TraceFootprints,
    /// Adds rays at area lights' discs to each pixel's history.
    TraceArea,
    /// Filters what has not converged.
    DenoiseArea,
    /// Keeps the depths of a buffer with one sample, for the next run.
    KeepDepth,
    /// Summarises the depth buffer, and empties the counters into the report.
    Report,
}

impl ScreenKernel {
    /// Every kernel.
    pub const ALL: [Self; 11] = [
        Self::Resolve,
        Self::Tiles,
        Self::AreaTiles,
        Self::Size,
        Self::Classify,
        Self::TraceCentres,
        Self::TraceFootprints,
        Self::TraceArea,
        Self::DenoiseArea,
        Self::KeepDepth,
        Self::Report,
    ];

    /// The name of the kernel's function in the shader.
    pub fn entry_point(self) -> &'static str {
        [
            "resolve_depth",
            "settle_tiles",
            "settle_area_tiles",
            "size_dispatches",
            "classify",
            "trace_centres",
            "trace_footprints",
            "trace_area",
            "denoise_area",
            "keep_depth",
            "write_report",
        ][self as usize]
    }

    /// Whether the kernel casts rays.
    pub fn casts_rays(self) -> bool {
        matches!(self, Self::TraceCentres | Self::TraceFootprints | Self::TraceArea)
    }

    /// Whether the kernel has other code in a scene with glass.
    pub fn depends_on_glass(self) -> bool {
        self.casts_rays() || matches!(self, Self::Classify | Self::DenoiseArea)
    }

    /// Whether the kernel reads a multisampled depth buffer itself. The others read what [`Resolve`](Self::Resolve) has stored.
    pub fn reads_samples(self) -> bool {
        matches!(self, Self::Resolve | Self::Report)
    }
}

/// One dispatch.
#[derive(Clone, Copy, Debug)]
pub struct ScreenStep {
    /// The kernel to run.
    pub kernel: ScreenKernel,
    /// The size of the dispatch.
    pub workgroups: Workgroups,
}

/// The size of a dispatch.
#[derive(Clone, Copy, Debug)]
pub enum Workgroups {
    /// A direct dispatch, with so many workgroups along x and y.
    Given([u32; 2]),
    /// An indirect dispatch, whose three counts are at this byte of the buffer that [`ScreenKernel::Size`] writes.
    CountedAt(u32),
}

impl Workgroups {
    /// The bytes of that buffer.
    pub const ARGUMENT_BYTES: u32 = (OVER_PIXELS + 1) * Self::COUNT_BYTES;
    const COUNT_BYTES: u32 = size_of::<[u32; 3]>() as u32;
}

record! {
    /// The kernels' constants, beside those that lookups also need. Addresses count the words of the visibility buffer.
    pub struct ScreenConstants {
        /// The matrix from pixel coordinates and a depth, to a position less the eye's.
        eye_from_pixel: [[f32; 4]; 4] as mat4x4f,
        /// The matrix from pixel coordinates and a depth, to those of the last run.
        last_pixel_from_pixel: [[f32; 4]; 4] as mat4x4f,
        /// A byte for a pixel's centre and for each of its samples, for `place_offset`.
        places: [u32; 4] as vec4u,
        /// For ray queries: the offset from a position to their casters' space, and the word of the first caster's record.
        query_shift: [f32; 3] as vec3f,
        first_record: u32 as u32,
        /// The columns and rows of the depth buffer's summary.
        summary_size: [u32; 2] as vec2u,
        /// Depth × x + y bounds a depth's error. The sign leads towards the camera.
        depth_error: [f32; 2] as vec2f,
        /// The samples in each pixel of the host's depth buffer.
        samples: u32 as u32,
        /// Whether rays are cast. It is 0 while the scene is too large to trace.
        traces: u32 as u32,
        /// 1 if the host has said that every triangle is shaded flat.
        is_flat_shaded: u32 as u32,
        /// The values of `HAS_SMOOTH_NORMALS` and `HAS_UNTRACED` on Direct3D, where they are not constants.
        has_smooth_normals: u32 as u32,
        has_untraced: u32 as u32,
        /// The address in the table of the first slot's record, and how many slots are soft.
        slot_records: u32 as u32,
        soft_slots: u32 as u32,
        /// The addresses of the list and of the pool that this run gathers in, and that pool's length.
        list: u32 as u32,
        pool: u32 as u32,
        pool_words: u32 as u32,
        /// An area light's rays for a pixel in each frame.
        area_rays: u32 as u32,
        /// The addresses of the last run's depths, entries and pool.
        last_depths: u32 as u32,
        last_entries: u32 as u32,
        last_pool: u32 as u32,
        /// Whether any hard light has a last run to recall, and the number of runs since the history was lost.
        recalls: u32 as u32,
        run_number: u32 as u32,
        padding: u32 as u32,
        /// Whether the camera is as it was in the last run, and the number of runs in which it has moved.
        is_still: u32 as u32,
        noise_frame: u32 as u32,
        /// The number of bounding spheres of casters that have changed since the last run.
        sphere_count: u32 as u32,
    }
}

/// The standard places of a pixel's samples, which WebGPU, Vulkan and Direct3D share. Each is a byte of two signed
/// nibbles: sixteenths of a pixel to the right of its centre, and down. The centre comes first, so a 16th sample has no room.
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
    Some(bytemuck::cast(std::array::from_fn::<u8, 16, _>(|place| place.checked_sub(1).map_or(0, byte))))
}

/// The matrix from pixel coordinates and a depth, to a position as shaders have it.
pub(super) fn shader_from_pixel(Inputs { camera, depth, .. }: &Inputs<'_>) -> DMat4 {
    let jitter = DVec2::from(depth.jitter.map(f64::from)).extend(0.0);
    camera.shader_from_clip
        * DMat4::from_translation(dvec3(-1.0, 1.0, 0.0))
        * DMat4::from_scale((DVec2::new(2.0, -2.0) / camera.pixels).extend(1.0))
        * DMat4::from_translation(-jitter)
}

pub(super) fn constants(inputs: &Inputs<'_>, layout: Layout, soft_slots: u32, run: &Reprojection) -> ScreenConstants {
    let Inputs { config, camera, depth, queries, globals, .. } = inputs;
    let DepthInfo { samples, bits, .. } = *depth;
    let eye = (camera.eye - camera.origin).as_vec3().as_dvec3();
    let nearer = if camera.depth_of(DVec2::ZERO, 0.75) < camera.depth_of(DVec2::ZERO, 0.25) { 1.0 } else { -1.0 };
    // An orthographic depth is a sum of terms as large as 1, and so is any depth on OpenGL.
    let is_relative = camera.perspective && config.device.fine_depth_near_zero;
    let float_step = if is_relative { 0.0 } else { 0.5 * DEPTH_STEPS * f32::EPSILON };
    let fixed_step = bits.map_or(0.0, |bits| (-(bits as f32)).exp2());
    let (query_origin, first_record) = queries.unwrap_or_default();
    ScreenConstants {
        query_shift: (camera.origin - query_origin).as_vec3().into(),
        first_record,
        eye_from_pixel: (DMat4::from_translation(-eye) * shader_from_pixel(inputs)).as_mat4().to_cols_array_2d(),
        places: sample_places(samples).unwrap_or_default(),
        summary_size: DepthGrid::size_for(layout.size.into()),
        depth_error: [0.5 * DEPTH_STEPS * f32::EPSILON, float_step + fixed_step].map(|step| step * nearer),
        samples,
        traces: config.traces().into(),
        is_flat_shaded: depth.is_flat_shaded.into(),
        has_smooth_normals: depth.has_smooth_normals.into(),
        has_untraced: config.has_untraced.into(),
        slot_records: LIGHT_TEXELS * globals.light_count,
        soft_slots,
        list: layout.list() as u32,
        pool: layout.pool(run.side) as u32,
        pool_words: layout.pool_words,
        area_rays: config.settings.area_rays,
        last_pixel_from_pixel: run.last_pixel_from_pixel.as_mat4().to_cols_array_2d(),
        last_depths: layout.depths(1 - run.side) as u32,
        last_entries: layout.entries(1 - run.side) as u32,
        last_pool: layout.pool(1 - run.side) as u32,
        recalls: run.last_slots.iter().skip(soft_slots as usize).any(|slot| *slot != 0).into(),
        run_number: run.number,
        padding: 0,
        is_still: run.is_still.into(),
        noise_frame: run.noise_frame,
        sphere_count: run.spheres.len() as u32,
    }
}

/// The dispatches of one run.
pub(super) fn list(layout: Layout, globals: &Globals, constants: &ScreenConstants) -> Vec<ScreenStep> {
    use ScreenKernel::*;
    let (slots, soft) = (globals.screen_slots, constants.soft_slots);
    let screen = Workgroups::Given(layout.tile_grid().into());
    let counted = |number| Workgroups::CountedAt(number * Workgroups::COUNT_BYTES);
    let steps = [
        (slots > 0 && layout.is_multisampled, Resolve, screen),
        (
            slots > 0,
            if soft > 0 { AreaTiles } else { Tiles },
            Workgroups::Given([layout.tiles().div_ceil(TILE * TILE), 1]),
        ),
        (slots > 0, Size, Workgroups::Given([1, 1])),
        (slots > soft, Classify, counted(OVER_LISTED)),
        (slots > soft, if globals.packets > 0 { TraceFootprints } else { TraceCentres }, counted(OVER_BLOCKS)),
        (soft > 0, TraceArea, counted(OVER_PIXELS)),
        (soft > 0, DenoiseArea, counted(OVER_PIXELS)),
        (slots > 0 && layout.sides > 1 && !layout.is_multisampled, KeepDepth, screen),
        (true, Report, Workgroups::Given(constants.summary_size.map(|side| side.div_ceil(TILE)))),
    ];
    steps.into_iter().filter(|step| step.0).map(|(_, kernel, workgroups)| ScreenStep { kernel, workgroups }).collect()
}
