//! Brings a model in map coordinates to the origin, since renderers work in f32.

use glam::{DMat4, DVec3, Vec3};

use crate::{Instance, Mesh, Model, Subject};

/// In radii of the subject. Nearer than this, f32 moves a point by under 2⁻¹⁶ radii: a hundredth of a pixel or so.
const FAR: f64 = 256.0;

impl Model {
    /// Moves the world's origin to the scene's `subject`, if that is over 256 of its radii away.
    ///
    /// Instances, lights, cameras and animations all move, and [`Scene::origin`](crate::Scene::origin) says how far.
    /// A mesh whose vertices are that far from its own origin gets a nearer one too.
    pub fn recenter(&mut self, subject: &Subject) {
        let (center, reach) = (subject.bounds.center(), FAR * subject.bounds.radius());
        let is_far = |point: DVec3| reach > 0.0 && point.distance(center) > reach;
        let mut deformed = vec![false; self.scene.meshes.len()];
        for mesh in self.rig.deformed_meshes().into_iter().filter(|&mesh| mesh < self.scene.meshes.len()) {
            deformed[mesh] = true;
        }

        let mut pivots = vec![None; self.scene.meshes.len()];
        for instance in self.scene.instances.iter().filter(|it| is_far(it.world_from_mesh.w_axis.truncate())) {
            let pivot = *pivots[instance.mesh].get_or_insert_with(|| pivot(&self.scene.meshes, instance, center));
            // Posing rewrites these vertices, so their origin must stay, and f32 holds it best where the file has it.
            if deformed[instance.mesh] && instance.world_from_mesh.transform_vector3(pivot.into()).length() > reach {
                return;
            }
        }
        pivots.iter_mut().zip(deformed).filter(|(_, deformed)| *deformed).for_each(|(pivot, _)| *pivot = None);
        self.move_mesh_origins(&pivots);
        if is_far(DVec3::ZERO) {
            self.move_world_origin(center);
        }
    }

    fn move_mesh_origins(&mut self, pivots: &[Option<Vec3>]) {
        for (mesh, pivot) in self.scene.meshes.iter_mut().zip(pivots) {
            let Some(pivot) = *pivot else { continue };
            mesh.positions.iter_mut().for_each(|position| *position = (Vec3::from(*position) - pivot).into());
        }
        for (index, instance) in self.scene.instances.iter_mut().enumerate() {
            let Some(pivot) = pivots[instance.mesh] else { continue };
            let old_from_new = DMat4::from_translation(pivot.into());
            instance.world_from_mesh *= old_from_new;
            if let Some(attachment) = self.rig.attachments.get_mut(index) {
                **attachment.node_from_mesh.get_or_insert_default() *= old_from_new;
            }
        }
    }

    fn move_world_origin(&mut self, origin: DVec3) {
        let Self { scene, rig } = self;
        scene.origin += origin;
        let instances = scene.instances.iter_mut().map(|instance| &mut instance.world_from_mesh);
        let cameras = scene.cameras.iter_mut().chain(rig.cameras.iter_mut().map(|camera| &mut camera.saved));
        let views = cameras.map(|camera| &mut camera.world_from_view);
        for transform in instances.chain(views).chain([&mut rig.world_from_file]) {
            transform.w_axis -= origin.extend(0.0);
        }
        for light in scene.lights.iter_mut().chain(rig.lights.iter_mut().map(|light| &mut light.saved)) {
            light.position -= origin;
        }
    }
}

/// The point of a mesh's box that is nearest to the world's point `center`, in mesh space.
fn pivot(meshes: &[Mesh], instance: &Instance, center: DVec3) -> Vec3 {
    let Some(bounds) = meshes[instance.mesh].bounds() else { return Vec3::ZERO };
    let inside = instance.world_from_mesh.try_inverse().map(|inverse| inverse.transform_point3(center));
    let inside = inside.filter(|point| point.is_finite()).unwrap_or(bounds.center());
    // A box that spans over half the range of f32 could overflow it.
    if (bounds.max - bounds.min).as_vec3().is_finite() {
        inside.clamp(bounds.min, bounds.max).as_vec3()
    } else {
        Vec3::ZERO
    }
}
