//! The constants that shaders read, and their layout.
//!
//! Each light has four texels, by its index: (position, flags), (right, range), (down, radius), (domain).
//! Each view has three, after all the lights: (texel scale, texel offset), (near, far, size, margin),
//! (depth scale, depth offset, rounding, place). The last view of a face has a negative margin.
//! Before a light's first view is one that only rays read: the light's layers.

use bytemuck::{Pod, Zeroable};
use glam::{DVec2, DVec3};

use super::blur::Blur;
use crate::camera::WorldCamera;
use crate::config::{Config, Filtering};
use crate::fit::{CUBE_FACES, Domain, LightFrame, cone_cosine};
use crate::maps::{MappedLight, Maps, Place, ShadowView};
use crate::texel::{TABLE_WIDTH, Texel, with_word};
use crate::{Bias, Outside};

const LIGHT_TEXELS: usize = 4;
const VIEW_TEXELS: usize = 3;
/// Every cube face has room for a tight and a fallback view, so that a shader can find it by its number.
const FACE_TEXELS: usize = 2 * VIEW_TEXELS;

// A light's flags. Above them is the address of its first view.
const SHADOWED: u32 = 1;
const PERSPECTIVE: u32 = 2;
const FACES: u32 = 4;
const FRUSTUM: u32 = 8;
const CONE: u32 = 16;
const FIRST_VIEW_SHIFT: u32 = 8;
/// Marks a view's place as a layer of the cube array. Otherwise it is the tile's left and top, in 16 bits each.
const CUBE_LAYER: u32 = 1 << 31;

/// The constants of one camera and the settings. Positions are relative to the camera's origin.
#[derive(Clone, Copy, Debug, PartialEq, Pod, Zeroable)]
#[repr(C)]
#[expect(missing_docs, reason = "the shaders' bindings describe each field")]
pub struct Globals {
    pub eye: [f32; 3],
    pub light_count: u32,
    pub origin: [f32; 3],
    pub ray_root: u32,
    pub atlas_texel: [f32; 2],
    pub towards_light: f32,
    pub depth_step: f32,
    pub bias: [f32; 2],
    pub shadow_distance: f32,
    pub outside: f32,
    pub pcf_radius: f32,
    pub blur_radius: f32,
    pub traces: u32,
    pub blurred_pictures: u32,
    pub clip_from_position: [[f32; 4]; 4],
    pub position_from_clip: [[f32; 4]; 4],
    pub pixel_size: [f32; 2],
    pub ray_grid: u32,
    pub screen_lights: u32,
    pub screen_corner: [u32; 2],
    pub screen_size: [u32; 2],
    pub screen_thresholds: u32,
    pub marks_write_depth: u32,
    pub pixel_in_device_coordinates: [f32; 2],
    pub backwards: [f32; 3],
    pub packets: u32,
    pub tolerance: f32,
    pub camera_layers: u32,
    pub padding: [u32; 2],
}

impl Globals {
    pub(super) fn new(
        config: &Config,
        camera: &WorldCamera,
        maps: &Maps,
        light_count: u32,
        [ray_root, ray_grid]: [u32; 2],
        blur: Option<Blur>,
    ) -> Self {
        let (settings, at_eye) = (&config.settings, camera.pixel_size(0.0));
        Self {
            eye: (camera.eye - camera.origin).as_vec3().into(),
            light_count,
            origin: camera.origin.as_vec3().into(),
            ray_root,
            atlas_texel: maps.atlas.map(|side| 1.0 / side.max(1) as f32),
            towards_light: if config.reversed() { 1.0 } else { -1.0 },
            depth_step: config.depth_step(),
            bias: match settings.bias {
                Bias::Fixed { depth, normal } => [depth, normal],
                Bias::Angle => [config.angle_bias_factor(), 0.0],
                Bias::Auto => [0.0; 2],
            },
            shadow_distance: settings.shadow_distance.unwrap_or(FAR as f32),
            outside: if settings.outside == Outside::Lit { 1.0 } else { 0.0 },
            pcf_radius: if config.technique.filtering == Filtering::Radius { settings.pcf_radius } else { 0.0 },
            blur_radius: settings.blur,
            traces: config.has_bvh.into(),
            blurred_pictures: blur.map_or(0, |blur| blur.pictures),
            pixel_size: [at_eye, camera.pixel_size(1.0) - at_eye].map(|value| value as f32),
            ray_grid,
            marks_write_depth: config.marks_write_depth().into(),
            pixel_in_device_coordinates: (2.0 / camera.pixels).as_vec2().into(),
            backwards: (-camera.forward).as_vec3().into(),
            camera_layers: camera.source.layers,
            packets: config.packets(&camera.source),
            tolerance: maps.views.iter().map(ShadowView::tolerance).fold(0.0, f64::max) as f32,
            clip_from_position: camera.clip_from_shader.as_mat4().to_cols_array_2d(),
            position_from_clip: camera.shader_from_clip.as_mat4().to_cols_array_2d(),
            ..Self::zeroed()
        }
    }
}

