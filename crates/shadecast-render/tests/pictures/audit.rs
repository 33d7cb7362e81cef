//! The audit passes good shadows, and names what is wrong with bad ones.

use std::sync::Arc;

use glam::{DMat4, DVec3, Vec3, dvec3};
use shadecast_render::{Audit, Comparison, Frame, Gpu, Pass, Picture, Score};
use shadecast_scene::{Light, Material, Scene};

use crate::stage::*;

fn audit(gpu: &Gpu, scene: &Scene, frame: &Frame, settings: &[(&str, &str)]) -> (Vec<Score>, Picture) {
    let (mut renderer, tracer) = (renderer(gpu, scene, settings), tracer(scene, &[]));
    let mut audit = Audit::new(&mut renderer, &tracer, frame).unwrap();
    let scores = (0..scene.lights.len()).map(|light| audit.score(light).unwrap()).collect();
    assert!(audit.score(scene.lights.len()).is_err());
    (scores, audit.differences())
}

fn count(picture: &Picture, color: [u8; 3]) -> u64 {
    picture.to_rgb8().pixels().filter(|pixel| pixel.0 == color).count() as u64
}

#[test]
fn exact_passes_and_bad_biases_fail_in_opposite_ways() {
    let scene = still_life();
    let frame = frame(scene.cameras[0].clone(), [128, 96], Pass::Visibility);
    on_each_gpu(|gpu| {
        let exact = audit(gpu, &scene, &frame, &[]).0[0];
        assert!(exact.scored > 8000 && exact.wrong() <= 1 && exact.stains == 0, "{exact:?}");
        assert!(exact.traced > 0 && exact.traced < exact.scored / 2, "{exact:?}");

        let (acne, picture) = audit(gpu, &scene, &frame, &[("filter", "point"), ("bias", "fixed:0,0")]);
        assert!(acne[0].too_dark > 1000 && acne[0].stains > 500 && acne[0].traced == 0, "{acne:?}");
        assert_eq!(count(&picture, [255, 0, 0]), acne[0].too_dark);

        let (leak, picture) = audit(gpu, &scene, &frame, &[("filter", "point"), ("bias", "fixed:0.9,0")]);
        assert!(leak[0].too_light > 300 && leak[0].too_dark == 0, "{leak:?}");
        assert_eq!(count(&picture, [0, 96, 255]), leak[0].too_light);
    });
}

#[test]
fn a_culled_fold_within_an_eighth_of_a_pixel_shades_the_surface_beneath() {
    // A pixel is a tenth of a unit, and each fold covers 400 of them, from 0.04 to 0.11 pixel over the floor.
    let frame = frame(from_above(2.0, 5.0), [100, 100], Pass::Visibility);
    let (mut scene, mut one_sided) = (floor(), Material::default());
    one_sided.double_sided = false;
    let (mut wound_down, mut wound_both_ways) = (square(), square());
    wound_down.indices.reverse();
    wound_both_ways.indices[..3].reverse();
    let folds = [
        (square(), DMat4::from_rotation_x(std::f64::consts::PI)),
        (square(), DMat4::from_scale(dvec3(1.0, -1.0, 1.0))),
        (wound_down, DMat4::IDENTITY),
        // The camera sees one of its triangles, which must stay lit.
        (wound_both_ways, DMat4::IDENTITY),
    ];
    for ((mesh, turn), x) in folds.into_iter().zip([-3.6, -1.2, 1.2, 3.6]) {
        let place = placed(dvec3(x, 0.0075, 0.0), 1.0) * DMat4::from_rotation_x(0.0035) * turn;
        add(&mut scene, mesh, one_sided.clone(), place);
    }
    on_each_gpu(|gpu| {
        let (scores, picture) = audit(gpu, &scene, &frame, &[("map-size", "2048")]);
        assert!(scores[0].scored > 9000 && scores[0].wrong() == 0, "{scores:?}");
        let shaded = picture.to_rgb8().pixels().filter(|pixel| (1..128).contains(&pixel.0[0])).count();
        assert!((1300..1500).contains(&shaded), "{shaded} pixels are in shadow");
    });
}

#[test]
fn whole_pixels_are_scored() {
    let scene = still_life();
    let frame = frame(scene.cameras[0].clone(), [128, 96], Pass::Visibility);
    on_each_gpu(|gpu| {
        let jagged = audit(gpu, &scene, &frame, &[("antialias", "0")]).0[0];
        assert!(jagged.too_dark > 15 && jagged.too_light > 15, "{jagged:?}");
    });
}

