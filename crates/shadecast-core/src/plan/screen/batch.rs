//! Cuts the screen pass into batches, each of which is some tiles of one plane, and lists their dispatches.

use bytemuck::{Pod, Zeroable};
use glam::{DMat4, DVec2, DVec3, dvec3};

use super::fields::Plane;
use super::{DepthInfo, Inputs, Layout, TILE_PIXELS, WORD};

/// A depth is off by this many steps of its format: those of a vertex's z and w, of their quotient, and of
/// interpolation.
const DEPTH_STEPS: f32 = 4.0;

/// Among [`ScreenPlan::COUNTERS`](super::ScreenPlan::COUNTERS), in bytes.
const TILE_WORKGROUPS_AT: u64 = 0;
const RAY_WORKGROUPS_AT: u64 = 6 * WORD;

/// The entry points in `screen/`, in the order in which they run.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum ScreenKernel {
    /// Copies the camera's part of the depth buffer, and reduces each pixel's samples to two.
    Resolve,
    /// Writes the tiles that the maps are sure of, and lists the rest with their lights.
    Tiles,
    /// Writes the pixels of those that the maps are sure of, and lists the rest.
    Classify,
    /// Counts the workgroups that the list needs.
    Count,
    /// Casts a ray for each item of the list.
    Trace,
    /// Lists the pixels that differ from a neighbour.
    FindEdges,
    /// Casts rays across each of those.
    Antialias,
}

impl ScreenKernel {
    /// Every one.
    pub const ALL: [Self; 7] =
        [Self::Resolve, Self::Tiles, Self::Classify, Self::Count, Self::Trace, Self::FindEdges, Self::Antialias];

    /// Its function's name.
    pub fn entry_point(self) -> &'static str {
        ["resolve_depth", "settle_tiles", "classify", "count_listed", "trace_listed", "find_edges", "antialias_listed"]
            [self as usize]
    }

    /// Whether it casts rays, for the items of the list.
    pub fn casts_rays(self) -> bool {
        matches!(self, Self::Trace | Self::Antialias)
    }
}

/// One dispatch.
#[derive(Clone, Copy, Debug)]
pub struct ScreenStep {
    /// What it runs.
    pub kernel: ScreenKernel,
    /// Which of the plan's batches it is for.
    pub batch: u32,
    /// How many it has.
    pub workgroups: Workgroups,
}

/// The size of a dispatch.
#[derive(Clone, Copy, Debug)]
pub enum Workgroups {
    /// Along x and y.
    Given([u32; 2]),
    /// The three counts are at this byte of the work buffer.
    CountedAt(u64),
}

/// The constants of a dispatch.
#[derive(Clone, Copy, Debug, PartialEq, Pod, Zeroable)]
#[repr(C)]
#[expect(missing_docs, reason = "`screen/batch.wgsl` describes each field")]
pub struct ScreenBatch {
    pub eye_from_pixel: [[f32; 4]; 4],
    pub sample_places: [u32; 4],
    pub query_shift: [f32; 3],
    pub first_record: u32,
    pub tiles: [u32; 2],
    pub depth_error: [f32; 2],
    pub samples: u32,
    pub traces: u32,
    pub edge_rays: u32,
    pub first_tile: u32,
    pub tile_count: u32,
    pub first_entry: u32,
    pub plane: u32,
    pub light_lists: u32,
    pub list_stride: u32,
    pub tile_list: u32,
    pub ray_list: u32,
    pub has_smooth_normals: u32,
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

/// What all batches share.
fn common(
    Inputs { config, camera, depth, queries, .. }: &Inputs<'_>,
    layout: &Layout,
    is_resolved: bool,
) -> ScreenBatch {
    let DepthInfo { jitter: [x, y], samples, bits, .. } = *depth;
    let scale = (DVec2::new(2.0, -2.0) / camera.pixels).extend(1.0);
    let clip_from_pixel = DMat4::from_translation(dvec3(-1.0, 1.0, 0.0))
        * DMat4::from_scale(scale)
        * DMat4::from_translation(-DVec3::new(x.into(), y.into(), 0.0));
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
        eye_from_pixel: (DMat4::from_translation(-eye) * camera.shader_from_clip * clip_from_pixel)
            .as_mat4()
            .to_cols_array_2d(),
        sample_places: sample_places(samples).unwrap_or_default(),
        tiles: layout.tiles.into(),
        depth_error: [0.5 * DEPTH_STEPS * f32::EPSILON, float_step + fixed_step].map(|step| step * nearer),
        samples: if is_resolved { samples } else { 0 },
        traces: config.traces().into(),
        has_smooth_normals: depth.has_smooth_normals.into(),
        ..ScreenBatch::zeroed()
    }
}

pub(super) fn build(
    inputs: &Inputs<'_>,
    layout: &Layout,
    planes: &[Plane],
    is_resolved: bool,
) -> (Vec<ScreenBatch>, Vec<ScreenStep>) {
    let common = common(inputs, layout, is_resolved);
    let light_lists = layout.plane(planes.len()).next_multiple_of(layout.row_words) as u32;
    let (mut batches, mut first_entry) = (Vec::new(), 2 * inputs.globals.light_count);
    for (index, plane) in planes.iter().enumerate() {
        let (all, most) = (layout.tiles.element_product() * layout.layers, layout.tiles_in_a_batch(plane));
        batches.extend((0..all).step_by(most as usize).map(|first_tile| ScreenBatch {
            first_tile,
            tile_count: most.min(all - first_tile),
            first_entry,
            plane: layout.plane(index) as u32,
            light_lists,
            list_stride: plane.slots,
            tile_list: light_lists + most * plane.slots,
            ray_list: light_lists + most * (plane.slots + 2),
            ..common
        }));
        first_entry += plane.fields.len() as u32;
    }

    // An edge is found from its neighbours' values, which may be in another batch. So all go round again.
    let (edge_rays, first_round) = (inputs.config.settings.antialias, batches.clone());
    let smooths = edge_rays > 0 && inputs.config.traces();
    batches.extend(first_round.into_iter().filter(|_| smooths).map(|batch| ScreenBatch { edge_rays, ..batch }));
    let mut steps = Vec::from_iter(is_resolved.then_some(ScreenStep {
        kernel: ScreenKernel::Resolve,
        batch: 0,
        workgroups: Workgroups::Given(layout.tiles.into()),
    }));
    for (batch, ScreenBatch { tile_count, edge_rays, .. }) in (0..).zip(&batches) {
        let [lists, casts] = match edge_rays {
            0 => [ScreenKernel::Classify, ScreenKernel::Trace],
            _ => [ScreenKernel::FindEdges, ScreenKernel::Antialias],
        };
        let dispatches = [
            (ScreenKernel::Tiles, Workgroups::Given([tile_count.div_ceil(TILE_PIXELS), 1])),
            (lists, Workgroups::CountedAt(TILE_WORKGROUPS_AT)),
            (ScreenKernel::Count, Workgroups::Given([1, 1])),
            (casts, Workgroups::CountedAt(RAY_WORKGROUPS_AT)),
        ];
        steps.extend(dispatches.map(|(kernel, workgroups)| ScreenStep { kernel, batch, workgroups }));
    }
    batches.resize(batches.len().max(1), common);
    (batches, steps)
}
