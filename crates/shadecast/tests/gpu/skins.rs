//! Skins and morph targets. The host skins in its own vertex shader, with the caster's transform folded into the joints.

use glam::{Mat4, Vec3};
use shadecast::{Attribute, Error, MeshSource, PreparedMesh, Profile};

use crate::support::*;

/// A floor, three worms that share a mesh, and a ribbon with holes.
fn troupe(random: &mut Random) -> Scene {
    let ribbon = Mesh::grid(12, 2, |u, v| [2.0 * u - 1.0, 0.0, v - 0.5]).with_cutout(Cutout::checks(0.7));
    let (worm, ribbon) = (Figure::worm(Vec3::ZERO), Figure::new(ribbon, Vec3::ZERO));
    let mut place = |figure, centre, scale| Object::placed(Pose::random(figure, random).mesh(), centre, scale);
    let objects = [
        Object::floor(20.0),
        place(&worm, [-0.5, 0.7, -1.2], [1.0; 3]),
        place(&worm, [0.3, 0.9, 0.2], [-0.8, 1.2, 0.8]).turned(DVec3::Y, 50.0),
        place(&worm, [-1.0, 1.4, 1.0], [0.6; 3]),
        place(&ribbon, [-1.2, 2.0, 0.0], [1.0; 3]),
    ];
    Scene::new(objects, Lamp::one_of_each())
}

fn assert_follows_poses(kind: Device, settings: &Settings, poses: u64) {
    let (scene, view) = (troupe(&mut Random::new(1)), View::default().small());
    each_gpu_with(kind, |gpu| {
        let mut host = Host::new(gpu, &scene, settings.clone()).with(Feedback::With);
        for step in 0..poses {
            let pictures = host.frame(&view);
            for (truth, picture) in Truth::of_each_light(&host.scene, &view).iter().zip(&pictures) {
                truth.assert_has_light_and_shadow("the troupe");
                truth.assert_matches(&format!("pose {step}"), picture);
            }
            let random = &mut Random::new(step);
            // One of those that share a mesh holds still each time.
            (1..5).filter(|index| *index != 1 + step % 3).for_each(|index| host.repose(index as usize, random));
        }
    });
}

#[test]
fn figures_that_share_a_mesh_each_throw_the_exact_shadow_of_their_own_pose() {
    assert_follows_poses(Device::Full, &settings(Filter::Auto), 4);
}

#[test]
fn figures_are_posed_on_the_cpu_where_there_are_no_compute_shaders() {
    assert_follows_poses(Device::WebGl2Limits, &settings(Filter::Auto), 2);
    assert_follows_poses(Device::Full, &settings_with(Filter::Exact, |it| it.profile = Profile::Level10_1), 2);
}

#[test]
fn figures_are_posed_for_filters_with_no_rays() {
    assert_follows_poses(Device::Full, &settings(Filter::Edge), 2);
    assert_follows_poses(Device::Full, &settings(Filter::Pcf), 2);
}

#[test]
fn figures_that_come_and_go_over_several_pages_keep_their_own_poses() {
    let (view, random) = (View::default().small(), &mut Random::new(9));
    // A page starts with room for neither two of these rigs nor four of their poses.
    let body = Mesh::sphere(36, 48).mapped(|at| Vec3::new(at.y, 0.3 * at.z, 0.3 * at.x));
    let figures = [0.0, 3.0].map(|offset| Figure::new(body.clone(), Vec3::splat(offset)));
    each_gpu(|gpu| {
        let scene = Scene::new([Object::floor(20.0)], [Lamp::sun(-70.0, 45.0)]);
        let mut host = Host::new(gpu, &scene, settings(Filter::Auto));
        for step in 0..6 {
            let along = 0.6 * step as f64 - 1.5;
            host.add(Object::placed(Pose::random(&figures[step % 2], random).mesh(), [along, 0.8, -along], [0.6; 3]));
            host.repose(1, random);
            if step == 4 {
                host.remove(2);
            }
            host.unshaded_frame(&view);
        }
        let (picture, truth) = (host.frame(&view).remove(0), Truth::of(&host.scene, &view));
        truth.assert_has_light_and_shadow("the crowd");
        truth.assert_matches("the crowd", &picture);
    });
}

