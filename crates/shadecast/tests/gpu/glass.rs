//! Translucent casters, and cut-outs with vertex alpha.

use glam::{Mat4, dvec2};
use shadecast::{Attribute, Error, Mask, Notice, PointMaps, PreparedMesh, Profile};

use crate::support::*;

const RED: [f32; 4] = [0.9, 0.3, 0.2, 1.0];
const BLUE: [f32; 4] = [0.4, 0.5, 1.0, 1.0];

#[track_caller]
fn assert_colors(case: &str, drawn: &[DVec3], expected: &[[f64; 3]]) {
    let is_near = |(drawn, expected): (&DVec3, &[f64; 3])| drawn.abs_diff_eq((*expected).into(), 0.01);
    assert!(drawn.len() == expected.len() && drawn.iter().zip(expected).all(is_near), "{case}: {drawn:.2?}");
}

fn random_pane(random: &mut Random, kind: usize) -> Pane {
    let object = random.object();
    let object = Object { mesh: Mesh { cutout: None, ..Mesh::clone(&object.mesh) }.into(), ..object };
    let mut color = || [0.2, 0.2, 0.2, 0.3].map(|least| random.between(least, 1.0) as f32);
    let vertex_colors = (!kind.is_multiple_of(3)).then(|| object.mesh.positions.iter().map(|_| color()).collect());
    let texels = std::array::from_fn(|_| color().map(|channel| (channel * 255.0) as u8));
    let texture = kind.is_multiple_of(2).then_some((texels, kind.is_multiple_of(4).then_some(0.3)));
    Pane { object, color: (kind % 6 != 1 && kind != 4).then(color), vertex_colors, texture }
}

/// What the camera sees, if every other pane is seen through.
fn receivers(scene: &Scene, panes: &[Pane], view: &View) -> Vec<Probe> {
    let objects = scene.objects.iter().cloned().chain(panes.iter().step_by(2).map(|pane| pane.object.clone()));
    let (tracer, rays) = (Tracer::new(&Scene::new(objects, [])), view.rays());
    let size = dvec2(view.size[0].into(), view.size[1].into());
    let look = |step: u32| {
        let (origin, direction) = rays((dvec2((step % 44).into(), (step / 44).into()) + 0.37) / 44.0 * size);
        tracer.look(origin, direction, view.near, view.far).map(|it| Probe::new(it.position, it.normal))
    };
    (0..44 * 44).filter_map(look).collect()
}

#[test]
fn random_stacks_of_glass_cutouts_and_opaque_casters_match_the_rays() {
    assert_random_stacks_match(None);
}

/// Glass shows a triangle that is met twice, as well as one that is missed.
#[test]
fn a_walk_whose_stack_overflows_meets_each_triangle_once() {
    assert_random_stacks_match(Some(["vec4u(pushed, stack.upper.xyz)", "vec4u(pushed, vec3u(SHADECAST_FORGOTTEN))"]));
}

