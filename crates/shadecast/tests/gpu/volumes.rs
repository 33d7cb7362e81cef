//! Glass that absorbs by its thickness, against Beer's law.

use glam::dvec2;
use shadecast::{Error, Notice, PreparedMesh};

use crate::support::*;

const AMBER: [f32; 3] = [0.8, 0.4, 0.1];
const JADE: [f32; 3] = [0.3, 0.9, 0.5];
const DISTANCE: f32 = 0.5;

/// What is left of white light after `path` world units.
fn beer(color: [f32; 3], path: f64) -> DVec3 {
    DVec3::from(color.map(f64::from)).powf(path / f64::from(DISTANCE))
}

fn fill(host: &mut Host, object: &Object, color: [f32; 3], thickness: f32) {
    let volume = source(&object.mesh.positions, &object.mesh.indices).with_volume(color, DISTANCE, thickness);
    let mesh = host.shadows.add_mesh_from(if object.is_one_sided { volume.with_one_side() } else { volume }).unwrap();
    host.shadows.add_caster(mesh, object.world_from_mesh).unwrap();
}

/// How much of the way from a point to a lamp lies in a block, by the slab test.
fn path_in(block: &Object, lamp: &Lamp, from: DVec3) -> f64 {
    let (mesh_from_world, (direction, distance)) = (block.world_from_mesh.as_dmat4().inverse(), lamp.seen_from(from));
    let (origin, step) = (mesh_from_world.transform_point3(from), mesh_from_world.transform_vector3(direction));
    let [a, b] = [-0.5, 0.5].map(|side| (side - origin) / step);
    (a.max(b).min_element().min(distance) - a.min(b).max_element().max(0.0)).max(0.0)
}

#[test]
fn rays_measure_their_path_through_closed_meshes() {
    // One is turned and mirrored, one is sunk in the floor, and one is one-sided and holds the second lamp.
    let blocks = [
        (Object::block([0.0, 1.0, 0.0], [-2.0, 0.4, 1.5]).turned(dvec3(1.0, 2.0, 0.5), 35.0), AMBER),
        (Object::block([1.0, 0.1, 0.5], [1.5, 0.6, 1.0]), JADE),
        (Object::block([-1.0, 2.5, 0.0], [0.6; 3]).one_sided(), JADE),
    ];
    let bars = (0..5).map(|bar| Object::block([0.3 * f64::from(bar), 1.8, 0.0], [0.1, 0.05, 3.0]).unseen());
    let scene = Scene::new(bars.chain([Object::floor(20.0)]), [Lamp::sun(-70.0, 55.0), Lamp::point([-1.1, 2.45, 0.1])]);
    let (view, tracer) = (View { reversed: true, ..View::default().small() }, Tracer::new(&scene));
    let truth = |lamp: &Lamp, pixel| {
        let (origin, direction) = view.rays()(pixel);
        let floor = tracer.look(origin, direction, view.near, view.far)?.position;
        // The library does not promise a path that both starts and ends in a volume.
        if lamp.position.is_some() && path_in(&blocks[1].0, &Lamp::sun_along(DVec3::Y), floor) > 0.0 {
            return None;
        }
        let left: DVec3 = blocks.iter().map(|(block, color)| beer(*color, path_in(block, lamp, floor))).product();
        Some(left.element_sum() / 3.0 * f64::from(tracer.is_lit(lamp, floor, DVec3::Y)))
    };
    // For each lamp and pixel, the least and the greatest light at its centre and corners.
    let ranges = [0, 1].map(|light| {
        let range = |index: u32| {
            let corner = dvec2((index % view.size[0]).into(), (index / view.size[0]).into());
            let points = [[0.5, 0.5], [0.0, 0.0], [1.0, 0.0], [0.0, 1.0], [1.0, 1.0]];
            let lights = points.iter().map(|at| truth(&scene.lamps[light], corner + glam::DVec2::from(*at)));
            lights
                .collect::<Option<Vec<_>>>()
                .map(|all| [f64::min, f64::max].map(|pick| all.iter().copied().fold(all[0], pick)))
        };
        (0..view.size[0] * view.size[1]).map(range).collect::<Vec<_>>()
    });
    each_gpu(|gpu| {
        for (feedback, antialias) in [(Feedback::Without, "0"), (Feedback::Without, "auto"), (Feedback::Screen, "auto")]
        {
            let settings = settings_with(Filter::Auto, |it| it.set("antialias", antialias).unwrap());
            let mut host = Host::new(gpu, &scene, settings).with(feedback);
            // The records of the casters that are there already must grow.
            host.unshaded_frame(&view);
            blocks.iter().for_each(|(block, color)| fill(&mut host, block, *color, 0.0));
            for (picture, ranges) in host.frame(&view).iter().zip(&ranges) {
                let scored = picture
                    .values()
                    .into_iter()
                    .zip(ranges)
                    .filter_map(|(drawn, range)| Some((f64::from(drawn), (*range)?)));
                let absorbed = scored.clone().filter(|(_, [least, most])| *least > 0.0 && *most < 0.9).count();
                let wrong =
                    scored.filter(|(drawn, [least, most])| !(least - 0.015..=most + 0.015).contains(drawn)).count();
                assert!(
                    absorbed > 400 && wrong <= 3,
                    "{}, antialias {antialias}: {wrong} of {absorbed}",
                    picture.label
                );
            }
        }
    });
}