/// Shaders cannot be trusted with infinity.
const FAR: f64 = 1e30;

fn floats(values: [f64; 4]) -> Texel {
    values.map(|value| (value.clamp(-FAR, FAR) as f32).to_bits())
}

/// The whole table, with room for `lights` indices. Those that got no views read as unshadowed.
pub(super) fn build(config: &Config, camera: &WorldCamera, maps: &Maps, lights: u32) -> Vec<Texel> {
    let mut table = Table { config, camera, texels: vec![[0; 4]; LIGHT_TEXELS * lights as usize] };
    maps.shadowed_lights().for_each(|(id, light)| table.add(id.index(), light, maps.views_of(light)));
    let mut texels = table.texels;
    texels.resize(texels.len().max(1).next_multiple_of(TABLE_WIDTH as usize), [0; 4]);
    texels
}

struct Table<'a> {
    config: &'a Config,
    camera: &'a WorldCamera,
    texels: Vec<Texel>,
}

impl Table<'_> {
    fn add(&mut self, index: u32, MappedLight { light, frame, .. }: &MappedLight, views: &[ShadowView]) {
        let anchor = (self.anchor(frame, views) - self.camera.origin).as_vec3();
        let (kind, domain) = match frame.domain {
            Domain::Everywhere => (0, [0.0; 4]),
            Domain::Frustum { half, near, far, .. } => (FRUSTUM, [half.x, half.y, near, far]),
            Domain::Cone { half_angle } => (CONE, [cone_cosine(half_angle), 0.0, 0.0, 0.0]),
        };
        let shape = if frame.perspective { PERSPECTIVE } else { 0 } | if frame.has_faces { FACES } else { 0 };
        self.texels.push([frame.layers.light, 0, 0, 0]);
        let flags = SHADOWED | kind | shape | (self.texels.len() as u32) << FIRST_VIEW_SHIFT;
        self.texels[LIGHT_TEXELS * index as usize..][..LIGHT_TEXELS].copy_from_slice(&[
            with_word(anchor, flags),
            floats(frame.world_from_light.x_axis.extend(frame.range).into()),
            floats(frame.world_from_light.y_axis.extend(light.radius()).into()),
            floats(domain),
        ]);

        // A sun's views are measured from the anchor as it was rounded.
        let anchor = anchor.as_dvec3() + self.camera.origin;
        if frame.has_faces {
            for face in 0..CUBE_FACES {
                let end = self.texels.len() + FACE_TEXELS;
                let views = views.iter().filter(|view| view.face == Some(face));
                self.add_chain(&views.collect::<Vec<_>>(), anchor);
                self.texels.resize(end, [0; 4]);
            }
        } else {
            self.add_chain(&views.iter().collect::<Vec<_>>(), anchor);
        }
    }

    /// Where positions are measured from. For a sun that is near the camera, and seldom moves.
    fn anchor(&self, frame: &LightFrame, views: &[ShadowView]) -> DVec3 {
        match views.first() {
            Some(view) if frame.has_cascades() => {
                let step = view.volume.window.bounds().size().truncate().max_element().log2().ceil().exp2();
                (self.camera.eye / step).round() * step
            }
            _ => frame.position,
        }
    }

    /// Adds the views that a shader tries in turn.
    fn add_chain(&mut self, views: &[&ShadowView], anchor: DVec3) {
        if views.is_empty() {
            // A last view that holds nothing, since its near end is past its far end.
            self.texels.extend([[0; 4], floats([1.0, -1.0, 0.0, -1.0]), [0; 4]]);
        }
        for (index, view) in views.iter().enumerate() {
            let (volume, window) = (&view.volume, &view.volume.window);
            let shift = if volume.perspective { DVec3::ZERO } else { volume.view_from_world.transform_point3(anchor) };
            let (scale, offset) = (DVec2::ONE / window.texel, (shift.truncate() - window.corner) / window.texel);
            let margin = f64::from(window.margin) * if index + 1 == views.len() { -1.0 } else { 1.0 };
            let (depth_scale, depth_offset) = view.depth_line(self.config);
            let mut depth = floats([depth_scale, depth_offset + depth_scale * shift.z, view.rounding(), 0.0]);
            depth[3] = match view.place {
                Place::Atlas(tile) => tile.x | tile.y << 16,
                Place::CubeLayer(layer) => layer | CUBE_LAYER,
            };
            self.texels.extend([
                floats([scale.x, scale.y, offset.x, offset.y]),
                floats([volume.serves_from() - shift.z, window.far - shift.z, window.size.into(), margin]),
                depth,
            ]);
        }
    }
}
