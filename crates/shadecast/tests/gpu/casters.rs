//! Cut-outs, sheets, mirrored and deforming casters.

use std::rc::Rc;

use glam::Vec3;
use shadecast::{Frustum, Wrap};

use crate::support::*;

fn screen(cutout: Cutout) -> Object {
    Object::placed(Mesh::square().with_cutout(cutout), [-0.5, 1.0, 0.0], [3.0; 3]).turned(DVec3::Y, 15.0)
}

#[test]
fn a_cutouts_shadow_has_the_holes_that_the_camera_sees() {
    for (uv_scale, view) in [(1.0, View::default()), (4.0, View::new([2.2, 1.8, 1.5], [0.75, 0.25, 0.0]))] {
        let scene = Scene::new([Object::floor(20.0), screen(Cutout::checks(uv_scale))], Lamp::one_of_each());
        assert_matches_rays(&format!("UV scale {uv_scale}"), &scene, &view);
    }
}

#[test]
fn cutouts_follow_their_cutoff_wrapping_and_filter() {
    // No symmetry, so that a flipped or transposed mask shows.
    let letter = Cutout::new(0xC303_031F_1F03_7F7F, 0.25, 2.0);
    let cutouts = [
        Cutout { cutoff: 0.8, ..letter },
        Cutout { wrap: [Wrap::Clamp, Wrap::Mirror], ..letter },
        Cutout { wrap: [Wrap::Mirror, Wrap::Clamp], nearest: true, ..letter },
    ];
    for cutout in cutouts {
        let scene = Scene::new([Object::floor(20.0), screen(cutout).unseen()], [Lamp::sun(-70.0, 45.0)]);
        assert_matches_rays(&format!("{cutout:?}"), &scene, &View::default());
    }
}

#[test]
fn sheets_cast_from_either_side_without_acne() {
    let up = Object::sheet([-0.5, 1.0, -1.0], 1.25);
    let down = Object::placed(Mesh::square().flipped(), [-0.5, 1.0, 1.0], [1.25; 3]);
    let scene = Scene::new([Object::floor(20.0), up.clone(), down], Lamp::one_of_each());
    assert_matches_rays("one flipped", &scene, &View::default());

    // Exporters also make a sheet double-sided by repeating its triangles with the other winding.
    let mut doubled = Mesh::square();
    doubled.indices.extend(Mesh::square().flipped().indices);
    let doubled = Object::placed(doubled, [-0.5, 1.0, -1.0], [1.25; 3]).unseen();
    let scene = Scene::new([Object::floor(20.0), up.receiver_only(), doubled], Lamp::one_of_each());
    assert_matches_rays("double-sided", &scene, &View::default());
}

#[test]
fn a_mirrored_instance_casts_as_a_baked_mirror_does_from_the_first_frame() {
    let shard = Rc::new(Mesh::shard());
    let beside_a_plain_one = |object| {
        Scene::new(
            [Object::floor(20.0), Object::placed(shard.clone(), [0.0, 0.0, 0.5], [1.0; 3]), object],
            Lamp::one_of_each(),
        )
    };
    let mirrored = beside_a_plain_one(Object::placed(shard.clone(), [0.0, 0.0, -1.5], [-1.0, 1.0, 1.0]));
    let baked = Mesh::shard().mapped(|position| position * glam::vec3(-1.0, 1.0, 1.0)).flipped();
    let baked = beside_a_plain_one(Object::placed(baked, [0.0, 0.0, -1.5], [1.0; 3]));
    let view = View::default();
    assert_matches_rays("mirrored", &mirrored, &view);
    each_gpu(|gpu| {
        for filter in DEFAULT_AND_LINEAR {
            let [mirrored, baked] =
                [&mirrored, &baked].map(|scene| Host::new(gpu, scene, settings(filter)).frame(&view));
            mirrored
                .iter()
                .zip(&baked)
                .for_each(|(mirrored, baked)| mirrored.assert_resembles("mirrored and baked", baked));
        }
    });
}

#[test]
fn closed_meshes_shade_what_is_inside_them_however_they_are_wound() {
    // The floor runs through each box, so only the faces that the light meets first can shade the part within.
    let boxed = |mesh: Mesh, x: f64| Object::placed(mesh, [-0.5, 0.0, 0.0], [x, 2.0, 2.0]).unseen();
    let (sun, lamp_within) = (Lamp::sun(-70.0, 45.0), Lamp::point([-0.5, 0.5, 0.0]));
    let cases = [
        ("plain", boxed(Mesh::cube(), 2.0), vec![sun]),
        ("mirrored", boxed(Mesh::cube(), -2.0), vec![sun]),
        ("inside out", boxed(Mesh::cube().flipped(), 2.0), vec![sun]),
        ("with a lamp within", boxed(Mesh::cube(), 2.0), vec![sun, lamp_within]),
    ];
    for (case, object, lamps) in cases {
        assert_matches_rays(case, &Scene::new([Object::floor(20.0), object], lamps), &View::default());
    }
}

