//! The constants of Direct3D's level 9 shaders, which read no table and one view in each pass.
//!
//! Each receiver is lit by one of a light's passes: the first view of its cube face that holds it, or else the last
//! view.

use std::collections::BTreeMap;
use std::f32::consts::FRAC_2_PI;

use bytemuck::{Pod, Zeroable};
use glam::{DAffine3, DMat3, DVec2, DVec3, DVec4};

use crate::camera::WorldCamera;
use crate::config::{Config, Filtering, LEVEL_9_TESTED_VIEWS};
use crate::fit::{CUBE_FACES, Domain, LightFrame, cone_cosine};
use crate::maps::{Maps, Place, ShadowView};
use crate::{Bias, Outside};

type Vector = [f32; 4];

/// One pass over one light's receivers.
#[derive(Clone, Copy, Debug, PartialEq, Pod, Zeroable)]
#[repr(C)]
#[expect(missing_docs, reason = "`level9.hlsl` describes each field, in this order")]
pub struct Level9Pass {
    pub light_from_position: [Vector; 3],
    pub view_from_light: [Vector; 3],
    pub grid: Vector,
    pub depth: Vector,
    pub slope_bias: Vector,
    pub rounding: Vector,
    pub eye: Vector,
    pub box_centres: [Vector; 3],
    pub box_squares: [Vector; 3],
    pub claims: Vector,
    pub tile: Vector,
    pub domain: [Vector; 3],
    pub frustum: Vector,
    pub shares: Vector,
    pub angle: Vector,
}

/// Stands in for infinity. It is past any value that a level 9 pixel shader needs, but finite in its 24-bit floats.
const FAR: f64 = 1e18;
/// A view serves this many texels into its margin, so that rounding leaves no crack along its border.
const BORDER_SLACK: f64 = 0.1;
/// How many texels the rasteriser may move a vertex: half a step of 4 sub-pixel bits.
const SNAPPING: f64 = 1.0 / 32.0;
/// The offset along the normal, in texels. More would hide acne on curved surfaces, and detach shadows.
const NORMAL_OFFSET: f64 = 0.125;
/// Steps of single precision that a point may lose on its way to the light's space: one for each term of a row.
const ROUNDINGS_PER_POINT: f64 = 4.0;
/// Level 9 has no room for `acos`. sqrt(1 - cosine) / acos(cosine) is 2 / π + this × cosine, to within 0.3%.
const ANGLE_FIT_SLOPE: f32 = 0.0705;

fn vector(values: impl Into<DVec4>) -> Vector {
    values.into().clamp(DVec4::splat(-FAR), DVec4::splat(FAR)).as_vec4().into()
}

fn rows(transform: DAffine3) -> [Vector; 3] {
    [0, 1, 2].map(|row| vector(transform.matrix3.row(row).extend(transform.translation[row])))
}

impl Level9Pass {
    /// The one pass of a light with no shadow.
    pub fn unshadowed() -> Self {
        Self { frustum: [1.0; 4], shares: [1.0, 1.0, 0.0, 0.0], ..Self::zeroed() }
    }
}

/// The passes over each shadowed light's receivers, by the light's index. Other levels have none.
pub(crate) fn passes(config: &Config, camera: &WorldCamera, maps: &Maps) -> BTreeMap<u32, Vec<Level9Pass>> {
    let lights = maps.shadowed_lights().take_while(|_| config.tier.is_level_9());
    lights
        .map(|(id, light)| (id.index(), light_passes(config, camera, maps.atlas, &light.frame, maps.views_of(light))))
        .collect()
}

fn light_passes(
    config: &Config,
    camera: &WorldCamera,
    atlas: [u32; 2],
    frame: &LightFrame,
    views: &[ShadowView],
) -> Vec<Level9Pass> {
    // A sun's positions are measured from its first cascade, where precision matters most.
    let anchor = match views.first() {
        Some(view) if frame.has_cascades() => view.volume.window.bounds().centre(),
        _ => DVec3::ZERO,
    };
    let light_from_world = frame.view_from_world(None);
    let light_from_position =
        DAffine3::from_translation(-anchor) * light_from_world * DAffine3::from_translation(camera.origin);
    let light = Level9Pass { light_from_position: rows(light_from_position), ..light_constants(config, camera, frame) };

    let mut passes = Vec::new();
    for face in 0..if frame.has_faces { CUBE_FACES } else { 1 } {
        let chain: Vec<_> = views.iter().filter(|view| view.face.is_none_or(|own| own == face)).collect();
        let face_from_light = frame.view_from_world(frame.has_faces.then_some(face)).matrix3 * frame.world_from_light;
        // Rounded to exactly 0 and ±1, so that two faces never disagree about a point.
        let face_from_light = DMat3::from_cols_array(&face_from_light.to_cols_array().map(f64::round));
        let mut shared = Level9Pass { view_from_light: rows(DAffine3::from_mat3(face_from_light)), ..light };
        for (index, view) in chain.iter().take(LEVEL_9_TESTED_VIEWS).enumerate() {
            let (low, high) = served(view, anchor);
            for axis in 0..3 {
                shared.box_centres[axis][index] = ((low[axis] + high[axis]) * 0.5) as f32;
                shared.box_squares[axis][index] = ((high[axis] - low[axis]) * 0.5).powi(2) as f32;
            }
        }
        passes.extend(chain.is_empty().then_some(shared));
        for (index, view) in chain.iter().enumerate() {
            let is_last = index + 1 == chain.len();
            let mut pass = with_view(shared, config, atlas, view, anchor);
            pass.claims = std::array::from_fn(|other| match other.cmp(&index) {
                std::cmp::Ordering::Less => -1.0,
                std::cmp::Ordering::Equal if !is_last => 1.0,
                _ => 0.0,
            });
            pass.shares[0] = f32::from(is_last);
            passes.push(pass);
        }
    }
    passes
}