#[test]
fn another_casters_shadow_on_a_smooth_surface_is_scored() {
    let mut scene = Scene::default();
    let mut slab = square();
    slab.normals = slab.positions.iter().map(|[x, _, z]| Vec3::new(0.1 * x, 1.0, 0.1 * z).normalize().into()).collect();
    add(&mut scene, slab, Material::default(), placed(DVec3::ZERO, 5.0));
    add(&mut scene, sphere(), Material::default(), placed(dvec3(-2.0, 0.5, 0.0), 0.5));
    scene.lights = vec![Light::sun(Vec3::new(1.0, -0.35, 0.0))];
    let frame = frame(from_above(4.0, 5.0), [100, 100], Pass::Visibility);
    on_each_gpu(|gpu| {
        let right = audit(gpu, &scene, &frame, &[]).0[0];
        let detached = audit(gpu, &scene, &frame, &[("filter", "point"), ("bias", "fixed:0.9,0")]).0[0];
        assert!(right.wrong() <= 2 && detached.too_light > 150, "{right:?} beside {detached:?}");
    });
}

#[test]
fn penumbrae_are_scored_to_a_tenth() {
    let mut scene = still_life();
    scene.lights[0].size = Some(0.2);
    let frame = frame(scene.cameras[0].clone(), [128, 96], Pass::Visibility);
    on_each_gpu(|gpu| {
        let score = |truth: &str, filter: &str| {
            let mut renderer = renderer(gpu, &scene, &[("filter", filter), ("area-rays", "16")]);
            Audit::new(&mut renderer, &tracer(&scene, &[("filter", truth)]), &frame).unwrap().score(0).unwrap()
        };
        let (hard, right, wrong) = (score("exact", "exact"), score("area", "area"), score("area", "exact"));
        assert!(right.scored * 100 >= hard.scored * 99 && right.wrong() <= 3, "{right:?} beside {hard:?}");
        assert!(wrong.too_dark > 50 && wrong.too_light > 50, "{wrong:?}");
    });
}

#[test]
fn only_pixels_that_a_light_faces_and_reaches_are_scored() {
    let mut scene = floor();
    let mut short = Light::point(DVec3::Y * 3.0);
    short.range = Some(5.0);
    let low_sun = Light::sun(Vec3::new(1.0, -0.09, 0.0));
    scene.lights = vec![short, Light::spot(DVec3::Y * 3.0, Vec3::NEG_Y, 0.5, 1f32.atan()), low_sun];
    // Each pixel is a hundredth of a square unit.
    let frame = frame(from_above(2.0, 5.0), [100, 100], Pass::Visibility);
    on_each_gpu(|gpu| {
        let scores = audit(gpu, &scene, &frame, &[("filter", "linear")]).0;
        let radii = scores.iter().map(|score| (score.scored as f32 / 100.0 / std::f32::consts::PI).sqrt());
        for (radius, expected) in radii.zip([3.9..4.0, 2.85..3.0, 0.0..0.01]) {
            assert!(expected.contains(&radius), "{radius} is not in {expected:?}");
        }
    });
}

#[test]
fn a_comparison_in_small_steps_agrees_with_the_audit_and_the_tracer() {
    let scene = still_life();
    let tracer = Arc::new(tracer(&scene, &[]));
    let [color, shadow] = [Pass::Color, Pass::Visibility].map(|pass| frame(scene.cameras[0].clone(), [96, 64], pass));
    let mut comparison = Comparison::new(Arc::clone(&tracer), &color).unwrap();
    assert!(comparison.advance(1000) && comparison.truth().is_none() && comparison.submit(vec![0; 5]).is_err());

    let gpu = Gpu::open(wgpu::Backends::all()).unwrap();
    for bias in ["fixed:0,0", "fixed:0.9,0"] {
        let settings = [("filter", "point"), ("bias", bias)];
        comparison.submit(renderer(&gpu, &scene, &settings).picture(&shadow).unwrap().into_bytes()).unwrap();
        assert!(comparison.verdict().is_none());
        while comparison.advance(1000) {}

        let (verdict, score) = (comparison.verdict().unwrap(), audit(&gpu, &scene, &shadow, &settings).0[0]);
        assert!(score.wrong() > 100);
        assert_eq!(
            [verdict.scored, verdict.too_dark, verdict.too_light],
            [score.scored, score.too_dark, score.too_light]
        );
        let marks = Picture::from(verdict.marks);
        assert_eq!([count(&marks, [255, 0, 0]), count(&marks, [0, 96, 255])], [score.too_dark, score.too_light]);
    }
    assert!(comparison.truth().unwrap() == tracer.picture(&color).unwrap());
}