fn assert_random_stacks_match(edit: Option<[&'static str; 2]>) {
    each_gpu(|gpu| {
        let (mut scored, mut tinted, mut wrong) = (0, 0, Vec::new());
        for seed in 0..4 {
            let random = &mut Random::new(seed);
            let objects = [Object::floor(20.0), random.cutout(), random.object(), random.object()];
            let scene = Scene::new(objects, [0, 1, 2].map(|kind| random.lamp(kind)));
            let view = View { size: [640, 480], fov: 35.0, ..random.view() };
            let mut panes: Vec<_> = (0..12).map(|kind| random_pane(random, kind)).collect();
            let mut host = Host::new(gpu, &scene, settings(Filter::Auto)).with(Feedback::BOTH[seed as usize % 2]);
            host.edit = edit;
            let ids: Vec<_> = (0..).zip(&panes).map(|(index, it)| it.add_to(&mut host.shadows, index < 3)).collect();
            host.unshaded_frame(&view);

            // One is posed, one is moved, and one is deformed.
            for pane in &mut panes[2..4] {
                pane.object = pane.object.clone().moved([0.3, 0.2, -0.2]);
            }
            panes[5].object.mesh = Mesh::clone(&panes[5].object.mesh).mapped(|at| at + at.x * glam::Vec3::Y).into();
            host.shadows.set_joints(ids[2].1, [panes[2].object.world_from_mesh]).unwrap();
            host.shadows.set_transform(ids[3].1, panes[3].object.world_from_mesh).unwrap();
            host.shadows.set_positions(ids[5].0, &panes[5].object.mesh.positions).unwrap();
            host.unshaded_frame(&view);

            let (tracer, probes) = (Tracer::new(&scene), receivers(&scene, &panes, &view));
            for (light, lamp) in scene.lamps.iter().enumerate() {
                for (&Probe { position, normal, .. }, drawn) in probes.iter().zip(host.probe_colors(light, &probes)) {
                    let truth = |at: DVec3| {
                        let through: DVec3 =
                            panes.iter().map(|it| it.transmittance(lamp, at + normal * 1e-7)).product();
                        through * f64::from(tracer.is_lit(lamp, at, normal))
                    };
                    if !lamp.reaches(position) || normal.dot(lamp.seen_from(position).0) <= 0.1 {
                        continue;
                    }
                    let (expected, (u, v)) = (truth(position), normal.any_orthonormal_pair());
                    // About a sixteenth of a pixel.
                    let is_steady =
                        || [u, v, -u, -v].iter().all(|it| truth(position + it * 5e-4).abs_diff_eq(expected, 0.01));
                    scored += 1;
                    tinted += u32::from(expected.max_element() > 0.0 && expected.min_element() < 1.0);
                    if !drawn.abs_diff_eq(expected, 0.01) && is_steady() {
                        wrong.push((seed, light, position, expected, drawn));
                    }
                }
            }
        }
        println!("{}: {} wrong of {scored}, of which {tinted} are tinted", gpu.name, wrong.len());
        assert!(tinted > scored / 8 && wrong.len() <= 2, "{}: {tinted} tinted of {scored}: {wrong:.3?}", gpu.name);
    });
}

/// From the top: red glass over -1 < x < 1, an opaque sheet under it where z < 0, and blue glass over 0 < x < 2.
fn layers<'a>(gpu: &'a Gpu, lamp: Lamp, settings: Settings) -> Host<'a> {
    let shelf = Object::placed(Mesh::square(), [0.5, 1.0, -0.5], [3.0, 1.0, 1.0]);
    let mut host = Host::new(gpu, &Scene::new([Object::floor(20.0), shelf], [lamp]), settings);
    Pane::new(Object::sheet([0.0, 1.5, 0.0], 2.0), RED).add_to(&mut host.shadows, false);
    Pane::new(Object::sheet([1.0, 0.5, 0.0], 2.0), BLUE).add_to(&mut host.shadows, false);
    host
}

/// On the floor: in the open, under red, under both, under blue, and under the sheet. Then on that sheet, and on the red.
fn layer_probes() -> Vec<Probe> {
    let floor = [(-2.0, 0.5), (-0.5, 0.5), (0.5, 0.5), (1.6, 0.5), (0.5, -0.5)].map(|(x, z)| Probe::on_floor(x, z));
    floor.into_iter().chain([[0.5, 1.0, -0.5], [0.5, 1.5, 0.5]].map(|at| Probe::new(at, DVec3::Y))).collect()
}

const LAYER_COLORS: [[f64; 3]; 7] =
    [[1.0; 3], [0.9, 0.3, 0.2], [0.36, 0.15, 0.2], [0.4, 0.5, 1.0], [0.0; 3], [0.9, 0.3, 0.2], [1.0; 3]];

#[test]
fn every_filter_multiplies_the_layers_above_a_receiver() {
    let (sun, point, view) = (Lamp::sun(30.0, 88.0), Lamp::point([0.3, 14.0, 0.1]), View::default());
    let mut cases: Vec<_> = EVERY_FILTER.map(|filter| (sun, settings(filter))).into();
    cases.push((point, settings(Filter::Pcf)));
    cases.push((point, settings_with(Filter::Linear, |it| it.point_maps = PointMaps::CubeArray)));
    cases.push((sun, settings_with(Filter::Linear, |it| it.set("bias", "fixed:0.002,1").unwrap())));
    cases.push((point, settings_with(Filter::Linear, |it| it.blur = 2.0)));
    let check = |gpu: &Gpu, (lamp, settings): &(Lamp, Settings)| {
        let mut host = layers(gpu, *lamp, settings.clone()).with(Feedback::With);
        (0..2).for_each(|_| host.unshaded_frame(&view));
        let case = format!("{}, {lamp:?}, {settings:?}", gpu.name);
        assert_colors(&case, &host.probe_colors(0, &layer_probes()), &LAYER_COLORS);
        let is_lowered = |notice: &Notice| matches!(notice, Notice::FilterLowered { used: Filter::Linear, .. });
        assert_eq!(host.shadows.notices().iter().any(is_lowered), settings.filter == Filter::Edge, "{case}");
    };
    each_gpu(|gpu| cases.iter().for_each(|case| check(gpu, case)));
    each_gpu_with(Device::WebGl2Limits, |gpu| [0, 2].into_iter().for_each(|case| check(gpu, &cases[case])));
}

