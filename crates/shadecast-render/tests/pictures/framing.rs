//! Models with strays, or far from the origin, are staged as their plain twins are.

use glam::{DVec3, dvec3};
use shadecast_render::{Stage, Staging};
use shadecast_scene::{Model, Options};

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
