//! Models with strays, or far from the origin, are staged as their plain twins are.

use glam::{DVec3, dvec3};
use serde_json::json;
use shadecast_render::{Placed, Stage, Staging};
use shadecast_scene::{Model, Options, Up};

use crate::file::Gltf;
use crate::stage::{sphere, square};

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

#[test]
fn whatever_draws_nothing_leaves_the_framing_and_the_ground_as_they_are() {
    let staged = |add: &dyn Fn(&mut Gltf)| {
        let (mut file, mut staging) = (Gltf::with_floor(), Staging::default());
        add(&mut file);
        staging.ground = true;
        let stage = Stage::new(file.model(), &staging).unwrap();
        (stage.frame.camera, stage.bounds)
    };
    let below = |scale: f64| json!({ "translation": [0, -8, 0], "scale": [scale, scale, scale] });
    let blended =
        |alpha: f64| json!({ "alphaMode": "BLEND", "pbrMetallicRoughness": { "baseColorFactor": [1, 1, 1, alpha] } });
    let masked = |file: &mut Gltf, alpha: u8| {
        let texture = file.texture(&[[255, 255, 255, 0], [255, 255, 255, alpha]]);
        file.add(
            &sphere(),
            json!({ "alphaMode": "MASK", "pbrMetallicRoughness": { "baseColorTexture": texture } }),
            below(1.0),
        );
    };
    // A joint at scale 0 leaves a part so.
    let mut collapsed = square();
    collapsed.positions.extend([[0.0, -8.0, 0.0]; 3]);
    (collapsed.uvs, collapsed.normals) = (vec![[0.0; 2]; 7], Vec::new());
    collapsed.indices.extend([4, 5, 6]);

    let plain = staged(&|_| {});
    assert_eq!(staged(&|file| _ = file.add(&sphere(), json!({}), below(0.001))), plain);
    assert_eq!(staged(&|file| _ = file.add(&sphere(), blended(0.0), below(1.0))), plain);
    assert_eq!(staged(&|file| masked(file, 100)), plain);
    assert_eq!(staged(&|file| _ = file.add(&collapsed, json!({}), json!({}))), plain);
    let flattened = json!({ "translation": [0, -8, 0], "scale": [0, 1, 1], "rotation": [0.1, 0.7, 0.1, 0.7] });
    assert_eq!(staged(&|file| _ = file.add(&square(), json!({}), flattened.clone())), plain);
    let in_an_atlas = |file: &mut Gltf, left: f32| {
        let (mut tile, texture) = (square(), file.texture(&[[255, 255, 255, 0], [255; 4]]));
        tile.uvs.iter_mut().for_each(|uv| uv[0] = left + uv[0] / 2.0);
        let material = json!({ "alphaMode": "MASK", "pbrMetallicRoughness": { "baseColorTexture": texture } });
        file.add(&tile, material, below(1.0));
    };
    assert_eq!(staged(&|file| in_an_atlas(file, 0.0)), plain);
    assert!(staged(&|file| in_an_atlas(file, 0.5)).1.min.y <= -8.0);
    let on_a_vast_floor = staged(&|file| {
        file.json["nodes"][0]["scale"] = json!([1000, 1000, 1000]);
        file.add(&sphere(), json!({}), json!({ "translation": [0, 1, 0] }));
    });
    assert!(on_a_vast_floor.1.max.y > 1.9);
    assert!(staged(&|file| _ = file.add(&sphere(), json!({}), below(0.1))).1.min.y < -8.0);
    assert!(staged(&|file| _ = file.add(&sphere(), blended(0.1), below(1.0))).1.min.y < -8.0);
    assert!(staged(&|file| masked(file, 200)).1.min.y < -8.0);
}
