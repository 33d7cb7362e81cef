use std::f32::consts::PI;

use bevy::camera::visibility::RenderLayers;
use bevy::core_pipeline::prepass::{DeferredPrepass, DepthPrepass};
use bevy::material::OpaqueRendererMethod;
use bevy::prelude::*;
use bevy_shadecast::{ShadecastFilter, ShadecastRays, diagnostics};

use crate::casters::bent;
use crate::support::{Lamp, SUN, Stage, Thing, white};

const POINT: Vec3 = vec3(-1.5, 4.0, 1.0);
const SPOT: Vec3 = vec3(2.0, 5.0, 2.0);

pub fn red_sun() -> impl Bundle {
    let sun =
        DirectionalLight { color: LinearRgba::RED.into(), illuminance: 2000.0, shadow_maps_enabled: true, ..default() };
    (sun, Transform::default().looking_to(SUN, Vec3::Z))
}

fn green_point() -> impl Bundle {
    (
        PointLight { color: LinearRgba::GREEN.into(), shadow_maps_enabled: true, ..default() },
        Transform::from_translation(POINT),
    )
}

fn blue_spot() -> impl Bundle {
    let spot = SpotLight { color: LinearRgba::BLUE.into(), shadow_maps_enabled: true, ..default() };
    (spot, Transform::from_translation(SPOT).looking_at(Vec3::ZERO, Vec3::Y))
}

/// A box on the floor and a thin one in the air, under a light of each kind in a colour of its own.
pub fn three_lights(stage: &mut Stage) -> [Entity; 3] {
    stage.add_seen(
        Cuboid::new(1.2, 1.0, 0.8).into(),
        Transform::from_xyz(-0.6, 0.5, 0.2).with_rotation(Quat::from_rotation_y(0.5)),
    );
    stage.add_seen(
        Cuboid::new(2.5, 0.02, 0.3).into(),
        Transform::from_xyz(0.3, 1.6, 0.0).with_rotation(Quat::from_rotation_z(0.2)),
    );
    stage.lamps = [Lamp::Sun(SUN), Lamp::At(POINT), Lamp::At(SPOT)];
    [stage.add_light(red_sun()), stage.add_light(green_point()), stage.add_light(blue_spot())]
}

pub fn make_deferred(stage: &mut Stage) {
    let camera = stage.camera;
    stage.entity(camera).insert((DepthPrepass, DeferredPrepass, Msaa::Off));
    let mut materials = stage.world().resource_mut::<Assets<StandardMaterial>>();
    materials.iter_mut().for_each(|(_, material)| material.opaque_render_method = OpaqueRendererMethod::Deferred);
}

#[test]
fn each_kind_of_light_matches_rays_on_each_path_and_bevy_draws_no_map() {
    let mut stage = Stage::new(default());
    three_lights(&mut stage);
    let (camera, casters) = (stage.camera, stage.seen.clone());
    let check = |stage: &mut Stage, path: &str, uses_screen_pass: bool| {
        stage.calibrate();
        stage.expect(path, &casters);
        assert_eq!(stage.bevy_maps(), 0, "{path}");
        assert_eq!(stage.diagnostic(&diagnostics::RAYS) > 0.0, uses_screen_pass, "{path}");
    };
    stage.settings().rays = ShadecastRays::Inline;
    check(&mut stage, "forward with inline rays", false);
    stage.entity(camera).insert(Msaa::Sample4);
    check(&mut stage, "multisampled with inline rays", false);
    stage.settings().rays = ShadecastRays::Auto;
    check(&mut stage, "multisampled", true);
    stage.entity(camera).insert((DepthPrepass, Msaa::Off));
    check(&mut stage, "with the game's own prepass", true);
    make_deferred(&mut stage);
    check(&mut stage, "deferred", true);
    stage.settings().rays = ShadecastRays::Inline;
    check(&mut stage, "deferred with inline rays", false);
}

