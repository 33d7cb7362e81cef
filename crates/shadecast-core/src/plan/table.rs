//! The constants that shaders read, and their layout.
//!
//! Each light has six texels, by its index: (position, flags), (right, range), (down, radius), (domain), and for the screen
//! lookups (place), (slot from 1, soft radius, whether it is dark off the screen pass's pixels, 0).
//! Each slot of the screen pass has two, after all the lights: (place), (light, soft radius, the casters' top, 0).
//! There is room for as many slots as there could be, so that what follows stays in place.
//! Each view has three, after those: (texel scale, texel offset), (near, far, size, margin),
//! (depth scale, depth offset, rounding, place). The last view of a face has a negative margin.
//! Before a light's first view is one that only rays read: the light's layers.
//! The lights that have no views share empty ones, which come first.

use std::collections::BTreeMap;
use std::sync::Arc;

use glam::{DVec2, DVec3, Vec3};

use super::blur::Blur;
use super::screen::Slots;
use crate::camera::WorldCamera;
use crate::config::{Config, Filtering};
use crate::fit::{CUBE_FACES, Domain, LightFrame, cone_cosine};
use crate::handle::LightId;
use crate::light::Light;
use crate::maps::{MappedLight, Maps, Place, ShadowView};
use crate::math::Bounds;
use crate::report::Notice;
use crate::scene::Scene;
use crate::shared::{
    CONE, FACE_TEXELS, FACES, FIRST_VIEW_SHIFT, FRUSTUM, LIGHT_TEXELS, MOST_SLOTS, PERSPECTIVE, SCREEN_TEXEL, SHADOWED,
    record,
};
use crate::texel::{TABLE_WIDTH, Texel, with_word};
use crate::{Bias, Outside};

/// Marks a view's place as a layer of the cube array. Otherwise it is the tile's left and top, in 16 bits each.
const CUBE_LAYER: u32 = 1 << 31;
const SLOT_TEXELS: u32 = 2;

record! {
    /// The constants of one camera and the settings. Positions are relative to the camera's origin.
    pub struct Globals {
        eye: [f32; 3] as vec3f,
        light_count: u32 as u32,
        origin: [f32; 3] as vec3f,
        /// The link by which a ray enters the top-level BVH.
        tlas_root: u32 as u32,
        /// One texel of the atlas, in texture coordinates.
        atlas_texel: [f32; 2] as vec2f,
        /// 1 if stored depth grows towards the light, and -1 if not, as `SHADECAST_TOWARDS_LIGHT` is.
        towards_light: f32 as f32,
        /// The absolute error of a stored depth, apart from the error that grows with the depth.
        depth_step: f32 as f32,
        /// A classic bias: the angle bias's constant, or the fixed depth and normal offsets.
        bias: [f32; 2] as vec2f,
        shadow_distance: f32 as f32,
        /// The visibility where no map applies.
        outside: f32 as f32,
        pcf_radius: f32 as f32,
        blur_radius: f32 as f32,
        /// Whether rays are cast. It is 0 while there is no BVH.
        traces: u32 as u32,
        /// How many pictures of eight lights the blurred texture holds.
        blurred_pictures: u32 as u32,
        clip_from_position: [[f32; 4]; 4] as mat4x4f,
        position_from_clip: [[f32; 4]; 4] as mat4x4f,
        /// A pixel's height in world units at the eye, and its growth for each unit of distance.
        pixel_size: [f32; 2] as vec2f,
        /// The grid of the top-level BVH's boxes.
        tlas_grid: u32 as u32,
        /// The visibility buffer's depth layers, which are 0 until the screen pass has run; where the camera's picture lies in
        /// the target; and the buffer's count of slots.
        screen_layers: u32 as u32,
        screen_corner: [u32; 2] as vec2u,
        screen_size: [u32; 2] as vec2u,
        screen_slots: u32 as u32,
        /// 1 if a marked texel has the depth of the highest thing that marked it.
        marks_write_depth: u32 as u32,
        /// A pixel's width and height in normalised device coordinates.
        pixel_in_device_coordinates: [f32; 2] as vec2f,
        /// The direction opposite to that in which the camera looks.
        backwards: [f32; 3] as vec3f,
        /// The packets of rays for a pixel that needs any. With 0 it gets one ray, at its centre.
        packets: u32 as u32,
        /// The largest tolerance of any caster in the maps, in world units.
        tolerance: f32 as f32,
        camera_layers: u32 as u32,
        /// The addresses in the visibility buffer of the depths, the entries, and the pool that lookups read.
        screen_depths: u32 as u32,
        screen_entries: u32 as u32,
        screen_pool: u32 as u32,
        padding: u32 as u32,
        more_padding: [u32; 2] as vec2u,
    }
}

