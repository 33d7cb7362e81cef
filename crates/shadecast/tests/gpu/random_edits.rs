//! After any edit, a frame is what new shadows would draw, and what rays find.

use glam::Vec3;
use shadecast::{MeshId, PreparedMesh, Profile};

use crate::support::*;

const EDITS: u64 = 40;

/// A host, and the meshes that are on their way to its device.
struct Game<'a> {
    host: Host<'a>,
    /// Takes two frames to upload, and holds up what is added after it.
    ballast: &'a PreparedMesh,
    ballasts: Vec<MeshId>,
}

impl Game<'_> {
    /// Object 0 is the floor, and is left alone. Returns the kind of edit.
    fn edit(&mut self, random: &mut Random, figures: &[std::rc::Rc<Figure>]) -> usize {
        let Self { host, ballast, ballasts } = self;
        let (object, kind) = (1 + random.below(host.scene.objects.len() - 1), random.below(10).min(8));
        let figure = |random: &mut Random| {
            let pose = Pose::random(&figures[random.below(figures.len())], random);
            Object { mesh: pose.mesh().into(), ..random.object() }
        };
        match kind {
            0 => host.add(figure(random)),
            1 => {
                ballasts.push(host.shadows.add_prepared_mesh((*ballast).clone()).unwrap());
                let worm = Pose::random(&Figure::worm(Vec3::ONE), random).mesh().into();
                [random.object(), Object { mesh: worm, ..random.object() }].into_iter().for_each(|it| host.stream(it));
            }
            2 if host.scene.objects.len() > 4 => {
                host.remove(object);
                ballasts.pop().into_iter().for_each(|mesh| host.shadows.remove_mesh(mesh).unwrap());
            }
            3 => host.set_layers(object, random.below(4) as u32),
            4 => {
                let lamp = random.below(host.scene.lamps.len());
                host.set_lamp(lamp, Lamp { layers: 1 + random.below(3) as u32, ..host.scene.lamps[lamp] });
            }
            5 => host.set_casts(object, !host.scene.objects[object].casts),
            6 => host.place(object, |it| it.turned(DVec3::Y, 20.0).moved(random.point(0.5, -0.1, 0.2).into())),
            7 if host.scene.objects[object].mesh.pose.is_none() => host.deform(object, |at| at + at.x * Vec3::Y * 0.25),
            _ => (1..host.scene.objects.len()).for_each(|index| host.repose(index, random)),
        }
        kind
    }
}

fn assert_edits_leave_no_trace(seed: u64, settings: &Settings) {
    let hills = Mesh::grid(160, 160, |u, v| [u, 0.01 * (u * 300.0).sin() * (v * 200.0).sin(), v]);
    let ballast = PreparedMesh::new(source(&hills.positions, &hills.indices)).unwrap();
    let ribbon = Mesh::grid(8, 1, |u, v| [2.0 * u - 1.0, 0.0, v - 0.5]).with_cutout(Cutout::checks(0.7));
    let figures = [Figure::worm(Vec3::ZERO), Figure::new(ribbon, Vec3::ZERO)];
    let view = View { size: [64, 48], ..View::default() };
    each_gpu(|gpu| {
        let random = &mut Random::new(seed);
        let worm = Object::placed(Pose::random(&figures[0], random).mesh(), [0.0, 0.8, 0.0], [1.0; 3]);
        let objects = [Object::floor(20.0), worm, random.cutout(), random.object(), random.object()];
        let scene = Scene::new(objects, [0, 1, 2].map(|kind| random.lamp(kind)));
        let host = Host::new(gpu, &scene, settings.clone()).with(Feedback::With);
        let mut game = Game { host, ballast: &ballast, ballasts: Vec::new() };
        let (mut kinds, mut frames_with_uploads) = (std::collections::BTreeSet::new(), 0);
        for step in 0..EDITS {
            kinds.insert(game.edit(random, &figures));
            let (case, live) = (format!("seed {seed}, edit {step}"), game.host.frame(&view));
            let scene = game.host.uploaded_scene();
            let fresh = Host::new(gpu, &scene, settings.clone()).frame(&view);
            for ((live, fresh), truth) in live.iter().zip(&fresh).zip(Truth::of_each_light(&scene, &view)) {
                live.assert_equals(&case, fresh);
                truth.assert_matches(&case, live);
            }
            frames_with_uploads += u32::from(game.host.shadows.stats().pending_bytes > 0);
        }
        assert!(kinds.len() == 9 && frames_with_uploads > 1, "{kinds:?}, {frames_with_uploads} frames with uploads");
    });
}

#[test]
fn poses_layers_and_streaming_leave_no_trace() {
    assert_edits_leave_no_trace(1, &settings(Filter::Auto));
}

#[test]
fn poses_layers_and_streaming_leave_no_trace_without_compute_shaders() {
    assert_edits_leave_no_trace(2, &settings_with(Filter::Exact, |it| it.profile = Profile::Level10_1));
}