#[test]
fn visibility_is_the_mean_and_level_9_casts_all_or_nothing() {
    each_gpu(|gpu| {
        let mut host = layers(gpu, Lamp::sun(30.0, 88.0), settings(Filter::Auto));
        host.unshaded_frame(&View::default());
        let means = LAYER_COLORS.map(|color| color.iter().sum::<f64>() as f32 / 3.0);
        host.probe(0, &layer_probes()).assert_values("visibility", &means);

        // The red stops 53% of the light, and the blue 37%.
        host.configure(|it| it.profile = Profile::Level9_3);
        host.unshaded_frame(&View::default());
        host.probe(0, &layer_probes()).assert_values("level 9", &[1.0, 0.0, 0.0, 1.0, 0.0, 0.0, 1.0]);
        assert!(host.shadows.notices().contains(&Notice::GlassLowered));
    });
}

#[test]
fn a_caster_that_moves_in_between_cached_layers_is_tinted_by_the_upper_alone() {
    each_gpu(|gpu| {
        let mut host = layers(gpu, Lamp::sun(30.0, 88.0), settings(Filter::Linear));
        host.place(1, |shelf| shelf.moved([0.0, 0.0, 500.0]));
        host.unshaded_frame(&View::default());
        host.place(1, |shelf| shelf.moved([0.0, 0.0, -500.0]));
        host.unshaded_frame(&View::default());
        assert_colors(&gpu.name, &host.probe_colors(0, &layer_probes()), &LAYER_COLORS);
    });
}

#[test]
fn glass_tints_the_light_within_the_box_of_a_caster_that_the_host_draws() {
    each_gpu(|gpu| {
        let mut host = layers(gpu, Lamp::sun(30.0, 88.0), settings(Filter::Auto));
        host.add_own(Object::sheet([-2.0, 1.0, 0.5], 1.0), 4.0);
        host.unshaded_frame(&View::default());
        let mut colors = LAYER_COLORS;
        colors[0] = [0.0; 3];
        assert_colors(&gpu.name, &host.probe_colors(0, &layer_probes()), &colors);
    });
}

#[test]
fn a_ray_through_an_edge_or_a_vertex_is_tinted_once() {
    let grid = Object::placed(Mesh::grid(4, 4, |u, v| [u - 0.5, 0.0, v - 0.5]), [0.0, 1.0, 0.0], [4.0; 3]);
    let probes: Vec<_> =
        (0..49).map(|at| Probe::on_floor(f64::from(at % 7 - 3) / 2.0, f64::from(at / 7 - 3) / 2.0)).collect();
    each_gpu(|gpu| {
        let scene = Scene::new([Object::floor(20.0)], [Lamp::sun_along(DVec3::NEG_Y)]);
        let mut host = Host::new(gpu, &scene, settings(Filter::Auto));
        Pane::new(grid.clone(), RED).add_to(&mut host.shadows, false);
        host.unshaded_frame(&View::default());
        assert_colors(&gpu.name, &host.probe_colors(0, &probes), &[[0.9, 0.3, 0.2]; 49]);
    });
}

#[test]
fn faces_that_lie_back_to_back_in_a_mesh_tint_once() {
    let sides = |front: [u32; 6], back: [u32; 6], gap: f32| {
        let corners = |y| [[-0.5, y, -0.5], [-0.5, y, 0.5], [0.5, y, 0.5], [0.5, y, -0.5]];
        let indices = front.into_iter().chain(back.map(|corner| corner + 4)).collect();
        Mesh { positions: [corners(gap), corners(0.0)].concat(), indices, ..Mesh::square() }
    };
    let front = [0, 1, 2, 0, 2, 3];
    // Twins, sides that are cut along different diagonals, and the two walls of a thin pane.
    let meshes = [
        sides(front, [0, 2, 1, 0, 3, 2], 0.0),
        sides(front, [0, 3, 1, 1, 3, 2], 0.0),
        sides(front, [0, 2, 1, 0, 3, 2], 0.01),
    ];
    let probes: Vec<_> = [-1.0, 0.5, 2.0]
        .iter()
        .flat_map(|x| [(0.3, 0.1), (-0.1, -0.3)].map(|(dx, z)| Probe::on_floor(x + dx, z)))
        .collect();
    let (once, twice) = ([0.9, 0.3, 0.2], [0.81, 0.09, 0.04]);
    each_gpu(|gpu| {
        for filter in [Filter::Exact, Filter::Pcf] {
            let mut host = Host::new(gpu, &Scene::new([Object::floor(20.0)], [Lamp::sun(0.0, 89.0)]), settings(filter));
            for (mesh, x) in meshes.iter().zip([-1.0, 0.5, 2.0]) {
                Pane::new(Object::placed(mesh.clone(), [x, 1.0, 0.0], [1.0; 3]), RED).add_to(&mut host.shadows, false);
            }
            host.unshaded_frame(&View::default());
            assert_colors(&gpu.name, &host.probe_colors(0, &probes), &[once, once, once, once, twice, twice]);
        }
    });
}