#[test]
fn a_closed_mesh_that_a_hosts_near_plane_cuts_open_still_casts() {
    let frustum = Frustum::orthographic(Vec3::Y * 6.0, Vec3::Z, [8.0, 8.0], 2.0, 10.0);
    let sun = Lamp { frustum: Some(frustum), ..Lamp::sun_along(DVec3::NEG_Y) };
    let objects = [Object::floor(20.0), Object::block([-0.5, 4.0, 0.0], [2.0; 3]).unseen()];
    assert_matches_rays("cut open", &Scene::new(objects, [sun]), &View::default());
}

#[test]
fn a_surface_that_is_not_a_caster_still_receives() {
    let objects = [Object::floor(20.0).receiver_only(), Object::block([-1.0, 1.5, 0.0], [1.0; 3])];
    assert_matches_rays("receiver", &Scene::new(objects, Lamp::one_of_each()), &View::default());
}

#[test]
fn a_hundred_instances_each_cast() {
    let shard = Rc::new(Mesh::shard());
    let instances = (0..100).map(|index| {
        let centre = [f64::from(index % 10) * 0.6 - 3.0, 0.0, f64::from(index / 10) * 0.6 - 3.0];
        Object::placed(shard.clone(), centre, [0.3; 3]).turned(DVec3::Y, f64::from(index) * 37.0)
    });
    let scene = Scene::new(instances.chain([Object::floor(20.0)]), [Lamp::sun(-70.0, 45.0)]);
    assert_matches_rays("instances", &scene, &View::default());
}

#[test]
fn the_shadows_of_a_deformed_mesh_follow_it_beyond_its_old_bounds() {
    let ribbon = Rc::new(Mesh::grid(8, 1, |u, v| [u * 2.0 - 1.0, 0.0, v * 0.75]));
    let instances = [-1.5, 0.5].map(|z| Object::placed(ribbon.clone(), [-1.0, 0.5, z], [1.0; 3]));
    let scene = Scene::new(instances.into_iter().chain([Object::floor(20.0)]), Lamp::one_of_each());
    let view = View::default();
    let bend = |at: Vec3| at + glam::vec3(1.5, 0.4 * (3.0 * at.x).sin() + 0.4, 0.3 * at.x * at.x);
    let mut truths = None;
    each_gpu(|gpu| {
        for filter in DEFAULT_AND_LINEAR {
            let mut host = Host::new(gpu, &scene, settings(filter));
            host.frame(&view);
            host.deform(0, bend);
            let truths = truths.get_or_insert_with(|| Truth::of_each_light(&host.scene, &view));
            for (truth, picture) in truths.iter().zip(host.frame(&view)) {
                truth.assert_has_light_and_shadow("bent");
                truth.assert_matches("bent", &picture);
            }
        }
    });
}

#[test]
fn one_sided_meshes_cast_only_with_the_triangles_that_face_the_light() {
    let mut scene = Scene::cube_on_floor(Lamp::one_of_each());
    let square = std::rc::Rc::new(Mesh::square());
    let sheet = |centre, scale| Object::placed(square.clone(), centre, scale);
    let bulb = Object::placed(Mesh::sphere(12, 6), scene.lamps[1].position.unwrap().into(), [0.25; 3]);
    // Its two triangles share an edge, and face opposite ways.
    let mut twisted = Mesh::square();
    twisted.indices.swap(0, 1);
    let one_sided = [
        Object::placed(twisted, [-2.5, 0.75, 0.0], [1.0; 3]).unseen(),
        bulb.unseen(),
        Object::placed(Mesh::sphere(12, 6).flipped(), [0.0; 3], [30.0; 3]).unseen(),
        sheet([-1.5, 1.0, 1.5], [1.0; 3]).unseen(),
        // Mirrored, so that one still faces up and the other down.
        sheet([-1.5, 1.0, -1.5], [-1.0, 1.0, 1.0]).unseen(),
        sheet([0.5, 1.0, 2.0], [1.0, -1.0, 1.0]).unseen(),
        Object::placed(Mesh::square().flipped().with_cutout(Cutout::checks(1.0)), [0.5, 1.0, -2.0], [1.0; 3]).unseen(),
        Object::placed(Mesh::shard(), [1.5, 0.0, 0.0], [0.75; 3]),
    ];
    scene.objects.extend(one_sided.map(Object::one_sided));
    assert_matches_rays("one side", &scene, &View::default().small());
}