#[test]
fn the_thickness_serves_open_meshes_and_the_filters_with_no_rays() {
    // Each is 1 thick in its own units, at a scale of 0.5. The last is inside out.
    let place = |mesh: Mesh, x: f64| Object::placed(mesh, [x, 1.0, 0.0], [0.5; 3]);
    let meshes = [Mesh::cube(), Mesh::cube(), Mesh::square(), Mesh::cube().flipped()];
    let mut objects: Vec<_> = meshes.into_iter().zip([-1.0, 0.0, 1.0, 2.0]).map(|(mesh, x)| place(mesh, x)).collect();
    objects[1].is_one_sided = true;
    let probes = [-1.0, 0.0, 1.0, 2.0].map(|x| Probe::on_floor(x + 0.03, 0.05));
    each_gpu(|gpu| {
        for filter in [Filter::Exact, Filter::Pcf] {
            let mut host = Host::new(gpu, &Scene::new([Object::floor(20.0)], [Lamp::sun(0.0, 89.0)]), settings(filter));
            objects.iter().for_each(|object| fill(&mut host, object, AMBER, 1.0));
            host.unshaded_frame(&View::default());
            let drawn = host.probe_colors(0, &probes);
            assert!(
                drawn.iter().all(|it| it.abs_diff_eq(beer(AMBER, 0.5), 0.01)),
                "{}, {filter}: {drawn:.2?}",
                gpu.name
            );
        }
    });
}

#[test]
fn the_first_volume_changes_shaders_that_already_have_glass() {
    each_gpu(|gpu| {
        let (view, block) = (View::default().small(), Object::block([0.0, 1.0, 0.0], [1.0; 3]));
        let mut host =
            Host::new(gpu, &Scene::new([Object::floor(20.0)], [Lamp::sun(0.0, 89.0)]), settings(Filter::Auto));
        Pane::new(Object::sheet([3.0, 1.0, 0.0], 1.0), [0.5; 4]).add_to(&mut host.shadows, false);
        let (key, text) = (host.shadows.shader_key(), host.shadows.wgsl(0));
        host.unshaded_frame(&view);
        fill(&mut host, &block, AMBER, 0.0);
        host.unshaded_frame(&view);
        assert!(text.contains("HAS_VOLUMES = false") && host.shadows.shader_key() != key);
        assert!(host.shadows.notices().contains(&Notice::ShaderLacksGlass));
        host.configure(|it| it.budget += 1);
        host.unshaded_frame(&view);
        assert!(host.probe_colors(0, &[Probe::on_floor(0.1, 0.2)])[0].abs_diff_eq(beer(AMBER, 1.0), 0.01));
    });
}

#[test]
fn a_volume_that_cannot_be_is_refused() {
    let mesh = Mesh::cube();
    let with = |color, distance, thickness| {
        PreparedMesh::new(source(&mesh.positions, &mesh.indices).with_volume(color, distance, thickness))
    };
    assert!(matches!(with([f32::NAN; 3], 1.0, 1.0), Err(Error::NotFinite { .. })));
    for (distance, thickness, cause) in [(0.0, 1.0, "distance"), (f32::NAN, 1.0, "distance"), (1.0, -1.0, "thickness")]
    {
        assert!(with(AMBER, distance, thickness).unwrap_err().to_string().contains(cause));
    }
    assert!(with([0.0; 3], f32::INFINITY, 0.0).is_ok());
}
