//! The counts and times of a frame's work, and the work that steady frames and warmed-up ones are spared.

use glam::{Mat4, Vec3};
use shadecast::{PointMaps, Screen, Stats, WarmUp};
use wgpu::TextureFormat::{Depth32Float, Rgba16Float};

use crate::support::*;

const AMBER: [f32; 4] = [0.9, 0.6, 0.1, 1.0];

type Addition<'a> = &'a dyn Fn(&mut Host);

fn stats_of(host: &mut Host, view: &View) -> Stats {
    host.unshaded_frame(view);
    host.shadows.stats()
}

fn texture(gpu: &Gpu, size: [u32; 2], format: wgpu::TextureFormat, samples: u32) -> wgpu::Texture {
    let usage = wgpu::TextureUsages::RENDER_ATTACHMENT | wgpu::TextureUsages::TEXTURE_BINDING;
    gpu.device.create_texture(&texture_descriptor(size, format, samples, usage))
}

fn worm(random: &mut Random) -> Object {
    Object::placed(Pose::random(&Figure::worm(Vec3::ZERO), random).mesh(), [0.0, 1.5, 0.0], [0.6; 3])
}

#[test]
fn a_thousand_walkers_take_at_most_eight_copies_and_create_nothing() {
    let (view, mesh) = (View::new([0.0, 25.0, 25.0], [0.0; 3]).small(), Mesh::cube());
    let count = mesh.positions.len();
    let (joints, weights) = (vec![[0, 1, 0, 0]; count], vec![[0.5, 0.5, 0.0, 0.0]; count]);
    each_gpu(|gpu| {
        let scene = Scene::new([Object::floor(40.0)], [Lamp::sun(30.0, 50.0)]);
        let mut host = Host::new(gpu, &scene, settings(Filter::Auto)).with(Feedback::Screen);
        let id =
            host.shadows.add_mesh_from(source(&mesh.positions, &mesh.indices).with_skin(2, &joints, &weights)).unwrap();
        let walkers: Vec<_> = (0..1000).map(|_| host.shadows.add_caster(id, Mat4::IDENTITY).unwrap()).collect();
        for step in 0..12 {
            let time = 0.001 * (step + 1) as f32;
            for (index, walker) in walkers.iter().enumerate() {
                let place = Vec3::new((index % 32) as f32 - 16.0 + time, 0.5, (index / 32) as f32 - 16.0);
                host.shadows
                    .set_transform(*walker, Mat4::from_translation(place) * Mat4::from_scale(Vec3::splat(0.5)))
                    .unwrap();
                host.shadows.set_joints(*walker, [Mat4::IDENTITY, Mat4::from_rotation_x(time)]).unwrap();
            }
            // A light that moves has the table uploaded too.
            host.set_lamp(0, Lamp::sun(30.0 + f64::from(time), 50.0));
            let stats = stats_of(&mut host, &view);
            let case = format!("{}, frame {step}: {stats:?}", gpu.name);
            assert!(stats.screen_copies == 2 && (1..=12).contains(&stats.screen_dispatches), "{case}");
            assert!(stats.dispatches > stats.screen_dispatches && stats.light_uploads == 1, "{case}");
            assert!(step > 0 || (stats.resources_made > 0 && stats.copies > 8), "{case}");
            // The TLAS, the poses, the table, the frame's data and the screen pass's two are the least.
            assert!(step < 8 || ((6..=8).contains(&stats.copies) && stats.resources_made == 0), "{case}");
        }
    });
}

#[test]
fn steady_frames_of_two_cameras_in_one_submit_create_nothing() {
    let view = View::default().small();
    let blurred = settings_with(Filter::Linear, |it| it.blur = 2.0);
    each_gpu(|gpu| {
        for settings in [settings(Filter::Auto), blurred.clone()] {
            let mut host = Host::new(gpu, &Scene::yard(Lamp::one_of_each()), settings);
            host.add(worm(&mut Random::new(1)));
            let depths = [[96, 64], [48, 48]].map(|size| texture(gpu, size, Depth32Float, 1));
            let own = host.shadows.add_host_mesh([-0.5; 3], [0.5; 3]).unwrap();
            host.shadows.add_caster(own, Mat4::from_translation(Vec3::Y)).unwrap();
            for step in 0..14 {
                host.repose(host.casters.len() - 1, &mut Random::new(step % 2));
                let mut encoder = gpu.encoder();
                for (id, depth) in (0..).zip(&depths) {
                    let (before, shadows) = (gpu.buffer_count(), &mut host.shadows);
                    let camera = View { size: [depth.width(), depth.height()], ..view }.camera().with_id(id);
                    shadows.prepare(&gpu.device, &gpu.queue, &camera).unwrap();
                    shadows.render_with(&mut encoder, 0, |_, _| {}).unwrap();
                    shadows.trace_screen(&mut encoder, Screen::new(depth)).unwrap();
                    let (stats, after) = (shadows.stats(), gpu.buffer_count());
                    assert!(stats.host_draws > 0 && stats.draw_calls > 0);
                    assert!(
                        step < 10 || (stats.resources_made == 0 && after <= before),
                        "{}, {step}: {stats:?}",
                        gpu.name
                    );
                }
                gpu.finish(encoder);
            }
        }
    });
}