#[test]
fn a_scene_far_from_the_origin_has_no_acne() {
    let far = Transform::from_xyz(4096.0, 0.0, -4096.0);
    let mut stage = Stage::new(default());
    let (camera, floor) = (stage.camera, stage.floor);
    stage.world().despawn(floor);
    stage.entity(camera).insert(far * Transform::from_xyz(0.4, 0.5, 0.3).looking_at(Vec3::ZERO, Vec3::Y));
    // Thin slats in one plane cannot shadow each other. Rays are cast all over them, and interpolation is at its worst.
    let plane = far * Transform::from_rotation(Quat::from_euler(EulerRot::YZX, 0.7, -0.8, 0.0));
    for nth in -20..20_i8 {
        stage.add_seen(
            Plane3d::default().mesh().size(0.016, 0.8).build(),
            plane * Transform::from_xyz(0.024 * f32::from(nth), 0.0, 0.0),
        );
    }
    stage.add_sun();
    stage.calibrate();
    let visibility = stage.visibility(camera);
    let [lit, dark] =
        [0.9..1.1, 0.0..0.9].map(|range| visibility.pixels.iter().filter(|pixel| range.contains(&pixel.x)).count());
    // Bevy's own position would darken 29.
    assert!(lit > 3000 && dark <= 1, "{lit} lit and {dark} dark\n{}", visibility.sketch());
}

#[test]
fn lights_keep_their_own_shadows_as_others_come_go_and_move() {
    let mut stage = Stage::new(default());
    let [sun, point, _] = three_lights(&mut stage);
    let casters = stage.seen.clone();
    stage.calibrate();
    // Each takes the other's index.
    stage.world().despawn(sun);
    stage.world().despawn(point);
    stage.frames(1);
    let point = stage.add_light(green_point());
    stage.frames(1);
    stage.add_light(red_sun());
    stage.warm_up();
    stage.expect("spawned again", &casters);

    stage.entity(point).get_mut::<PointLight>().unwrap().shadow_maps_enabled = false;
    let green = stage.visibility(stage.camera).pixels.iter().map(|pixel| pixel.y).fold(1.0, f32::min);
    assert!(green > 0.99, "a light with no shadows has {green}");

    let moved = vec3(1.0, 3.0, -1.0);
    stage.entity(point).insert(Transform::from_translation(moved));
    stage.lamps[1] = Lamp::At(moved);
    stage.calibrate();
    stage.expect("moved", &casters);
}

#[test]
fn a_caster_blocks_only_the_lights_that_share_a_layer_with_it() {
    let mut stage = Stage::new(default());
    let [sun, point] = [stage.add_light(red_sun()), stage.add_light(green_point())];
    stage.entity(sun).insert(RenderLayers::from_layers(&[0, 70]));
    stage.entity(point).insert(RenderLayers::from_layers(&[0, 2]));
    let caster = stage.add_unseen(&Cuboid::new(3.0, 0.1, 3.0).into(), white(), Transform::from_xyz(0.0, 1.0, 0.0));
    stage.calibrate();
    for (layers, expected) in [(&[70][..], [0.0, 1.0]), (&[2], [1.0, 0.0]), (&[2, 70], [0.0, 0.0]), (&[3], [1.0, 1.0])]
    {
        stage.entity(caster).insert(RenderLayers::from_layers(layers));
        let found = stage.visibility_at(Vec3::ZERO).xy();
        assert!(found.abs_diff_eq(expected.into(), 0.01), "on {layers:?}: {found}");
    }
    stage.entity(point).insert(RenderLayers::from_layers(&[0, 3]));
    assert!(stage.visibility_at(Vec3::ZERO).xy().abs_diff_eq(Vec2::X, 0.01));
}

#[test]
fn a_lights_radius_gives_the_penumbra_of_a_disc() {
    let (radius, height, edge_height) = (0.8, 10.0, 5.0);
    let mut stage = Stage::new(default());
    let camera = stage.camera;
    stage.entity(camera).insert(DepthPrepass);
    stage.settings().filter = ShadecastFilter::Area;
    stage.add_light((
        PointLight { radius, shadow_maps_enabled: true, ..default() },
        Transform::from_xyz(0.0, height, 0.0),
    ));
    stage.add_unseen(
        &Plane3d::default().mesh().size(8.0, 16.0).build(),
        white(),
        Transform::from_xyz(-4.0, edge_height, 0.0),
    );
    stage.calibrate();
    stage.frames(64);

    let visibility = stage.visibility(camera);
    let row = visibility.size.y / 2;
    let errors = (0..visibility.size.x).filter_map(|column| {
        let x = stage.point_at(camera, uvec2(column, row).as_vec2() + 0.5)?.x as f32;
        // Seen from x, the edge cuts the disc this many radii from its centre. The rest is a circular segment.
        let cut = x * (height - edge_height) / edge_height / radius;
        let lit = 1.0 - (cut.acos() - cut * (1.0 - cut * cut).sqrt()) / PI;
        (cut.abs() < 1.0).then(|| (visibility.at(uvec2(column, row)).x - lit).abs())
    });
    let errors: Vec<_> = errors.collect();
    assert!(errors.len() > 15 && errors.iter().all(|error| *error < 0.05), "{errors:?}");
}