#[test]
#[cfg(not(since_wgpu_31))]
fn steady_poses_make_no_buffer() {
    // With no light, the poses are all that a frame uploads.
    let (scene, view) = (Scene::new(troupe(&mut Random::new(1)).objects, []), View::default().small());
    each_gpu(|gpu| {
        let mut host = Host::new(gpu, &scene, settings(Filter::Auto));
        for step in 0..6 {
            (1..5).for_each(|index| host.repose(index, &mut Random::new(step)));
            let (before, mut encoder) = (gpu.buffer_count(), gpu.encoder());
            host.shadows.prepare(&gpu.device, &gpu.queue, &view.camera()).unwrap();
            assert!(step < 3 || gpu.buffer_count() == before, "{}: {} after {before}", gpu.name, gpu.buffer_count());
            host.shadows.render(&mut encoder);
            gpu.finish(encoder);
        }
    });
}

#[test]
fn a_host_that_skins_in_its_vertex_shader_gets_no_acne() {
    // Seen from close by, so that the allowance for interpolation is small and does not hide rounding.
    let view = View { fov: 8.0, ..View::new([-1.0, 1.6, 1.2], [0.0, 0.2, 0.0]).small() };
    for bind_offset in [0.0, 30.0, 500.0] {
        let (worm, random) = (Figure::worm(Vec3::splat(bind_offset)), &mut Random::new(3));
        let pose =
            Pose { joints: [Mat4::from_translation(Vec3::splat(-bind_offset)); JOINTS], ..Pose::random(&worm, random) };
        let turned = Pose { joints: pose.joints.map(|joint| Mat4::from_rotation_x(0.3) * joint), ..pose };
        let object = Object::placed(turned.mesh(), [0.0; 3], [1.1; 3]).turned(DVec3::Y, 17.0);
        let scene = Scene::new([object], Lamp::one_of_each());
        let truths = Truth::of_each_light(&scene, &view);
        each_gpu(|gpu| {
            for filter in DEFAULT_AND_LINEAR {
                let pictures = Host::new(gpu, &scene, settings(filter)).with(Feedback::With).still(&view);
                for (truth, picture) in truths.iter().zip(&pictures) {
                    assert!(truth.count(Answer::Lit) > 5000, "{}", truth.count(Answer::Lit));
                    truth.assert_no_stains(&format!("bound {bind_offset} away"), picture, 2.0);
                }
            }
        });
    }
}

#[test]
fn a_pose_that_is_given_again_redraws_nothing_and_a_hidden_figure_catches_up_when_shown() {
    let (scene, view) = (troupe(&mut Random::new(2)), View::default().small());
    each_gpu(|gpu| {
        let mut host = Host::new(gpu, &scene, settings(Filter::Auto));
        for _ in 0..2 {
            host.repose(1, &mut Random::new(7));
            host.unshaded_frame(&view);
        }
        assert_eq!(host.shadows.stats().views_drawn, 0);

        host.set_casts(1, false);
        host.repose(1, &mut Random::new(8));
        host.unshaded_frame(&view);
        host.set_casts(1, true);
        host.shadows.rebuild(&gpu.device).unwrap();
        let pictures = host.frame(&view);
        Truth::of_each_light(&host.scene, &view)[0].assert_matches("shown again", &pictures[0]);
    });
}

#[test]
fn a_figure_that_was_never_posed_is_skinned_by_identities() {
    let (view, block) = (View::default().small(), Object::block([0.0, 1.5, 0.0], [1.0; 3]).unseen());
    each_gpu(|gpu| {
        for weight in [1.0, 0.6] {
            let mut host = Host::new(gpu, &Scene::cube_on_floor([Lamp::sun(-70.0, 45.0)]), settings(Filter::Auto));
            let Mesh { positions, indices, .. } = &*block.mesh;
            let (joints, weights) = (vec![[0; 4]; positions.len()], vec![[weight, 0.0, 0.0, 0.0]; positions.len()]);
            let mesh = host.shadows.add_mesh_from(source(positions, indices).with_skin(1, &joints, &weights)).unwrap();
            let caster = host.shadows.add_caster(mesh, block.world_from_mesh).unwrap();
            host.scene.objects.push(Object::block([0.0, 1.5, 0.0], [weight.into(); 3]).unseen());
            let picture = host.frame(&view).remove(0);
            Truth::of(&host.scene, &view).assert_matches(&format!("weights of {weight}"), &picture);

            host.shadows.set_joints(caster, [Mat4::IDENTITY]).unwrap();
            host.unshaded_frame(&view);
            assert_eq!(host.shadows.stats().views_drawn, 0);
        }
    });
}

