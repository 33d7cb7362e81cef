use bevy::anti_alias::taa::TemporalAntiAliasing;
use bevy::camera::visibility::VisibilityRange;
use bevy::camera::{RenderTarget, ScalingMode, Viewport};
use bevy::core_pipeline::prepass::DepthPrepass;
use bevy::prelude::*;
use bevy::render::camera::TemporalJitter;
use bevy::render::error_handler::{RenderErrorHandler, RenderErrorPolicy};
use bevy::render::render_resource::PollType;
use bevy::render::renderer::RenderDevice;
use bevy::window::WindowRef;

use crate::casters::{ALOFT, sheet};
use crate::lights::{make_deferred, three_lights};
use crate::support::{Options, SIZE, Stage, Thing, UNSEEN, white};

#[test]
fn each_camera_gets_the_shadows_of_what_is_in_its_range() {
    let mut stage = Stage::new(default());
    let (near, far) = (stage.camera, stage.add_camera(vec3(-6.0, 8.0, 2.0), uvec2(80, 80)));
    stage.entity(far).insert((DepthPrepass, Camera { order: 1, ..default() }));
    stage.add_sun();
    let (detailed, coarse) = (Mesh::from(Cuboid::new(1.0, 1.0, 2.0)), sheet());
    let levels = [stage.add_unseen(&detailed, white(), ALOFT), stage.add_unseen(&coarse, white(), ALOFT)];
    stage.entity(levels[0]).insert(VisibilityRange::abrupt(0.0, 8.0));
    stage.entity(levels[1]).insert(VisibilityRange::abrupt(8.0, 50.0));
    let (detailed, coarse) = (Thing::new(&detailed, ALOFT), Thing::new(&coarse, ALOFT));
    stage.calibrate();
    stage.expect_from(near, "near", std::slice::from_ref(&detailed));
    stage.expect_from(far, "far", std::slice::from_ref(&coarse));

    stage.entity(levels[1]).insert(VisibilityRange::abrupt(20.0, 50.0));
    stage.expect_from(far, "out of range", &[]);
    stage.entity(levels[1]).remove::<VisibilityRange>();
    stage.expect_from(near, "with no range", &[detailed, coarse]);
}

#[test]
fn cameras_share_a_target_that_is_resized() {
    let mut stage = Stage::new(default());
    three_lights(&mut stage);
    let casters = stage.seen.clone();
    let cameras = [stage.camera, stage.add_camera(vec3(-4.0, 5.0, 2.0), SIZE)];
    let target = stage.entity(cameras[0]).get::<RenderTarget>().unwrap().clone();
    for (half, has_prepass) in [(uvec2(64, 64), false), (uvec2(75, 53), true)] {
        stage.replace(target.as_image().unwrap(), Stage::target(half * uvec2(2, 1)));
        for (camera, nth) in cameras.into_iter().zip(0..) {
            let viewport =
                Some(Viewport { physical_position: uvec2(nth * half.x, 0), physical_size: half, ..default() });
            stage.entity(camera).insert((Camera { order: nth as isize, viewport, ..default() }, target.clone()));
            if has_prepass {
                stage.entity(camera).insert(DepthPrepass);
            }
        }
        stage.calibrate();
        cameras.into_iter().for_each(|camera| stage.expect_from(camera, &format!("{half} each"), &casters));
    }
}

#[test]
fn a_camera_comes_back_from_a_minimised_window() {
    let mut stage = Stage::sunlit(default());
    let camera = stage.camera;
    stage.add_unseen(&sheet(), white(), ALOFT);
    let mut minimised = Window::default();
    minimised.resolution.set_physical_resolution(0, 0);
    let window = stage.world().spawn(minimised).id();
    let target = stage.entity(camera).get::<RenderTarget>().unwrap().clone();
    stage
        .entity(camera)
        .insert(RenderTarget::Window(WindowRef::Entity(window)))
        .get_mut::<Projection>()
        .unwrap()
        .set_changed();
    stage.frames(5);
    stage.entity(camera).insert(target).get_mut::<Projection>().unwrap().set_changed();
    stage.warm_up();
    stage.expect("restored", &[Thing::new(&sheet(), ALOFT)]);
}