#[test]
fn a_lamp_shines_out_of_its_bulb() {
    let mut stage = Stage::new(default());
    stage.add_light(green_point());
    stage.lamps = [Lamp::At(POINT); 3];
    let (board, place) = (Mesh::from(Cuboid::new(1.0, 0.1, 1.0)), Transform::from_xyz(-0.5, 1.0, 0.0));
    stage.add_unseen(&board, white(), place);
    stage.add_unseen(&Sphere::new(0.3).into(), white(), Transform::from_translation(POINT));
    stage.calibrate();
    stage.expect("past the bulb", &[Thing::new(&board, place)]);
}

#[test]
fn a_smooth_sphere_has_no_facets_on_its_terminator() {
    let mut stage = Stage::new(default());
    let (camera, floor) = (stage.camera, stage.floor);
    stage.world().despawn(floor);
    stage.add_seen(Sphere::new(2.5).mesh().uv(20, 10), Transform::IDENTITY);
    let sun = DirectionalLight { shadow_maps_enabled: true, ..default() };
    stage.add_light((sun, Transform::default().looking_to(vec3(1.0, -0.1, 0.15), Vec3::Y)));
    let check = |stage: &mut Stage, path: &str| {
        stage.calibrate();
        // A convex shape shadows none of what is shaded as lit. Its bare facets would darken some 70 pixels.
        let visibility = stage.visibility(camera);
        let dark = visibility.pixels.iter().filter(|pixel| pixel.x < 0.9).count();
        assert!(dark <= 8, "{path}: {dark} pixels are dark\n{}", visibility.sketch());
    };
    stage.settings().rays = ShadecastRays::Inline;
    check(&mut stage, "inline");
    stage.settings().rays = ShadecastRays::Auto;
    check(&mut stage, "with a prepass");
    make_deferred(&mut stage);
    check(&mut stage, "deferred");
}

#[test]
fn smooth_hills_under_a_low_sun_have_no_specks_with_the_default_camera() {
    let height =
        |x: f32, z: f32| 1.6 * (0.21 * x).sin() * (0.17 * z).cos() + 0.6 * (0.53 * x + 1.0).sin() * (0.47 * z).sin();
    let to_sun = vec3(0.925, 0.174, 0.337);
    let mut stage = Stage::new(default());
    let (first, floor) = (stage.camera, stage.floor);
    stage.world().despawn(floor);
    stage.world().despawn(first);
    stage.seen.clear();
    let hills =
        bent(&Plane3d::default().mesh().size(40.0, 40.0).subdivisions(19).build(), |at| at.with_y(height(at.x, at.z)));
    stage.add_seen(hills.with_computed_smooth_normals(), Transform::IDENTITY);
    let camera = stage.add_camera(vec3(0.0, 12.0, 24.0), uvec2(320, 180));
    stage.entity(camera).insert(Msaa::default());
    let sun = DirectionalLight { shadow_maps_enabled: true, ..default() };
    stage.add_light((sun, Transform::default().looking_to(-to_sun, Vec3::Y)));
    // A ray from the true surface clears it by more than the mesh strays from it, from a cell away.
    let is_open = |point: Vec3| {
        let points = (4..80_u8).map(|step| point.with_y(height(point.x, point.z)) + to_sun * f32::from(step) * 0.5);
        points.into_iter().all(|at| at.y > height(at.x, at.z) + 0.2)
    };
    for rays in [ShadecastRays::Auto, ShadecastRays::Inline] {
        *stage.settings() = default();
        stage.settings().rays = rays;
        stage.calibrate();
        let visibility = stage.visibility(camera);
        let pixels = (0..180).flat_map(|y| (0..320).map(move |x| uvec2(x, y)));
        let dark: Vec<_> = pixels.filter(|pixel| visibility.at(*pixel).x < 0.6).collect();
        let shows_open_ground = |pixel: &&UVec2| {
            let corners = [Vec2::ZERO, Vec2::X, Vec2::Y, Vec2::ONE].map(|corner| pixel.as_vec2() + corner);
            corners.iter().all(|corner| stage.point_at(camera, *corner).is_some_and(|point| is_open(point.as_vec3())))
        };
        let specks = dark.iter().filter(shows_open_ground).count();
        assert!(dark.len() > 1000 && specks <= 3, "{rays:?}: {specks} specks among {} dark pixels", dark.len());
    }
}
