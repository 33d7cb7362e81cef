//! Keeps the shadow library in step with the scene.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::time::Duration;

use glam::DMat4;
use shadecast::{CasterId, Frustum, LightId, Notice, Settings, Shadows};
use shadecast_scene::{Instance, Light, LightKind, Pose, Scene};
use web_time::Instant;

use super::Gpu;
use super::caster_meshes::{CasterMesh, CasterMeshes};
use crate::Error;
use crate::coverage::AlphaRange;
use crate::view::View;

pub(super) struct Casters {
    pub shadows: Shadows,
    pub lights: Vec<LightId>,
    /// What had to be changed or left out.
    pub notices: Vec<String>,
    pub prepare_time: Duration,
    /// The library's time over poses since then.
    pose_time: Duration,
    /// What the maps were last fitted to.
    pub view: Option<View>,
    /// For each instance, unless it casts nothing.
    ids: Vec<Option<CasterId>>,
    /// By the scene's mesh: its instances, and what the library has for it.
    meshes: BTreeMap<usize, (Vec<usize>, Option<CasterMesh>)>,
    shared: CasterMeshes,
    /// Held back until a frame has shadows.
    moved: HashMap<usize, DMat4>,
}

impl Casters {
    pub fn new(gpu: &Gpu, scene: &Scene, alphas: &[AlphaRange], settings: Settings) -> Result<Self, Error> {
        let mut notices = Vec::new();
        let mut shadows = with_lower_map_sizes(settings, &mut notices, |lower| Shadows::new(gpu.device(), lower))?;
        let lights = scene.lights.iter().map(|light| shadows.add_light(convert(light))).collect::<Result<_, _>>()?;
        let (prepare_time, pose_time, view, meshes, moved) = Default::default();
        let (ids, shared) = (vec![None; scene.instances.len()], CasterMeshes::new(alphas));
        let mut casters = Self { shadows, lights, notices, prepare_time, pose_time, view, ids, meshes, shared, moved };
        for (index, instance) in scene.instances.iter().enumerate() {
            casters.meshes.entry(instance.mesh).or_default().0.push(index);
        }
        for mesh in casters.meshes.keys().copied().collect::<Vec<_>>() {
            let pose = scene.meshes[mesh].pose();
            if pose.is_none() || casters.add(scene, mesh, pose).is_err() || !casters.take_pose(mesh, pose) {
                casters.add(scene, mesh, None)?;
            }
        }
        Ok(casters)
    }

    /// Gives the library one of the scene's meshes and its instances, in place of any that it has.
    fn add(&mut self, scene: &Scene, mesh: usize, pose: Option<&Pose>) -> Result<(), Error> {
        let (instances, added) = self.meshes.entry(mesh).or_default();
        *added = self.shared.add(&mut self.shadows, scene, mesh, pose)?;
        for &index in &*instances {
            self.ids[index].take().map_or(Ok(()), |old| self.shadows.remove_caster(old))?;
            let instance = &scene.instances[index];
            match added.map(|mesh| self.shadows.add_caster(mesh.id, instance.world_from_mesh.as_mat4())) {
                Some(Ok(id)) => {
                    set_casting(&mut self.shadows, id, instance)?;
                    self.ids[index] = Some(id);
                }
                Some(Err(error)) => self.notices.push(format!("instance {index} casts no shadow: {error}")),
                None => {}
            }
        }
        Ok(())
    }

    /// Poses a mesh's casters, and returns whether the library could.
    fn take_pose(&mut self, mesh: usize, pose: Option<&Pose>) -> bool {
        let (instances, added) = &self.meshes[&mesh];
        let Some(pose) = pose.filter(|pose| added.is_none_or(|it| it.rest_key == Some(pose.rest_key()))) else {
            return false;
        };
        instances.iter().filter_map(|index| self.ids[*index]).all(|id| {
            let joints = self.shadows.set_joints(id, pose.joints().iter().copied());
            joints.and_then(|()| self.shadows.set_morph_weights(id, pose.morph_weights())).is_ok()
        })
    }

    /// Takes on the scene's pose.
    pub fn follow(&mut self, scene: &Scene, deformed: &[usize]) -> Result<(), Error> {
        let poses: Vec<_> = deformed.iter().map(|mesh| scene.meshes[*mesh].pose()).collect();
        let start = Instant::now();
        for (&mesh, pose) in deformed.iter().zip(poses) {
            match self.meshes.get(&mesh).and_then(|(_, added)| *added) {
                Some(CasterMesh { id, rest_key: None }) => {
                    self.shadows.set_positions(id, &scene.meshes[mesh].positions)?
                }
                // Its positions were written by hand, or its pose is past what the library takes.
                Some(_) if !self.take_pose(mesh, pose) => self.add(scene, mesh, None)?,
                _ => {}
            }
        }
        self.moved.clear();
        for (instance, id) in scene.instances.iter().zip(&self.ids) {
            if let Some(id) = *id {
                self.shadows.set_transform(id, instance.world_from_mesh.as_mat4())?;
                set_casting(&mut self.shadows, id, instance)?;
            }
        }
        scene.lights.iter().enumerate().try_for_each(|(index, light)| self.set_light(index, light))?;
        self.pose_time += start.elapsed();
        Ok(())
    }

    /// The library's, with one line for all the meshes that have no rays.
    pub fn library_notices(&self, scene: &Scene) -> Vec<String> {
        let (mut lines, mut untraced) = (Vec::new(), BTreeSet::new());
        for notice in self.shadows.notices() {
            match notice {
                Notice::Untraced { mesh, .. } => drop(untraced.insert(*mesh)),
                _ => lines.push(notice.to_string()),
            }
        }
        let first = self.meshes.iter().find(|(_, (_, added))| added.is_some_and(|it| untraced.contains(&it.id)));
        lines.extend(first.map(|(index, _)| {
            let (count, name) = (untraced.len(), &scene.meshes[*index].name);
            format!("the device has no room to trace {count} of the meshes, such as mesh {index} {name:?}: their shadows are filtered")
        }));
        lines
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

    /// Prepares the maps, and records their passes.
    pub fn draw(&mut self, gpu: &Gpu, encoder: &mut wgpu::CommandEncoder, view: &View) -> Result<(), Error> {
        let size = view.size.as_uvec2().to_array();
        let camera = shadecast::Camera::new(view.view_from_relative().as_mat4(), view.clip_from_view().as_mat4(), size)
            .with_origin(view.origin.as_vec3());
        let camera = if view.is_supersampled { camera.with_supersampling() } else { camera };
        let mut moved: Vec<_> = self.moved.drain().map(|(index, matrix)| (index, matrix.as_mat4())).collect();
        moved.sort_unstable_by_key(|(index, _)| *index);

        let start = Instant::now();
        for (instance, world_from_mesh) in moved {
            if let Some(id) = self.ids[instance] {
                self.shadows.set_transform(id, world_from_mesh)?;
            }
        }
        self.shadows.prepare(gpu.device(), gpu.queue(), &camera)?;
        self.shadows.render(encoder);
        (self.prepare_time, self.view) = (start.elapsed() + std::mem::take(&mut self.pose_time), Some(*view));
        Ok(())
    }
}

fn set_casting(shadows: &mut Shadows, id: CasterId, instance: &Instance) -> Result<(), Error> {
    shadows.set_visible(id, instance.visible)?;
    Ok(shadows.set_layers(id, instance.layers)?)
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
    converted.with_shadows(light.shadows).with_layers(light.layers)
}
