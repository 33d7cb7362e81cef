//! A floor to catch a model's shadow.

use glam::{DMat4, DVec3};
use shadecast_scene::{Bounds, Instance, Material, Mesh, Scene};

/// In radii of the model: far enough to fill the default view.
const REACH: f64 = 48.0;
/// In radii of the model, so that a flat underside or a floor of its own does not fight with the ground.
const GAP: f64 = 5e-4;

/// Returns the index of its instance.
pub fn add(scene: &mut Scene, model: &Bounds) -> usize {
    let mut material = Material::default();
    material.name = "ground".to_owned();
    material.base_color = [0.5, 0.5, 0.5, 1.0];
    scene.materials.push(material);

    // The instance's position must survive rounding to f32, so the rest of it goes into the vertices.
    let centre = DVec3::new(model.center().x, model.min.y - GAP * model.radius(), model.center().z);
    let origin = centre.as_vec3().as_dvec3();
    let corner = |[x, z]: [f64; 2]| (centre - origin + DVec3::new(x, 0.0, z) * REACH * model.radius()).as_vec3().into();
    let mut mesh = Mesh::default();
    mesh.name = "ground".to_owned();
    mesh.positions = [[-1.0, -1.0], [-1.0, 1.0], [1.0, 1.0], [1.0, -1.0]].map(corner).into();
    mesh.uvs = vec![[0.0; 2]; 4];
    mesh.indices = vec![0, 1, 2, 0, 2, 3];
    mesh.material = scene.materials.len() - 1;
    scene.meshes.push(mesh);
    scene.instances.push(Instance::new(scene.meshes.len() - 1, DMat4::from_translation(origin)));
    scene.instances.len() - 1
}