impl Globals {
    pub(super) fn new(
        config: &Config,
        camera: &WorldCamera,
        maps: &Maps,
        light_count: u32,
        [tlas_root, tlas_grid]: [u32; 2],
        blur: Option<Blur>,
    ) -> Self {
        let (settings, at_eye) = (&config.settings, camera.pixel_size(0.0));
        Self {
            eye: (camera.eye - camera.origin).as_vec3().into(),
            light_count,
            origin: camera.origin.as_vec3().into(),
            tlas_root,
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
            tlas_grid,
            marks_write_depth: config.marks_write_depth().into(),
            pixel_in_device_coordinates: (2.0 / camera.pixels).as_vec2().into(),
            backwards: (-camera.forward).as_vec3().into(),
            camera_layers: camera.source.layers,
            packets: config.packets(&camera.source),
            tolerance: maps.tolerance as f32,
            clip_from_position: camera.clip_from_shader.as_mat4().to_cols_array_2d(),
            position_from_clip: camera.shader_from_clip.as_mat4().to_cols_array_2d(),
            ..Self::default()
        }
    }
}

/// Shaders cannot be trusted with infinity.
const FAR: f64 = 1e30;

fn floats(values: [f64; 4]) -> Texel {
    values.map(|value| (value.clamp(-FAR, FAR) as f32).to_bits())
}

/// One camera's table, kept from plan to plan.
#[derive(Default)]
pub(super) struct Table {
    /// The table as it would be if no light had a view or a slot. Most lamps of a large world need no more.
    blank: Vec<Texel>,
    /// The lights' revision, the camera's origin and the room for slots that `blank` was made for.
    blank_inputs: Option<(u64, DVec3, u32)>,
    texels: Arc<Vec<Texel>>,
    /// The revisions of the maps and the slots that `texels` was made for. A change in any other input updates the maps.
    revisions: Option<[u64; 2]>,
}

impl Table {
    /// Brings the table up to date, and returns it.
    pub fn update(
        &mut self,
        scene: &Scene,
        config: &Config,
        camera: &WorldCamera,
        maps: &Maps,
        slots: &Slots,
    ) -> Arc<Vec<Texel>> {
        let revisions = [maps.revision, slots.revision];
        if self.revisions.replace(revisions) == Some(revisions) {
            return self.texels.clone();
        }
        let lights = scene.lights.span() as u32;
        let most_slots = if config.lookup.has_screen_pass { lights.min(MOST_SLOTS) } else { 0 };
        let inputs = (scene.lights_revision, camera.origin, most_slots);
        if self.blank_inputs.replace(inputs) != Some(inputs) {
            let texels = vec![[0; 4]; (LIGHT_TEXELS * lights + SLOT_TEXELS * most_slots) as usize];
            self.blank = Writer { config, camera, texels }.with_viewless_lights(scene);
        }

        let mut writer = Writer { config, camera, texels: Vec::with_capacity(self.texels.len()) };
        writer.texels.extend_from_slice(&self.blank);
        let casters = scene.casters.bounds().widen();
        for (slot, id) in (0..).zip(&slots.lights) {
            let records = writer.add_slot(*id, &maps.lights[id], (slot, slot < slots.soft), casters);
            writer.texels[(LIGHT_TEXELS * lights + SLOT_TEXELS * slot) as usize..][..2].copy_from_slice(&records);
        }
        for (id, light) in &maps.lights {
            match maps.views_of(light) {
                _ if !light.is_shadowed => writer.record(id.index()).fill([0; 4]),
                [] => {}
                views => writer.add(id.index(), light, views),
            }
        }
        for notice in &slots.notices {
            if let Notice::Unshadowed { light } = notice {
                writer.screen_record(light.index())[1] = [0; 4];
            }
        }
        let mut texels = writer.texels;
        texels.resize(texels.len().max(1).next_multiple_of(TABLE_WIDTH as usize), [0; 4]);
        if texels != *self.texels {
            self.texels = Arc::new(texels);
        }
        self.texels.clone()
    }
}

struct Writer<'a> {
    config: &'a Config,
    camera: &'a WorldCamera,
    texels: Vec<Texel>,
}

