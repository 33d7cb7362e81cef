//! The ray tracer, against geometry.

use std::f32::consts::PI;

use glam::{DMat4, DVec3, Vec3, dvec3};
use shadecast_render::Pass;
use shadecast_scene::{Light, Material};

use crate::stage::*;

#[test]
fn a_penumbra_is_the_share_of_the_disc_that_shows() {
    let mut point = Light::point(DVec3::Y * 100.0);
    point.size = Some(2.0);
    let mut sun = Light::sun(Vec3::NEG_Y);
    sun.size = Some(2.0 * (1.0f32 / 50.0).atan());
    for light in [point, sun] {
        // An edge along z, at a height from which either light's penumbra reaches 1 to each side.
        let mut scene = floor();
        add(&mut scene, square(), Material::default(), placed(dvec3(-20.0, 50.0, 0.0), 20.0));
        scene.lights = vec![light];
        let frame = frame(from_above(1.0, 0.05), [30, 1], Pass::Visibility);
        let picture = tracer(&scene, &[("filter", "soft")]).picture(&frame).unwrap();
        for (column, level) in picture.as_bytes().iter().enumerate() {
            let x = ((column as f32 - 14.5) * 0.1).clamp(-1.0, 1.0);
            let expected = 0.5 + (x * (1.0 - x * x).sqrt() + x.asin()) / PI;
            assert!((f32::from(*level) / 255.0 - expected).abs() < 0.025, "at {x}: {level}, not {}", expected * 255.0);
        }
    }
}

#[test]
fn a_ball_scaled_flat_casts_a_disc() {
    let mut scene = floor();
    let flat = DMat4::from_translation(dvec3(3.0, 3.0, 0.0)) * DMat4::from_scale(dvec3(1.0, 0.0, 1.0));
    add(&mut scene, sphere(), Material::default(), flat);
    let picture = tracer(&scene, &[]).picture(&frame(from_above(2.0, 2.0), [80, 80], Pass::Visibility)).unwrap();
    let area = picture.as_bytes().iter().map(|level| 1.0 - f32::from(*level) / 255.0).sum::<f32>() / 400.0;
    // A regular 12-gon of radius 1.
    assert!((area - 3.0).abs() < 0.05, "{area}");
}

#[test]
fn a_light_just_under_a_ceiling_reaches_the_floor() {
    let mut scene = floor();
    add(&mut scene, square(), Material::default(), placed(DVec3::Y * 3.0, 10.0));
    scene.lights = vec![Light::point(DVec3::Y * (3.0 - 1e-6))];
    let picture = tracer(&scene, &[]).picture(&frame(from_above(2.0, 4.0), [16, 16], Pass::Visibility)).unwrap();
    assert!(picture.as_bytes().iter().all(|level| *level == 255));
}

/// The shadow magnifies the caster 30,000 times, and so it does any miss of the light.
#[test]
fn a_caster_that_almost_touches_the_light_has_its_edge_where_projection_puts_it() {
    let (light, gap) = (dvec3(-3.0, 3.0, 0.0), 1e-4);
    let edge = light + (DVec3::ZERO - light) * gap / 3.0;
    let mut scene = floor();
    add(&mut scene, square(), Material::default(), placed(edge - DVec3::X * 0.5, 0.5));
    scene.lights = vec![Light::point(light)];
    let picture = tracer(&scene, &[]).picture(&frame(from_above(2.0, 0.05), [20, 1], Pass::Visibility)).unwrap();
    assert_eq!(picture.as_bytes(), [[0; 10], [255; 10]].concat());
}
