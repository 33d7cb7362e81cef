//! Models with strays, or far from the origin, are staged as their plain twins are.

use glam::{DVec3, dvec3};
use shadecast_render::{Placed, Stage, Staging};
use shadecast_scene::{Model, Options, Up};

/// One mesh, with a tetrahedron for each corner and size.
fn stage(tetrahedra: &[(DVec3, f64)], staging: &Staging) -> Stage {
    let tetrahedron = |&(corner, size): &(DVec3, f64)| {
        let corners = [DVec3::ZERO, DVec3::X, DVec3::Y, DVec3::Z].map(|step| corner + step * size);
        let vertices = corners.map(|DVec3 { x, y, z }| format!("v {x} {y} {z}\n")).concat();
        vertices + "f -4 -2 -3\nf -4 -3 -1\nf -4 -1 -2\nf -3 -2 -1\n"
    };
    let text: String = tetrahedra.iter().map(tetrahedron).collect();
    let mut options = Options::default();
    options.up = staging.up;
    Stage::new(Model::from_bytes(text.as_bytes(), "model.obj", &options).unwrap(), staging).unwrap()
}

#[test]
fn strays_move_neither_the_camera_nor_the_ground() {
    let (model, speck) = ((DVec3::ZERO, 2.0), (dvec3(700.0, -40.0, 0.0), 0.01));
    for (ground, eye) in [(false, None), (true, None), (false, Some(DVec3::splat(4.0)))] {
        let mut staging = Staging::default();
        (staging.ground, staging.eye) = (ground, eye);
        let (plain, specked) = (stage(&[model], &staging), stage(&[speck, model], &staging));
        assert_eq!((&specked.frame.camera, specked.bounds), (&plain.frame.camera, plain.bounds));
        assert!(plain.notices.is_empty());
        assert!(matches!(&specked.notices[..], [only] if only.starts_with("4 stray triangles")));
    }
}

#[test]
fn a_distant_part_of_some_size_is_framed() {
    let stage = stage(&[(DVec3::ZERO, 2.0), (DVec3::X * 700.0, 1.0)], &Staging::default());
    assert_eq!((stage.bounds.max.x, stage.notices.len()), (701.0, 0));
}

#[test]
fn a_camera_and_lights_given_in_map_coordinates_keep_their_places_in_single_precision() {
    for up in [Up::Y, Up::Z] {
        // What a renderer holds of each, from the model's first vertex.
        let places = |site: DVec3| {
            let mut staging = Staging::default();
            (staging.up, staging.eye, staging.target) = (up, Some(site + 3.3), Some(site + 0.1));
            let spot = Placed::Spot { position: site + dvec3(0.3, 2.1, 0.7), target: site, half_angle: 30.0 };
            staging.lights = vec![Placed::Point(site + 1.7), spot];
            let Stage { scene, frame, script, .. } = stage(&[(site, 1.0)], &staging);
            let vertex =
                scene.instances[0].world_from_mesh.as_mat4().transform_point3(scene.meshes[0].positions[0].into());
            let eye = frame.camera.world_from_view.w_axis.truncate();
            [eye, script.pivot, scene.lights[0].position, scene.lights[1].position].map(|at| at.as_vec3() - vertex)
        };
        let (near, far) = (places(DVec3::ZERO), places(dvec3(431_234.56, 5_812_345.67, 88.8)));
        assert!(near.iter().zip(far).all(|(near, far)| near.distance(far) < 1e-5), "{near:?} {far:?}");
    }
}
