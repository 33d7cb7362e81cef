//! Meshes whose vertices move, and meshes in the host's own layout.

use glam::{Quat, Vec3};
use shadecast::{Attribute, MeshSource};

use crate::support::*;

#[test]
fn exact_follows_a_sheet_that_starts_flat_and_then_ripples_twists_and_collapses() {
    let sheet = Mesh::grid(6, 6, |u, v| [2.0 * u - 1.0, 0.0, 2.0 * v - 1.0]);
    let objects = [Object::floor(20.0), Object::placed(sheet, [-0.5, 1.0, 0.0], [1.0; 3])];
    let (scene, view) = (Scene::new(objects, Lamp::one_of_each()), View::default().small());
    let poses: [fn(Vec3) -> Vec3; 4] = [
        |at| at * 1.1,
        |at| at + Vec3::Y * 0.4 * (5.0 * at.x).sin(),
        |at| Quat::from_rotation_x(1.5 * at.x) * at,
        |at| at * Vec3::new(1.0, 1.0, 0.05),
    ];
    each_gpu(|gpu| {
        let mut host = Host::new(gpu, &scene, settings(Filter::Exact));
        for (step, pose) in poses.into_iter().enumerate() {
            host.deform(1, pose);
            let pictures = host.frame(&view);
            for (truth, picture) in Truth::of_each_light(&host.scene, &view).iter().zip(&pictures) {
                assert!(truth.count(Answer::Shadow) > 20, "pose {step} throws no shadow");
                truth.assert_matches(&format!("pose {step}"), picture);
            }
        }
    });
}

#[test]
fn interleaved_vertices_cast_with_short_indices_or_none() {
    let cutout = Cutout::checks(0.5);
    let panel = Object::placed(Mesh::square().with_cutout(cutout), [-0.5, 1.0, 0.0], [2.0; 3]).unseen();
    let scene = Scene::new([Object::floor(20.0), panel.clone()], [Lamp::sun(-70.0, 45.0)]);
    let (view, mesh) = (View::default().small(), &panel.mesh);
    let truth = Truth::of(&scene, &view);
    truth.assert_has_light_and_shadow("the panel");

    let interleave = |([x, y, z], [u, v]): (&[f32; 3], [f32; 2])| [f32::NAN, u, v, *x, *y, *z];
    let shared: Vec<_> = mesh.positions.iter().zip(mesh.uvs()).map(interleave).collect();
    let repeated: Vec<_> = mesh.indices.iter().map(|index| shared[*index as usize]).collect();
    let short: Vec<_> = mesh.indices.iter().map(|index| *index as u16).collect();
    each_gpu(|gpu| {
        for (vertices, indices) in [(&shared, Some(&short)), (&repeated, None)] {
            let unadded = Scene::new([Object::floor(20.0)], scene.lamps.clone());
            let mut host = Host::new(gpu, &unadded, settings(Filter::Auto));
            let (bytes, mask) = (bytemuck::cast_slice(vertices), cutout.add_to(&mut host.shadows));
            let source = MeshSource::new(Attribute::new(bytes, 12, 24)).with_cutout(Attribute::new(bytes, 4, 24), mask);
            let source = indices.map_or(source, |indices| source.with_indices_u16(indices));
            let id = host.shadows.add_mesh_from(source).unwrap();
            host.shadows.add_caster(id, panel.world_from_mesh).unwrap();
            truth.assert_matches("the panel", &host.frame(&view)[0]);
        }
    });
}
