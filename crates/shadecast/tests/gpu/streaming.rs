//! Prepared meshes, and scenes too large for the geometry.

use shadecast::{Notice, PreparedMesh};

use crate::support::*;

/// A tilted sheet in `2 × side²` triangles, with ripples too low to matter, and the same in two, for the ray tracer.
fn dense_sheet(side: u32) -> (Mesh, Object) {
    let ripple = |u: f32, v: f32| 1e-5 * (u * side as f32 * 2.1).sin() * (v * side as f32 * 1.3).cos();
    let dense = Mesh::grid(side, side, |u, v| [u - 0.5, ripple(u, v), v - 0.5]);
    (dense, Object::sheet([0.6, 1.5, -0.6], 1.5).turned(dvec3(1.0, 2.0, 0.0), 25.0).unseen())
}

#[test]
fn a_mesh_from_another_thread_arrives_over_several_frames_and_casts_from_the_last() {
    let ((dense, sheet), view) = (dense_sheet(220), View::default().small());
    let (positions, indices) = (dense.positions, dense.indices);
    let loader = std::thread::spawn(move || PreparedMesh::new(source(&positions, &indices)).unwrap());
    let prepared = loader.join().unwrap();
    let without = Scene::cube_on_floor([Lamp::sun(-70.0, 45.0)]);
    let with = Scene::new(without.objects.iter().cloned().chain([sheet.clone()]), without.lamps.clone());
    let truths = [Truth::of(&without, &view), Truth::of(&with, &view)];
    assert!(truths[1].count(Answer::Shadow) > truths[0].count(Answer::Shadow) + 200);
    each_gpu(|gpu| {
        for (is_hurried, frames) in [(false, 4), (true, 1)] {
            let mut host = Host::new(gpu, &without, settings(Filter::Auto));
            host.unshaded_frame(&view);
            let mesh = host.shadows.add_prepared_mesh(prepared.clone()).unwrap();
            host.shadows.add_caster(mesh, sheet.world_from_mesh).unwrap();
            if is_hurried {
                host.shadows.finish_uploads();
            }
            for frame in 1..=frames {
                let picture = host.frame(&view).remove(0);
                let is_last = frame == frames;
                assert_eq!(
                    (host.shadows.is_uploaded(mesh), host.shadows.stats().pending_bytes == 0),
                    (Ok(is_last), is_last)
                );
                truths[usize::from(is_last)].assert_matches(&format!("frame {frame}"), &picture);
            }
        }
    });
}

#[test]
fn meshes_survive_any_number_of_frames_that_are_prepared_and_never_rendered() {
    let (scene, view) = (Scene::yard([Lamp::sun(-70.0, 45.0)]), View::default().small());
    each_gpu(|gpu| {
        let mut host = Host::new(gpu, &scene, settings(Filter::Auto));
        for skipped in [1, 30] {
            host.add(Random::new(skipped).object());
            for _ in 0..skipped {
                host.place(1, |cube| cube.moved([0.01, 0.0, 0.0]));
                host.shadows.prepare(&gpu.device, &gpu.queue, &view.camera()).unwrap();
            }
            let picture = host.frame(&view).remove(0);
            Truth::of(&host.scene, &view).assert_matches(&format!("{skipped} skipped"), &picture);
        }
    });
}

#[test]
fn only_the_mesh_that_does_not_fit_loses_its_rays_and_still_casts() {
    // The geometry of a device with WebGL2's limits holds 64 MiB, which is about 1.1 million triangles.
    let ((dense, sheet), view) = (dense_sheet(1030), View::default().small());
    let mut scene = Scene::yard([Lamp::sun(-70.0, 45.0)]);
    // Its silhouette crosses the sheet's shadow, from nearer the sun.
    scene.objects.push(Object::block([-0.35, 2.5, -0.25], [0.3, 0.1, 0.6]).unseen());
    each_gpu_with(Device::WebGl2Limits, |gpu| {
        let mut host = Host::new(gpu, &scene, settings(Filter::Auto));
        let mesh = host.shadows.add_mesh(&dense.positions, &dense.indices).unwrap();
        let caster = host.shadows.add_caster(mesh, sheet.world_from_mesh).unwrap();
        host.scene.objects.push(sheet.clone());
        for step in 0..3 {
            let picture = host.frame(&view).remove(0);
            let notices = host.shadows.notices();
            assert!(matches!(notices, [Notice::Untraced { mesh: named, .. }] if *named == mesh), "{notices:?}");
            let truth = Truth::of(&host.scene, &view);
            truth.assert_no_stains(&format!("frame {step}"), &picture, 2.0);
            // Away from the sheet's shadow, which lies at -Z, every pixel is right.
            let is_away = |pixel: &usize| truth.surfaces[*pixel].is_some_and(|surface| surface.position.z > 0.3);
            let off = truth.errors(&picture).into_iter().filter(|(pixel, error)| *error > 0.0 && is_away(pixel));
            assert_eq!((picture.filter, off.count()), (Filter::Exact, 0));
            host.place(5, |block| block.moved([0.05, 0.0, -0.05]));
        }
        host.shadows.remove_caster(caster).and_then(|()| host.shadows.remove_mesh(mesh)).unwrap();
        host.unshaded_frame(&view);
        assert_eq!(host.shadows.notices(), []);
    });
}