#[test]
fn bad_skins_and_poses_are_typed_errors_that_change_nothing() {
    const TRIANGLE: [[f32; 3]; 3] = [[0.0; 3], [1.0, 0.0, 0.0], [0.0, 0.0, 1.0]];
    let source = MeshSource::new(Attribute::new(bytemuck::cast_slice(&TRIANGLE), 0, 12));
    let (joints, weights) = ([[0, 1, 9, 9]; 3], [[0.5, 0.5, 0.0, 0.0]; 3]);
    let refusal = |source| PreparedMesh::new(source).unwrap_err();
    assert!(PreparedMesh::new(source.with_skin(2, &joints, &weights)).is_ok(), "a joint with no weight is ignored");
    assert!(matches!(
        refusal(source.with_skin(1, &joints, &weights)),
        Error::JointOutOfRange { joint: 1, joints: 1, .. }
    ));
    assert!(matches!(refusal(source.with_skin(2, &joints, &[[f32::NAN; 4]; 3])), Error::NotFinite { .. }));
    assert!(matches!(refusal(source.with_skin(10, &joints, &[[-0.5; 4]; 3])), Error::Invalid { .. }));
    assert!(matches!(refusal(source.with_skin(0, &joints, &[[0.0; 4]; 3])), Error::Invalid { .. }));
    assert!(matches!(
        refusal(source.with_skin(2, &joints[1..], &weights[1..])),
        Error::WrongLength { given: 2, needed: 3, .. }
    ));
    assert!(matches!(refusal(source.with_skin(2, &joints, &[])), Error::WrongLength { given: 0, needed: 3, .. }));
    assert!(matches!(refusal(source.with_morph_targets(&[&[[0.0; 3]; 4]])), Error::WrongLength { given: 4, .. }));
    assert!(matches!(refusal(source.with_morph_targets(&[&[[f32::INFINITY; 3]; 3]])), Error::NotFinite { .. }));

    let (scene, view) = (troupe(&mut Random::new(4)), View::default().small());
    each_gpu(|gpu| {
        let mut host = Host::new(gpu, &scene, settings(Filter::Auto));
        let before = host.frame(&view);
        let ([floor, worm], mesh) = ([0, 1].map(|index| host.casters[index].unwrap()), host.meshes[1].1);
        let shadows = &mut host.shadows;
        let with_last = |last: Mat4| [Mat4::IDENTITY; JOINTS - 1].into_iter().chain([last]);
        assert!(matches!(
            shadows.set_joints(worm, [Mat4::IDENTITY; 3]),
            Err(Error::WrongLength { given: 3, needed: 8, .. })
        ));
        assert!(matches!(shadows.set_joints(worm, with_last(Mat4::NAN)), Err(Error::NotFinite { .. })));
        assert!(matches!(shadows.set_joints(worm, with_last(Mat4::ZERO)), Err(Error::Invalid { .. })));
        let huge = Mat4::from_scale(Vec3::splat(1e30));
        assert!(matches!(shadows.set_joints(worm, with_last(huge)), Err(Error::Invalid { .. })));
        assert!(matches!(shadows.set_morph_weights(worm, &[1.0]), Err(Error::WrongLength { given: 1, needed: 3, .. })));
        assert!(matches!(shadows.set_morph_weights(worm, &[1.0, 1.0, f32::NAN]), Err(Error::NotFinite { .. })));
        assert!(matches!(shadows.set_morph_weights(worm, &[3e38; 3]), Err(Error::Invalid { .. })));
        assert!(matches!(shadows.set_joints(floor, [Mat4::IDENTITY]), Err(Error::Invalid { .. })));
        assert!(matches!(shadows.set_positions(mesh, &scene.objects[1].mesh.positions), Err(Error::Invalid { .. })));
        assert_eq!(shadows.remove_mesh(mesh), Err(Error::InUse { what: "mesh" }));
        host.frame(&view).iter().zip(&before).for_each(|(after, before)| after.assert_equals("refused", before));
        assert_eq!(host.shadows.stats().views_drawn, 0);

        (1..4).for_each(|_| host.remove(1));
        assert_eq!(host.shadows.set_morph_weights(worm, &[0.0; 3]), Err(Error::StaleHandle { what: "caster" }));
        host.shadows.remove_mesh(mesh).unwrap();
    });
}
