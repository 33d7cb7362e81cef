//! Casters that the host draws through the callback.

use glam::Vec3;
use shadecast::{Depth, Error, Notice, PointMaps, Shadows};

use crate::support::*;

fn block() -> Object {
    Object::block([-1.0, 1.5, -0.5], [0.75; 3]).turned(dvec3(1.0, 2.0, 0.5), 30.0)
}

/// Near the host's casters, `exact` is held to the standard of `linear`.
#[track_caller]
fn assert_true_shadows(case: &str, host: &mut Host, view: &View) {
    let pictures = host.still(view);
    for (truth, picture) in Truth::of_each_light(&host.scene, view).iter().zip(pictures) {
        truth.assert_has_light_and_shadow(case);
        let filter = if picture.filter == Filter::Exact { Filter::Linear } else { picture.filter };
        truth.assert_matches(case, &Picture { filter, ..picture });
    }
}

#[test]
fn the_hosts_casters_shadow_and_are_shadowed_with_every_light_and_kind_of_map() {
    let cases = [
        (Device::Full, settings(Filter::Auto)),
        (Device::Full, settings(Filter::Edge)),
        (Device::Full, settings_with(Filter::Auto, |it| it.point_maps = PointMaps::CubeArray)),
        (Device::Featureless, settings_with(Filter::Auto, |it| it.depth = Depth::Bits16)),
    ];
    for (device, settings) in cases {
        each_gpu_with(device, |gpu| {
            let mut host = Host::new(gpu, &Scene::cube_on_floor(Lamp::one_of_each()), settings.clone());
            host.add_own(block(), 0.5);
            host.add_own(Object::block([1.25, 0.25, 0.25], [0.5; 3]), 0.5);
            for feedback in Feedback::BOTH {
                host.feedback = feedback;
                assert_true_shadows(&format!("{settings:?}"), &mut host, &View::default());
            }
        });
    }
}

#[test]
fn their_shadows_follow_vertices_that_the_library_never_sees_and_leave_nothing_behind() {
    each_gpu(|gpu| {
        let (scene, view) = (Scene::cube_on_floor(Lamp::one_of_each()), View::default());
        let mut host = Host::new(gpu, &scene, settings(Filter::Auto));
        let mesh = host.add_own(block(), 1.5);
        for step in 0..3 {
            assert_true_shadows(&format!("step {step}"), &mut host, &view);
            host.deform(2, |position| position + Vec3::Z * 0.5 * f32::from(step < 2));
        }
        host.deform(2, |position| position + Vec3::Z * 1.5);
        host.shadows.set_host_bounds(mesh, [-0.5, -0.5, 2.0], [0.5, 0.5, 3.0]).unwrap();
        assert_true_shadows("new bounds", &mut host, &view);
        assert!(host.shadows.stats().host_draws >= 3);

        host.set_casts(2, false);
        let pictures = host.still(&view);
        assert_eq!(host.shadows.stats().host_draws, 0);
        for (truth, picture) in Truth::of_each_light(&host.scene, &view).iter().zip(&pictures) {
            truth.assert_matches("hidden", picture);
        }
    });
}

#[test]
fn shadows_away_from_the_hosts_casters_stay_exact() {
    each_gpu(|gpu| {
        let (scene, view) = (Scene::yard([Lamp::sun(-70.0, 45.0)]), View::default());
        let mut host = Host::new(gpu, &scene, settings_with(Filter::Exact, |it| it.map_size = Some(128)));
        // Under the floor, where it is drawn and shades nothing in view. The floor over it is all lit.
        host.add_own(Object::block([-2.5, -0.25, -2.5], [0.25; 3]), 0.5);
        let picture = host.still(&view).remove(0);
        assert!(host.shadows.stats().host_draws > 0);
        Truth::of(&host.scene, &view).assert_matches("128 texels", &picture);
    });
}

#[test]
fn misuse_is_refused_or_reported() {
    each_gpu(|gpu| {
        let mut shadows = Shadows::new(&gpu.device, settings(Filter::Auto)).unwrap();
        for (min, max) in [([0.0, f32::NAN, 0.0], [1.0; 3]), ([0.0; 3], [1.0, -1.0, 1.0])] {
            assert!(shadows.add_host_mesh(min, max).unwrap_err().to_string().contains("bounds"));
        }
        let (own, plain) = (shadows.add_host_mesh([-1.0; 3], [1.0; 3]).unwrap(), shadows.add_mesh(&[], &[]).unwrap());
        assert!(shadows.set_positions(own, &[[0.0; 3]; 2]).is_err());
        assert!(shadows.set_host_bounds(plain, [0.0; 3], [1.0; 3]).is_err());

        shadows.add_caster(own, glam::Mat4::IDENTITY).unwrap();
        shadows.add_light(Lamp::sun(0.0, 45.0).light()).unwrap();
        shadows.prepare(&gpu.device, &gpu.queue, &View::default().camera()).unwrap();
        let mut encoder = gpu.encoder();
        assert!(matches!(shadows.render_with(&mut encoder, 99, |_, _| {}), Err(Error::TooLarge { .. })));
        shadows.render(&mut encoder);
        gpu.finish(encoder);
        assert_eq!(shadows.notices(), [Notice::HostMeshesUndrawn]);
    });
}