impl Writer<'_> {
    /// Adds every light that casts shadows, with no views. Rays still give such a light its shadow.
    fn with_viewless_lights(mut self, scene: &Scene) -> Vec<Texel> {
        let mut first_views = BTreeMap::new();
        for (id, light) in scene.casting_lights() {
            let frame = LightFrame::new(light, self.camera.source.layers);
            let shared = first_views.entry((light.layers, frame.has_faces));
            let first_view = *shared.or_insert_with(|| self.add_views(&frame, &[], DVec3::ZERO));
            self.set_light(id.index(), light, &frame, (frame.position - self.camera.origin).as_vec3(), first_view);
            self.screen_record(id.index())[1][2] = (self.config.settings.outside != Outside::Lit).into();
        }
        self.texels
    }

    fn record(&mut self, index: u32) -> &mut [Texel] {
        &mut self.texels[(LIGHT_TEXELS * index) as usize..][..LIGHT_TEXELS as usize]
    }

    fn screen_record(&mut self, index: u32) -> &mut [Texel] {
        &mut self.record(index)[SCREEN_TEXEL as usize..]
    }

    /// Points a light at its slot, and returns the slot's own record.
    fn add_slot(
        &mut self,
        id: LightId,
        MappedLight { light, frame, .. }: &MappedLight,
        (slot, is_soft): (u32, bool),
        casters: Bounds,
    ) -> [Texel; SLOT_TEXELS as usize] {
        /// A range whose square is still a float.
        const FARTHEST: f64 = 1e18;
        let (origin, towards) = (self.camera.origin, -frame.world_from_light.z_axis);
        let place = match frame.perspective {
            true => {
                with_word((frame.position - origin).as_vec3(), (frame.range.min(FARTHEST).powi(2) as f32).to_bits())
            }
            false => floats(towards.extend(-1.0).into()),
        };
        let heights = casters.corners().into_iter().map(|corner| (corner - origin).dot(towards));
        let top = heights.reduce(f64::max).filter(|_| is_soft && !frame.perspective && !casters.is_empty());
        let [radius, top, ..] = floats([if is_soft { light.radius() } else { 0.0 }, top.unwrap_or(0.0), 0.0, 0.0]);
        let record = self.screen_record(id.index());
        (record[0], record[1][0], record[1][1]) = (place, slot + 1, radius);
        [place, [id.index(), radius, top, 0]]
    }

    fn add(&mut self, index: u32, MappedLight { light, frame, .. }: &MappedLight, views: &[ShadowView]) {
        let anchor = (self.anchor(frame, views) - self.camera.origin).as_vec3();
        // A sun's views are measured from the anchor as it was rounded.
        let first_view = self.add_views(frame, views, anchor.as_dvec3() + self.camera.origin);
        self.set_light(index, light, frame, anchor, first_view);
    }

    fn set_light(&mut self, index: u32, light: &Light, frame: &LightFrame, anchor: Vec3, first_view: u32) {
        let (kind, domain) = match frame.domain {
            Domain::Everywhere => (0, [0.0; 4]),
            Domain::Frustum { half, near, far, .. } => (FRUSTUM, [half.x, half.y, near, far]),
            Domain::Cone { half_angle } => (CONE, [cone_cosine(half_angle), 0.0, 0.0, 0.0]),
        };
        let shape = if frame.perspective { PERSPECTIVE } else { 0 } | if frame.has_faces { FACES } else { 0 };
        let flags = SHADOWED | kind | shape | first_view << FIRST_VIEW_SHIFT;
        self.record(index)[..SCREEN_TEXEL as usize].copy_from_slice(&[
            with_word(anchor, flags),
            floats(frame.world_from_light.x_axis.extend(frame.range).into()),
            floats(frame.world_from_light.y_axis.extend(light.radius()).into()),
            floats(domain),
        ]);
    }

    /// Adds a light's layers and its views, and returns the address of the first view.
    fn add_views(&mut self, frame: &LightFrame, views: &[ShadowView], anchor: DVec3) -> u32 {
        self.texels.push([frame.layers.light, 0, 0, 0]);
        let first_view = self.texels.len() as u32;
        if frame.has_faces {
            // A light's views are in the order of their faces.
            let mut rest = views;
            for face in 0..CUBE_FACES {
                let (end, chain) =
                    (self.texels.len() + FACE_TEXELS as usize, rest.partition_point(|it| it.face == Some(face)));
                self.add_chain(&rest[..chain], anchor);
                self.texels.resize(end, [0; 4]);
                rest = &rest[chain..];
            }
        } else {
            self.add_chain(views, anchor);
        }
        first_view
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
    fn add_chain(&mut self, views: &[ShadowView], anchor: DVec3) {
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