#[test]
fn large_uploads_keep_their_staging_only_if_they_recur() {
    // Each upload of these vertices is over 4 MiB.
    let mut positions: Vec<_> =
        (0..360_000).map(|index| [(index % 600) as f32, -1.0 - (index % 3) as f32, (index / 600) as f32]).collect();
    let (indices, view) = (Vec::from_iter(0..positions.len() as u32), View::default().small());
    each_gpu(|gpu| {
        let mut host = Host::new(gpu, &Scene::default(), settings(Filter::Linear));
        let mesh = host.shadows.add_mesh(&positions, &indices).unwrap();
        (0..3).for_each(|_| host.unshaded_frame(&view));
        let made = [(); 3].map(|()| {
            positions[0][1] -= 1.0;
            host.shadows.set_positions(mesh, &positions).unwrap();
            stats_of(&mut host, &view).resources_made
        });
        assert!(made[0] > 0 && made[2] == 0, "{}: {made:?}", gpu.name);
        let before = gpu.buffer_count();
        (0..130).for_each(|_| host.unshaded_frame(&view));
        assert!(gpu.buffer_count() < before, "{}", gpu.name);
    });
}

#[test]
fn each_pass_that_runs_has_a_time_and_no_other() {
    let view = View::default().small();
    let cases = [
        (settings(Filter::Linear), Feedback::Without, "deform maps"),
        (settings_with(Filter::Linear, |it| it.blur = 2.0), Feedback::With, "deform maps blur summary"),
        (settings(Filter::Auto), Feedback::Screen, "deform maps summary screen_tiles screen_classify screen_rays"),
    ];
    for device in [Device::Full, Device::Featureless] {
        each_gpu_with(device, |gpu| {
            let is_timed = gpu.device.features().contains(wgpu::Features::TIMESTAMP_QUERY);
            // Mesa's software OpenGL may take the timestamp before a dispatch after the one behind it, which gives no times.
            let computes = gpu.device.adapter_info().backend != wgpu::Backend::Gl;
            for (settings, feedback, expected) in &cases[..if is_timed { 2 + usize::from(computes) } else { 1 }] {
                let scene = Scene::new([worm(&mut Random::new(1)), Object::floor(20.0)], [Lamp::sun(30.0, 50.0)]);
                let mut host = Host::new(gpu, &scene, settings.clone()).with(*feedback);
                let [.., stats] = [2, 3, 4, 5].map(|seed| {
                    match computes {
                        true => host.repose(0, &mut Random::new(seed)),
                        false => host.place(0, |worm| worm.moved([0.1, 0.0, 0.0])),
                    }
                    stats_of(&mut host, &view)
                });
                assert_eq!(stats.pass_times.is_some(), is_timed, "{}", gpu.name);
                assert_eq!(stats.gpu_time, stats.pass_times.map(|times| times.named().map(|(_, time)| time).sum()));
                let Some(times) = stats.pass_times else { continue };
                let ran: Vec<_> = times.named().filter(|(_, time)| !time.is_zero()).map(|(name, _)| name).collect();
                assert_eq!(ran.join(" "), expected.replace(if computes { "" } else { "deform " }, ""), "{}", gpu.name);
            }
        });
    }
}

