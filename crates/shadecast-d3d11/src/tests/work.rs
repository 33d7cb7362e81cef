//! The counts and times of a frame's work, and the work that steady frames and warmed-up ones are spared.

use glam::{Mat4, Vec3};

use super::host::{Pass, Target};
use super::scenes::{CUBE, yard};
use super::{Host, PATHS, SIZE, spy};
use crate::{Attribute, CasterId, Light, MeshSource, Profile, Stats, WarmUp};

/// A whole frame, which the device has finished.
fn stats_of(host: &mut Host, target: &Target) -> Stats {
    host.renderer.draw(&mut host.stage, target, Pass::Visibility(0)).unwrap();
    target.read(&host.renderer.gpu).unwrap();
    host.stage.shadows.stats()
}

fn open(level: Profile, options: &str) -> (Host, Target) {
    let host = Host::new(level, yard(), options);
    let target = Target::new(&host.renderer.gpu, SIZE, false).unwrap();
    (host, target)
}

/// Adds small cubes that share a mesh.
fn add_cubes(
    host: &mut Host,
    count: usize,
    describe: impl for<'a> Fn(MeshSource<'a>) -> MeshSource<'a>,
) -> Vec<CasterId> {
    let (mesh, shadows) = (&host.stage.scene.meshes[CUBE], &mut host.stage.shadows);
    let source = MeshSource::new(Attribute::new(bytemuck::cast_slice(&mesh.positions), 0, 12));
    let mesh = shadows.add_mesh_from(describe(source.with_indices_u32(&mesh.indices))).unwrap();
    let place = |index: usize| Vec3::new((index % 32) as f32 - 16.0, 2.0, (index / 32) as f32 - 16.0);
    let small = Mat4::from_scale(Vec3::splat(0.1));
    (0..count).map(|index| shadows.add_caster(mesh, small * Mat4::from_translation(place(index))).unwrap()).collect()
}

fn skinned(source: MeshSource<'_>) -> MeshSource<'_> {
    source.with_skin(1, &[[0; 4]; 24], &[[1.0, 0.0, 0.0, 0.0]; 24])
}

/// Moves the walkers and the sun.
fn walk(host: &mut Host, walkers: &[CasterId], step: u8) {
    let (time, shadows) = (0.001 * f32::from(step), &mut host.stage.shadows);
    walkers.iter().for_each(|walker| shadows.set_joints(*walker, [Mat4::from_rotation_x(time)]).unwrap());
    shadows.set_light(host.stage.lights[0], Light::sun([0.4 + time, -1.0, 0.9])).unwrap();
}

#[test]
fn a_thousand_walkers_take_at_most_eight_copies_and_each_pass_is_timed() {
    let (mut host, target) = open(Profile::Level11_0, "");
    let walkers = add_cubes(&mut host, 1000, skinned);
    let [first, .., last] = [0, 1, 2, 3, 4, 5, 6, 7].map(|step| {
        walk(&mut host, &walkers, step);
        stats_of(&mut host, &target)
    });
    assert!(first.copies > 8 && first.resources_made > 0 && first.pipelines_built > 0, "{first:?}");
    // The TLAS, the poses, the table, the instances and the report are the least.
    assert!((5..=8).contains(&last.copies) && last.resources_made == 0, "{last:?}");
    assert!(last.screen_copies == 1 && (1..=12).contains(&last.screen_dispatches), "{last:?}");
    assert!(last.dispatches > last.screen_dispatches, "{last:?}");
    let times = last.pass_times.unwrap();
    assert!(
        ![times.deform, times.maps, times.screen()].contains(&Default::default()) && times.blur.is_zero(),
        "{times:?}"
    );
    assert_eq!(last.gpu_time, Some(times.deform + times.maps + times.summary + times.screen()));
}

#[test]
fn a_steady_frame_creates_nothing_at_any_level() {
    for level in PATHS {
        let (mut host, target) = open(level, "");
        let walkers = add_cubes(&mut host, 2, skinned);
        for step in 0..10 {
            walk(&mut host, &walkers, step);
            spy::with(|spy| spy.textures.clear());
            let stats = stats_of(&mut host, &target);
            let is_steady = stats.resources_made == 0 && spy::with(|spy| spy.textures.is_empty());
            assert!(stats.light_uploads == 1 && (step < 7 || is_steady), "{level}, {step}: {stats:?}");
        }
    }
}

#[test]
fn after_a_warm_up_nothing_that_a_scene_gains_creates_a_shader() {
    let cases =
        [(Profile::Level11_0, ""), (Profile::Level11_0, "filter=area"), (Profile::Level10_1, "filter=linear blur=2")];
    let additions: [fn(&mut Host); 4] = [
        |host| drop(add_cubes(host, 1, skinned)),
        |host| drop(add_cubes(host, 1, |source| source.with_glass([0.5; 4]))),
        |host| drop(add_cubes(host, 1, |source| source.with_volume([0.5; 3], 1.0, 1.0))),
        |host| {
            let mesh = host.stage.shadows.add_host_mesh([0.0; 3], [1.0; 3]).unwrap();
            host.stage.shadows.add_caster(mesh, Mat4::IDENTITY).unwrap();
        },
    ];
    for (level, options) in cases {
        let (mut host, target) = open(level, options);
        host.stage.shadows.warm_up(WarmUp::new().with_volumes().with_host_meshes()).unwrap();
        let key = host.stage.shadows.shader_key();
        spy::with(|spy| spy.shaders.clear());
        for add in additions {
            add(&mut host);
            assert_eq!((stats_of(&mut host, &target).pipelines_built, host.stage.shadows.shader_key()), (0, key));
            assert_eq!(spy::with(|spy| spy.shaders.clone()), [""; 0], "{level}, {options}");
        }
    }
}