/// A pass with no map: its depth is 0, which every texel lets through.
fn light_constants(config: &Config, camera: &WorldCamera, frame: &LightFrame) -> Level9Pass {
    let settings = &config.settings;
    // Three conditions on a point's distance and z, each met where it is not negative.
    let (mut by_distance, mut by_z, mut constant) = (DVec4::ZERO, DVec4::ZERO, DVec4::ZERO);
    if frame.range.is_finite() {
        (by_distance.x, constant.x) = (-1.0, frame.range);
    }
    let mut half = DVec2::splat(FAR);
    match frame.domain {
        Domain::Frustum { half: size, near, far, .. } => {
            (half, by_z.y, constant.y, by_z.z, constant.z) = (size, 1.0, -near, -1.0, far);
        }
        Domain::Cone { half_angle } => (by_distance.y, by_z.y) = (-cone_cosine(half_angle), 1.0),
        Domain::Everywhere => {}
    }
    let per_distance = settings.shadow_distance.map_or(0.0, |distance| 1.0 / f64::from(distance));
    Level9Pass {
        depth: [0.0, 0.0, frame.perspective.into(), frame.has_faces.into()],
        eye: vector((camera.eye - camera.origin).extend(per_distance)),
        domain: [by_distance, by_z, constant].map(vector),
        frustum: vector([half.x * half.x, half.y * half.y, FAR, FAR]),
        shares: [1.0, (settings.outside == Outside::Lit).into(), 0.0, 0.0],
        ..Level9Pass::zeroed()
    }
}

/// The corners of the box in which a view serves receivers.
fn served(view: &ShadowView, anchor: DVec3) -> (DVec3, DVec3) {
    let (volume, window) = (&view.volume, &view.volume.window);
    let inner = window.bounds().grown(-window.texel.extend(0.0) * (f64::from(window.margin) - BORDER_SLACK));
    (inner.min.with_z(volume.serves_from()) - anchor, inner.max.min(DVec3::splat(FAR)) - anchor)
}

fn with_view(mut pass: Level9Pass, config: &Config, atlas: [u32; 2], view: &ShadowView, anchor: DVec3) -> Level9Pass {
    let Place::Atlas(tile) = view.place else { return pass };
    let window = &view.volume.window;
    let (extent, corner) = (DVec2::from(atlas.map(f64::from)), DVec2::new(tile.x.into(), tile.y.into()));
    let scale = 1.0 / (window.texel * extent);
    let offset = (anchor.truncate() - window.corner) * scale + corner / extent;
    pass.grid = vector([scale.x, scale.y, offset.x, offset.y]);
    let half = f64::from(window.size) * 0.5;
    let (centre, square) = ((corner + half) / extent, ((half - 0.5) / extent).powf(2.0));
    pass.tile = vector([centre.x, centre.y, square.x, square.y]);

    let (depth_scale, depth_offset) = view.depth_line(config);
    let (mut depth_bias, mut kernel_radius, mut normal_offset) = (0.0, 0.0, 0.0);
    match config.settings.bias {
        Bias::Auto => {
            // One texel is read from its middle, and four from their shared corner.
            kernel_radius = if config.technique.filtering == Filtering::Nearest { 0.5 } else { 1.0 } + SNAPPING;
            normal_offset = NORMAL_OFFSET;
            // The stored depth and the receiver's are both rounded, so each bound counts twice.
            depth_bias = 2.0 * f64::from(config.depth_step());
            let epsilon = f64::from(f32::EPSILON);
            pass.rounding = vector([2.0 * view.rounding() + view.tolerance(), ROUNDINGS_PER_POINT * epsilon, 0.0, 0.0]);
        }
        Bias::Fixed { depth, normal } => (depth_bias, normal_offset) = (depth.into(), normal.into()),
        Bias::Angle => {
            // The shader takes ten times the bias, so that `saturate` clamps it to 0.1.
            let tenfold = if config.technique.filtering == Filtering::Nearest { 0.01 } else { 0.005 };
            pass.angle = [pass.depth[2], 1.0 - pass.depth[2], FRAC_2_PI * tenfold, ANGLE_FIT_SLOPE * tenfold];
        }
    }
    pass.depth[0] = depth_scale as f32;
    pass.depth[1] = (depth_offset + depth_scale * anchor.z - depth_bias) as f32;
    let slope = window.texel * kernel_radius * depth_scale.abs();
    pass.slope_bias = vector([slope.x, slope.y, normal_offset * window.texel.max_element(), 0.0]);
    pass
}