#[test]
fn after_a_warm_up_nothing_that_a_scene_gains_builds_a_pipeline() {
    let (view, sheet) = (View::default().small(), Object::sheet([0.0, 2.0, 0.0], 1.0));
    let everything = WarmUp::new().with_volumes().with_host_meshes();
    let cases = [
        (settings(Filter::Auto), everything),
        (settings(Filter::Area), WarmUp::new()),
        (settings(Filter::Edge), WarmUp::new()),
        (settings_with(Filter::Linear, |it| (it.blur, it.point_maps) = (2.0, PointMaps::CubeArray)), everything),
    ];
    let cube = Mesh::cube();
    let additions: [(&str, Addition); 9] = [
        ("nothing", &|_| {}),
        ("a cut-out", &|host| {
            host.add(Object::placed(Mesh::square().with_cutout(Cutout::checks(0.5)), [1.0; 3], [1.0; 3]))
        }),
        ("a mirror", &|host| host.add(Object::placed(Mesh::cube(), [2.0, 0.5, 0.0], [-1.0, 1.0, 1.0]).one_sided())),
        ("a move", &|host| host.place(1, |object| object.moved([0.1, 0.0, 0.0]))),
        ("a figure", &|host| host.add(worm(&mut Random::new(1)))),
        ("a host's mesh", &|host| _ = host.add_own(Object::block([-1.0, 1.5, 0.0], [0.5; 3]), 0.5)),
        ("vertex alpha", &|host| {
            let pane = Pane { color: None, vertex_colors: Some(vec![[0.7; 4]; 4]), ..Pane::new(sheet.clone(), AMBER) };
            pane.add_to(&mut host.shadows, false);
        }),
        ("glass", &|host| _ = Pane::new(sheet.clone(), AMBER).add_to(&mut host.shadows, false)),
        ("a volume", &|host| {
            let volume = source(&cube.positions, &cube.indices).with_glass([1.0; 4]).with_volume([0.5; 3], 1.0, 1.0);
            let mesh = host.shadows.add_mesh_from(volume).unwrap();
            host.shadows.add_caster(mesh, Mat4::from_translation(Vec3::new(-2.0, 1.0, 0.0))).unwrap();
        }),
    ];
    each_gpu(|gpu| {
        for (settings, expected) in &cases {
            let [sun, point, _] = Lamp::one_of_each();
            let scene = Scene::cube_on_floor([Lamp { size: Some(0.05), ..sun }, Lamp { size: Some(0.0), ..point }]);
            let mut host = Host::new(gpu, &scene, settings.clone());
            host.feedback = if host.shadows.has_screen_pass() { Feedback::Screen } else { Feedback::With };
            host.shadows.warm_up(*expected).unwrap();
            let key = host.shadows.shader_key();
            assert!(host.shadows.stats().pipelines_built > 0);
            for (name, add) in &additions[..if *expected == everything { 9 } else { 5 }] {
                add(&mut host);
                for _ in 0..2 {
                    let case = format!("{}, {}, {name}", gpu.name, settings.filter);
                    assert_eq!(stats_of(&mut host, &view).pipelines_built, 0, "{case}");
                    assert_eq!((host.shadows.shader_key(), host.shadows.notices()), (key, &[][..]), "{case}");
                }
            }
        }
    });
}

#[test]
fn a_warm_up_covers_the_kind_of_depth_buffer_that_it_is_told_of() {
    let view = View::default().small();
    each_gpu(|gpu| {
        // On OpenGL, wgpu cannot read a multisampled texture.
        let samples = if gpu.device.adapter_info().backend == wgpu::Backend::Gl { 1 } else { 4 };
        let [depth, normals] = [(Depth32Float, samples), (Rgba16Float, 1)]
            .map(|(format, samples)| texture(gpu, view.size, format, samples));
        let settings = settings_with(Filter::Auto, |it| it.antialias = Settings::AUTO_ANTIALIAS);
        let Host { mut shadows, .. } = Host::new(gpu, &Scene::cube_on_floor([Lamp::sun(30.0, 50.0)]), settings);
        shadows.warm_up(WarmUp::new().with_depth_samples(samples).with_smooth_normals()).unwrap();
        let told = Screen::new(&depth).with_smooth_normals(&normals);
        let built = [told, told, Screen::new(&depth)].map(|screen| {
            let mut encoder = gpu.encoder();
            shadows.prepare(&gpu.device, &gpu.queue, &view.camera()).unwrap();
            shadows.render(&mut encoder);
            shadows.trace_screen(&mut encoder, screen).unwrap();
            gpu.finish(encoder);
            shadows.stats().pipelines_built
        });
        assert!(built[..2] == [0; 2] && built[2] > 0, "{}: {built:?}", gpu.name);
    });
}