#[test]
fn a_cutout_takes_its_vertex_alpha_under_every_filter() {
    let object = Object::sheet([0.0, 1.0, 0.0], 4.0);
    // Alpha runs from 0 at x = -2 to 1 at x = 2, and the texture halves it.
    let vertex_colors = Some(object.mesh.positions.iter().map(|[x, ..]| [1.0, 0.0, 1.0, x + 0.5]).collect());
    let plain = Pane { object, color: None, vertex_colors, texture: None };
    let textured = Pane { texture: Some(([[9, 99, 199, 128]; 16], Some(0.375))), ..plain.clone() };
    let probes = [-0.3, 0.3, 0.7, 1.3].map(|x| Probe::on_floor(x, 0.2));
    each_gpu(|gpu| {
        for (pane, expected) in [(&plain, [1.0, 0.0, 0.0, 0.0]), (&textured, [1.0, 1.0, 1.0, 0.0])] {
            let scene = Scene::new([Object::floor(20.0)], [Lamp::sun(0.0, 89.0)]);
            let mut host = Host::new(gpu, &scene, settings(Filter::Auto));
            pane.add_to(&mut host.shadows, false);
            for filter in [Filter::Exact, Filter::Edge, Filter::Pcf] {
                host.configure(|it| it.filter = filter);
                host.unshaded_frame(&View::default());
                host.probe(0, &probes).assert_values("vertex alpha", &expected);
                assert_eq!(host.shadows.notices(), []);
            }
        }
    });
}

#[test]
fn only_glass_changes_the_shaders_and_a_host_that_keeps_its_old_ones_is_told() {
    let (view, sheet) = (View::default().small(), Object::sheet([0.0, 1.0, 0.0], 1.0));
    each_gpu(|gpu| {
        let mut host = Host::new(gpu, &Scene::cube_on_floor([Lamp::sun(0.0, 60.0)]), settings(Filter::Auto));
        let (key, text) = (host.shadows.shader_key(), host.shadows.wgsl(0));
        let opaque = Pane { object: sheet.clone(), color: None, vertex_colors: Some(vec![RED; 4]), texture: None };
        opaque.add_to(&mut host.shadows, false);
        assert!(host.shadows.shader_key() == key && !text.contains("SHADECAST_HAS_GLASS = true"));

        host.unshaded_frame(&view);
        Pane::new(sheet.clone(), RED).add_to(&mut host.shadows, false);
        let with_glass = host.shadows.shader_key();
        host.unshaded_frame(&view);
        assert!(with_glass != key && host.shadows.notices() == [Notice::ShaderLacksGlass]);
        assert!(host.shadows.wgsl(0).contains("SHADECAST_HAS_GLASS = true"));
        host.unshaded_frame(&view);
        assert_eq!(host.shadows.notices(), []);
        host.shadows.rebuild(&gpu.device).unwrap();
        assert_eq!(host.shadows.shader_key(), with_glass);

        let refusal = host.shadows.add_mask(Mask::from_rgba(2, 2, &[0; 4], None)).unwrap_err();
        assert!(refusal.to_string().contains("four bytes"), "{refusal}");
    });
}

#[test]
fn bad_colours_are_typed_errors() {
    let (mesh, colors) = (Mesh::square(), Mat4::NAN.to_cols_array_2d());
    let source = source(&mesh.positions, &mesh.indices);
    let with =
        |colors| PreparedMesh::new(source.with_vertex_colors(Attribute::new(bytemuck::cast_slice(colors), 0, 16)));
    assert!(matches!(with(&colors[..]), Err(Error::NotFinite { .. })));
    assert!(matches!(with(&colors[1..]), Err(Error::WrongLength { given: 3, needed: 4, .. })));
    assert!(matches!(PreparedMesh::new(source.with_glass(colors[0])), Err(Error::NotFinite { .. })));
}
