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
use crate::coverage::Finish;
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
    /// For each instance, a caster for each of the library's meshes that it has.
    ids: Vec<Vec<CasterId>>,
    /// By the scene's mesh: its instances, and what the library has for it.
    meshes: BTreeMap<usize, (Vec<usize>, Vec<CasterMesh>)>,
    shared: CasterMeshes,
    /// Held back until a frame has shadows.
    moved: HashMap<usize, DMat4>,
}

impl Casters {
    pub fn new(gpu: &Gpu, scene: &Scene, finishes: &[Finish], settings: Settings) -> Result<Self, Error> {
        let mut notices = Vec::new();
        let mut shadows = with_lower_map_sizes(settings, &mut notices, |lower| Shadows::new(gpu.device(), lower))?;
        let lights = scene.lights.iter().map(|light| shadows.add_light(convert(light))).collect::<Result<_, _>>()?;
        let (prepare_time, pose_time, view, meshes, moved) = Default::default();
        let (ids, shared) = (vec![Vec::new(); scene.instances.len()], CasterMeshes::default());
        let mut casters = Self { shadows, lights, notices, prepare_time, pose_time, view, ids, meshes, shared, moved };
        for (index, instance) in scene.instances.iter().enumerate() {
            casters.meshes.entry(instance.mesh).or_default().0.push(index);
        }
        casters.renew(scene, finishes, &casters.meshes.keys().copied().collect::<Vec<_>>())?;
        Ok(casters)
    }

    /// Gives the library these of the scene's meshes, in place of any that it has for them.
    pub fn renew(&mut self, scene: &Scene, finishes: &[Finish], meshes: &[usize]) -> Result<(), Error> {
        let old = meshes.iter().filter_map(|mesh| self.meshes.get(mesh)).flat_map(|(_, added)| added);
        let old: BTreeSet<_> = old.map(|added| added.id).collect();
        self.shared.forget(&old);
        for &mesh in meshes {
            let pose = scene.meshes[mesh].pose();
            if pose.is_none() || self.add(scene, finishes, mesh, pose).is_err() || !self.take_pose(mesh, pose) {
                self.add(scene, finishes, mesh, None)?;
            }
        }
        old.into_iter().try_for_each(|mesh| self.shadows.remove_mesh(mesh))?;
        self.shared.free_unused_masks(&mut self.shadows);
        Ok(())
    }

    /// Adds one of the scene's meshes, and gives its instances new casters.
    fn add(&mut self, scene: &Scene, finishes: &[Finish], mesh: usize, pose: Option<&Pose>) -> Result<(), Error> {
        let Some((instances, added)) = self.meshes.get_mut(&mesh) else { return Ok(()) };
        *added = self.shared.add(&mut self.shadows, scene, (mesh, finishes[mesh]), pose)?;
        for &index in &*instances {
            self.ids[index].drain(..).try_for_each(|old| self.shadows.remove_caster(old))?;
            let instance = &scene.instances[index];
            for CasterMesh { id, .. } in &*added {
                match self.shadows.add_caster(*id, instance.world_from_mesh.as_mat4()) {
                    Ok(id) => {
                        set_casting(&mut self.shadows, id, instance)?;
                        self.ids[index].push(id);
                    }
                    Err(error) => self.notices.push(format!("instance {index} casts no shadow: {error}")),
                }
            }
        }
        Ok(())
    }

    /// Poses a mesh's casters, and returns whether the library could.
    fn take_pose(&mut self, mesh: usize, pose: Option<&Pose>) -> bool {
        let Some((instances, added)) = self.meshes.get(&mesh) else { return true };
        let Some(pose) = pose.filter(|pose| added.iter().all(|it| it.rest_key == Some(pose.rest_key()))) else {
            return false;
        };
        instances.iter().flat_map(|index| &self.ids[*index]).all(|&id| {
            let joints = self.shadows.set_joints(id, pose.joints().iter().copied());
            joints.and_then(|()| self.shadows.set_morph_weights(id, pose.morph_weights())).is_ok()
        })
    }

    /// Takes on the scene's pose.
    pub fn follow(&mut self, scene: &Scene, finishes: &[Finish], deformed: &[usize]) -> Result<(), Error> {
        let poses: Vec<_> = deformed.iter().map(|mesh| scene.meshes[*mesh].pose()).collect();
        let start = Instant::now();
        for (&mesh, pose) in deformed.iter().zip(poses) {
            let added = self.meshes.get(&mesh).map_or(&[][..], |(_, added)| added);
            if added.iter().all(|it| it.rest_key.is_none()) {
                added.iter().try_for_each(|it| self.shadows.set_positions(it.id, &scene.meshes[mesh].positions))?;
            } else if !self.take_pose(mesh, pose) {
                // Its positions were written by hand, or its pose is past what the library takes.
                self.add(scene, finishes, mesh, None)?;
            }
        }
        self.moved.clear();
        for (instance, ids) in scene.instances.iter().zip(&self.ids) {
            for &id in ids {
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
        let (mut lines, mut untraced) = (self.shared.notices(), BTreeSet::new());
        for notice in self.shadows.notices() {
            match notice {
                Notice::Untraced { mesh, .. } => drop(untraced.insert(*mesh)),
                // The pipelines are keyed by `shader_key`, so the next frame builds them again.
                Notice::ShaderLacksGlass => {}
                _ => lines.push(notice.to_string()),
            }
        }
        let first = self.meshes.iter().find(|(_, (_, added))| added.iter().any(|it| untraced.contains(&it.id)));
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
            for &id in &self.ids[instance] {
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
