//! The constants that shaders read, as `view.wgsl` lays them out.
//!
//! Each light has four texels, by its index: (position, flags), (right, range), (down, radius), (domain).
//! Each view has three, after all the lights: (texel scale, texel offset), (near, far, size, margin),
//! (depth scale, depth offset, rounding, place). The last view of a face has a negative margin.

use bytemuck::{Pod, Zeroable};
use glam::{DVec2, DVec3};

use super::blur::Blur;
use super::view::{Place, View};
use crate::camera::Viewer;
use crate::config::Config;
use crate::fit::{Domain, LightFrame};
use crate::light::Kind;
use crate::texel::{TABLE_WIDTH, Texel, with_word};
use crate::{Bias, Filter, Light, Outside};

const SHADOWED: u32 = 1;
const PERSPECTIVE: u32 = 2;
const FACES: u32 = 4;
const FRUSTUM: u32 = 8;
const CONE: u32 = 16;
const FIRST_VIEW_SHIFT: u32 = 8;
const CUBE_LAYER: u32 = 1 << 31;

/// The constants of one camera and the settings. Positions are relative to the camera's origin.
#[derive(Clone, Copy, Debug, PartialEq, Pod, Zeroable)]
#[repr(C)]
#[expect(missing_docs, reason = "`bindings.wgsl` describes each field")]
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
    pub pixel_size: [f32; 4],
}

impl Globals {
    pub(super) fn new(
        config: &Config,
        viewer: &Viewer,
        atlas: [u32; 2],
        light_count: u32,
        ray_root: u32,
        blur: Option<Blur>,
    ) -> Self {
        let (settings, at_eye) = (&config.settings, viewer.pixel_size(0.0));
        Self {
            eye: (viewer.eye - viewer.origin).as_vec3().into(),
            light_count,
            origin: viewer.origin.as_vec3().into(),
            ray_root,
            atlas_texel: atlas.map(|side| 1.0 / side.max(1) as f32),
            towards_light: if config.reversed() { 1.0 } else { -1.0 },
            depth_step: config.depth_step(),
            bias: match settings.bias {
                Bias::Fixed { depth, normal } => [depth, normal],
                Bias::Angle => [if config.filter == Filter::Point { 0.001 } else { 0.0005 }, 0.0],
                Bias::Auto => [0.0; 2],
            },
            shadow_distance: settings.shadow_distance.unwrap_or(FAR as f32),
            outside: if settings.outside == Outside::Lit { 1.0 } else { 0.0 },
            pcf_radius: settings.pcf_radius,
            blur_radius: settings.blur,
            traces: config.traces().into(),
            blurred_pictures: blur.map_or(0, |blur| blur.pictures),
            pixel_size: [at_eye, viewer.pixel_size(1.0) - at_eye, 0.0, 0.0].map(|value| value as f32),
            clip_from_position: viewer.clip_from_shader.as_mat4().to_cols_array_2d(),
            position_from_clip: viewer.shader_from_clip.as_mat4().to_cols_array_2d(),
        }
    }
}

/// Shaders cannot be trusted with infinity.
const FAR: f64 = 1e30;

fn floats(values: [f64; 4]) -> Texel {
    values.map(|value| (value.clamp(-FAR, FAR) as f32).to_bits())
}

pub(super) struct Table<'a> {
    pub config: &'a Config,
    pub viewer: &'a Viewer,
    pub texels: Vec<Texel>,
}

impl<'a> Table<'a> {
    /// Every light starts out with no shadow.
    pub fn new(config: &'a Config, viewer: &'a Viewer, lights: usize) -> Self {
        Self { config, viewer, texels: vec![[0; 4]; 4 * lights] }
    }

    pub fn add(&mut self, index: u32, light: &Light, frame: &LightFrame, views: &[View]) {
        let anchor = (self.anchor(frame, views) - self.viewer.origin).as_vec3();
        let (kind, domain) = match frame.domain {
            Domain::Everywhere => (0, [0.0; 4]),
            Domain::Frustum { half, near, far, .. } => (FRUSTUM, [half.x, half.y, near, far]),
            Domain::Cone { half_angle } => (CONE, [half_angle.cos() - 1e-6, 0.0, 0.0, 0.0]),
        };
        let shape = if frame.perspective { PERSPECTIVE } else { 0 } | if frame.has_faces { FACES } else { 0 };
        let flags = SHADOWED | kind | shape | (self.texels.len() as u32) << FIRST_VIEW_SHIFT;
        let radius = f64::from(light.size) * 0.5;
        self.texels[4 * index as usize..][..4].copy_from_slice(&[
            with_word(anchor, flags),
            floats(frame.world_from_light.x_axis.extend(frame.range).into()),
            floats(
                frame
                    .world_from_light
                    .y_axis
                    .extend(if light.kind == Kind::Sun { radius.tan() } else { radius })
                    .into(),
            ),
            floats(domain),
        ]);

        // A sun's views are measured from the anchor as it was rounded.
        let anchor = anchor.as_dvec3() + self.viewer.origin;
        if frame.has_faces {
            for face in 0..6 {
                let end = self.texels.len() + 6;
                let views = views.iter().filter(|view| view.key / 2 == face);
                self.add_chain(&views.collect::<Vec<_>>(), anchor);
                self.texels.resize(end, [0; 4]);
            }
        } else {
            self.add_chain(&views.iter().collect::<Vec<_>>(), anchor);
        }
    }

    /// Where positions are measured from. For a sun that is near the camera, and seldom moves.
    fn anchor(&self, frame: &LightFrame, views: &[View]) -> DVec3 {
        match views.first() {
            Some(view) if frame.domain == Domain::Everywhere && !frame.perspective => {
                let step = view.volume.window.bounds().size().truncate().max_element().log2().ceil().exp2();
                (self.viewer.eye / step).round() * step
            }
            _ => frame.position,
        }
    }

    fn add_chain(&mut self, views: &[&View], anchor: DVec3) {
        if views.is_empty() {
            self.texels.extend([[0; 4], floats([1.0, -1.0, 0.0, -1.0]), [0; 4]]);
        }
        for (index, view) in views.iter().enumerate() {
            let (volume, window) = (&view.volume, &view.volume.window);
            let shift = if volume.perspective { DVec3::ZERO } else { volume.view_from_world.transform_point3(anchor) };
            let (scale, offset) = (DVec2::ONE / window.texel, (shift.truncate() - window.corner) / window.texel);
            let margin = f64::from(window.margin) * if index + 1 == views.len() { -1.0 } else { 1.0 };
            let near = if volume.flatten_at.is_finite() { volume.flatten_at } else { window.near };
            let (depth_scale, depth_offset) = view.depth_line(self.config);
            let mut depth = floats([depth_scale, depth_offset + depth_scale * shift.z, view.rounding(), 0.0]);
            depth[3] = match view.place {
                Place::Atlas(tile) => tile.x | tile.y << 16,
                Place::CubeLayer(layer) => layer | CUBE_LAYER,
            };
            self.texels.extend([
                floats([scale.x, scale.y, offset.x, offset.y]),
                floats([near - shift.z, window.far - shift.z, window.size.into(), margin]),
                depth,
            ]);
        }
    }

    pub fn finish(mut self) -> Vec<Texel> {
        self.texels.resize(self.texels.len().max(1).next_multiple_of(TABLE_WIDTH as usize), [0; 4]);
        self.texels
    }
}
