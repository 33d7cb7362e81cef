//! Keeps the shadow library in step with the scene.

use std::collections::{BTreeSet, HashMap};
use std::time::Duration;

use glam::{DMat4, DVec3};
use shadecast::{CasterId, Frustum, LightId, Mask, MaskId, MeshId, Settings, Shadows};
use shadecast_scene::{Light, LightKind, Scene, Texture, Wrap};
use web_time::Instant;

use super::Gpu;
use crate::Error;
use crate::coverage::Coverage;
use crate::view::View;

pub(super) struct Casters {
    pub shadows: Shadows,
    pub lights: Vec<LightId>,
    /// What had to be changed or left out.
    pub notices: Vec<String>,
    pub prepare_time: Duration,
    /// The library's time over poses since then.
    pose_time: Duration,
    /// What positions are relative to in the maps as last fitted.
    pub origin: DVec3,
    /// For each instance, unless it casts nothing.
    ids: Vec<Option<CasterId>>,
    meshes: Vec<Option<MeshId>>,
    /// Held back until a frame has shadows.
    moved: HashMap<usize, DMat4>,
}

impl Casters {
    pub fn new(gpu: &Gpu, scene: &Scene, settings: Settings) -> Result<Self, Error> {
        let mut notices = Vec::new();
        let mut shadows = with_lower_map_sizes(settings, &mut notices, |lower| Shadows::new(gpu.device(), lower))?;
        let meshes = add_meshes(&mut shadows, scene)?;
        let mut ids = Vec::with_capacity(scene.instances.len());
        for (index, instance) in scene.instances.iter().enumerate() {
            let added = meshes[instance.mesh].map(|mesh| shadows.add_caster(mesh, instance.world_from_mesh.as_mat4()));
            ids.push(added.transpose().unwrap_or_else(|error| {
                notices.push(format!("instance {index} casts no shadow: {error}"));
                None
            }));
            if let Some(id) = ids[index].filter(|_| !instance.visible) {
                shadows.set_visible(id, false)?;
            }
        }
        let lights = scene.lights.iter().map(|light| shadows.add_light(convert(light))).collect::<Result<_, _>>()?;
        let (prepare_time, pose_time, origin) = Default::default();
        Ok(Self { shadows, lights, notices, prepare_time, pose_time, origin, ids, meshes, moved: HashMap::new() })
    }

    /// Takes on the scene's pose.
    pub fn follow(&mut self, scene: &Scene, deformed: &[usize]) -> Result<(), Error> {
        let start = Instant::now();
        for &mesh in deformed {
            if let Some(id) = self.meshes[mesh] {
                self.shadows.set_positions(id, &scene.meshes[mesh].positions)?;
            }
        }
        self.moved.clear();
        for (instance, id) in scene.instances.iter().zip(&self.ids) {
            if let Some(id) = *id {
                self.shadows.set_transform(id, instance.world_from_mesh.as_mat4())?;
                self.shadows.set_visible(id, instance.visible)?;
            }
        }
        scene.lights.iter().enumerate().try_for_each(|(index, light)| self.set_light(index, light))?;
        self.pose_time += start.elapsed();
        Ok(())
    }

    pub fn set_settings(&mut self, settings: Settings) -> Result<(), Error> {
        with_lower_map_sizes(settings, &mut self.notices, |lower| self.shadows.set_settings(lower))
    }

    pub fn set_light(&mut self, index: usize, light: &Light) -> Result<(), Error> {
        Ok(self.shadows.set_light(self.lights[index], convert(light))?)
    }

    pub fn set_transform(&mut self, instance: usize, world_from_mesh: DMat4) {
        self.moved.insert(instance, world_from_mesh);
    }

    pub fn prepare(&mut self, gpu: &Gpu, view: &View) -> Result<(), Error> {
        let size = view.size.as_uvec2().to_array();
        let camera = shadecast::Camera::new(view.view_from_relative().as_mat4(), view.clip_from_view().as_mat4(), size)
            .with_origin(view.origin.as_vec3());
        let mut moved: Vec<_> = self.moved.drain().map(|(index, matrix)| (index, matrix.as_mat4())).collect();
        moved.sort_unstable_by_key(|(index, _)| *index);

        let start = Instant::now();
        for (instance, world_from_mesh) in moved {
            if let Some(id) = self.ids[instance] {
                self.shadows.set_transform(id, world_from_mesh)?;
            }
        }
        self.shadows.prepare(gpu.device(), gpu.queue(), &camera)?;
        (self.prepare_time, self.origin) = (start.elapsed() + std::mem::take(&mut self.pose_time), view.origin);
        Ok(())
    }
}