#[test]
fn shadows_move_with_a_jittered_picture() {
    let mut stage = Stage::new(default());
    three_lights(&mut stage);
    let (camera, casters) = (stage.camera, stage.seen.clone());
    let offset = vec2(0.45, -0.4);
    stage.entity(camera).insert((DepthPrepass, TemporalJitter { offset }));
    stage.jitter = -offset;
    stage.calibrate();
    stage.expect("jittered", &casters);

    let scaling_mode = ScalingMode::FixedVertical { viewport_height: 5.0 };
    let orthographic =
        Projection::from(OrthographicProjection { scaling_mode, far: 20.0, ..OrthographicProjection::default_3d() });
    stage.entity(camera).remove::<TemporalJitter>().insert(orthographic);
    stage.jitter = Vec2::ZERO;
    stage.calibrate();
    stage.expect("orthographic", &casters);
}

#[test]
fn temporal_antialiasing_smooths_a_shadow_and_keeps_its_area() {
    let mut stage = Stage::sunlit(default());
    let camera = stage.camera;
    stage.add_unseen(&sheet(), white(), ALOFT.with_rotation(Quat::from_rotation_y(0.3)));
    let mut darkness = || {
        stage.visibility(camera).pixels.iter().map(|pixel| 1.0 - pixel.x).filter(|dark| *dark > 0.1).collect::<Vec<_>>()
    };
    let jagged = darkness();
    stage.entity(camera).insert(TemporalAntiAliasing::default());
    stage.warm_up();
    stage.frames(32);
    let smooth = stage.visibility(camera);
    // Away from the floor's own outline.
    let inner = (12..SIZE.y - 12).flat_map(|y| (16..SIZE.x - 16).map(move |x| uvec2(x, y)));
    let smooth: Vec<_> = inner.map(|pixel| 1.0 - smooth.at(pixel).x).filter(|dark| *dark > 0.1).collect();
    assert!(jagged.iter().all(|dark| *dark > 0.99) && smooth.iter().filter(|dark| **dark < 0.9).count() > 30);
    // Bevy blends in a space that favours the dark.
    let growth = smooth.iter().sum::<f32>() / jagged.len() as f32;
    assert!((0.97..1.12).contains(&growth), "{growth}");
}

#[test]
fn four_bind_groups_are_enough_as_on_webgpu() {
    let limit = |limits: &mut bevy::render::settings::WgpuLimits| {
        limits.max_bind_groups = 4;
        limits.max_binding_array_elements_per_shader_stage = 0;
    };
    let mut stage = Stage::new(Options { limit, ..default() });
    three_lights(&mut stage);
    let (camera, casters) = (stage.camera, stage.seen.clone());
    stage.calibrate();
    stage.expect("forward", &casters);
    make_deferred(&mut stage);
    stage.calibrate();
    stage.expect("deferred", &casters);

    // The shadows share their group with the light probes.
    let sky = EnvironmentMapLight::solid_color(&mut stage.world().resource_mut(), Color::srgb(0.2, 0.5, 0.9));
    stage.entity(camera).insert(EnvironmentMapLight { intensity: 500.0, ..sky });
    stage.set_shadows(false);
    stage.warm_up();
    let hooked = stage.picture(camera);
    stage.settings().enabled = false;
    stage.warm_up();
    let plain = stage.picture(camera);
    assert!(hooked.pixels.iter().zip(&plain.pixels).all(|(a, b)| a.abs_diff_eq(*b, 0.01)));
}

#[test]
fn shadows_come_back_on_the_new_device_after_a_loss() {
    let mut stage = Stage::sunlit(default());
    stage.world().insert_resource(RenderErrorHandler(|_, _, _| RenderErrorPolicy::Recover(default())));
    let caster = stage.add_unseen(&sheet(), white(), ALOFT);
    stage.frames(2);
    let device = stage.world().resource::<RenderDevice>().clone();
    device.wgpu_device().destroy();
    _ = device.poll(PollType::Poll);
    stage.app.update();
    // Bevy loses assets that come while it has no device, so this one shares those of the first.
    let mesh = stage.entity(caster).get::<Mesh3d>().unwrap().clone();
    let material = stage.entity(caster).get::<MeshMaterial3d<StandardMaterial>>().unwrap().clone();
    stage.world().spawn((mesh, material, Transform::from_xyz(1.0, 0.5, 1.0), UNSEEN));
    stage.app.update();
    stage.warm_up();
    stage.expect("recovered", &[ALOFT, Transform::from_xyz(1.0, 0.5, 1.0)].map(|place| Thing::new(&sheet(), place)));
    stage.expect_log(&["DeviceLost"]);
}