/// Tries the map size asked for, then each power of two below it that the device may have.
fn with_lower_map_sizes<T>(
    mut settings: Settings,
    notices: &mut Vec<String>,
    mut attempt: impl FnMut(Settings) -> Result<T, shadecast::Error>,
) -> Result<T, Error> {
    const LOWERED: &str = "a map size of";
    let wanted = settings.map_size;
    loop {
        match (attempt(settings.clone()), settings.map_size) {
            (Err(shadecast::Error::TooLarge { .. }), Some(size)) if size > 1 => {
                settings.map_size = Some(1 << (size - 1).ilog2());
            }
            (result, used) => {
                notices.retain(|notice| result.is_err() || !notice.starts_with(LOWERED));
                if let (Ok(_), Some(wanted), Some(used)) = (&result, wanted, used)
                    && used != wanted
                {
                    notices.push(format!("{LOWERED} {wanted} is past the device's limit: using {used}"));
                }
                return Ok(result?);
            }
        }
    }
}

fn add_meshes(shadows: &mut Shadows, scene: &Scene) -> Result<Vec<Option<MeshId>>, Error> {
    let used: BTreeSet<usize> = scene.instances.iter().map(|instance| instance.mesh).collect();
    let mut masks: HashMap<(Texture, u32), MaskId> = HashMap::new();
    let mut ids = vec![None; scene.meshes.len()];
    for index in used {
        let mesh = &scene.meshes[index];
        ids[index] = match Coverage::of(&scene.materials[mesh.material]) {
            _ if mesh.indices.is_empty() => None,
            Coverage::Empty => None,
            Coverage::Solid => Some(shadows.add_mesh(&mesh.positions, &mesh.indices)?),
            Coverage::Cutout { texture, cutoff } => {
                let key = (texture, cutoff.to_bits());
                let mask = match masks.get(&key) {
                    Some(&mask) => mask,
                    None => add_mask(shadows, scene, texture, cutoff)?,
                };
                masks.insert(key, mask);
                Some(shadows.add_cutout_mesh(&mesh.positions, &mesh.indices, &mesh.uvs, mask)?)
            }
        };
    }
    Ok(ids)
}

fn add_mask(shadows: &mut Shadows, scene: &Scene, texture: Texture, cutoff: f32) -> Result<MaskId, Error> {
    let image = &scene.images[texture.image];
    let alpha: Vec<u8> = image.rgba.iter().skip(3).step_by(4).copied().collect();
    let wrap = texture.sampler.wrap.map(|wrap| match wrap {
        Wrap::Repeat => shadecast::Wrap::Repeat,
        Wrap::Clamp => shadecast::Wrap::Clamp,
        Wrap::Mirror => shadecast::Wrap::Mirror,
    });
    let mask = Mask::new(image.width, image.height, &alpha, cutoff);
    Ok(shadows.add_mask(mask.with_wrap(wrap).with_nearest(texture.sampler.nearest))?)
}

fn convert(light: &Light) -> shadecast::Light {
    let position = light.position.as_vec3();
    let mut converted = match light.kind {
        LightKind::Sun => shadecast::Light::sun(light.direction),
        LightKind::Point => shadecast::Light::point(position),
        LightKind::Spot { outer_angle, .. } => shadecast::Light::spot(position, light.direction, outer_angle),
    };
    if let Some(range) = light.range.filter(|_| light.kind != LightKind::Sun) {
        converted = converted.with_range(range);
    }
    if let Some(size) = light.size {
        converted = converted.with_size(size);
    }
    if let (Some(frustum), LightKind::Spot { .. }) = (light.frustum, light.kind) {
        let frustum = Frustum::perspective(frustum.up, frustum.field_of_view, frustum.near, frustum.far);
        converted = converted.with_frustum(frustum);
    }
    converted.with_shadows(light.shadows)
}
