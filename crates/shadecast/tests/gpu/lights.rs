//! Spots, point lights, and several lights together.

use shadecast::{Outside, PointMaps};

use crate::support::*;

#[test]
fn each_kind_of_light_matches_the_rays() {
    assert_matches_rays("yard", &Scene::yard(Lamp::one_of_each()), &View::default());
}

#[test]
fn a_one_degree_spot_casts_a_shadow() {
    let chip = Object::block([-0.2, 0.3, 0.0], [0.3; 3]).turned(DVec3::Y, 30.0);
    let scene = Scene::new([Object::floor(20.0), chip], [Lamp::spot([-20.0, 25.0, 0.0], [0.0; 3], 1.0)]);
    assert_matches_rays("1 degree", &scene, &View::new([1.0, 1.4, 1.0], [0.0; 3]));
}

#[test]
fn wide_spots_cast_shadows_across_their_whole_cone() {
    // Each spot points level, so the rim of its cone crosses the floor in view, among a ring of posts.
    let posts = (0..14).map(|post| {
        let turn = DMat4::from_rotation_y((f64::from(post) * 360.0 / 14.0 + 8.0).to_radians());
        Object::block([1.8, 0.4, 0.0], [0.3, 0.8, 0.3]).transformed(turn)
    });
    let spots = [60.0, 85.0, 90.0, 135.0, 180.0].map(|angle| Lamp::spot([0.0, 1.5, 0.0], [1.0, 1.5, 0.2], angle));
    let scene = Scene::new(posts.chain([Object::floor(20.0)]), spots);
    assert_matches_rays("wide spots", &scene, &View::new([1.0, 8.0, 3.5], [0.5, 0.0, 0.0]));
}

#[test]
fn a_spot_of_no_width_has_everything_outside_it() {
    let scene = Scene::cube_on_floor([Lamp::spot([-4.0, 4.5, -1.0], [0.0; 3], 0.0)]);
    let dark_outside = DEFAULT_AND_LINEAR.map(|filter| settings_with(filter, |it| it.outside = Outside::Shadow));
    each_gpu(|gpu| {
        each_still(gpu, &scene, &View::default(), &dark_outside, |_, pictures| {
            let lit = pictures[0].samples.iter().filter(|sample| sample.triangle > 0 && sample.visibility > 0.0);
            assert_eq!(lit.count(), 0, "{}", pictures[0].label);
        });
    });
}

/// Looks into all eight corners of a room, where three faces of a light at its centre meet.
fn assert_no_lines_between_faces(point_maps: PointMaps) {
    let corners = (0..8).map(|corner| [1, 2, 4].map(|bit| if corner & bit == 0 { -2.0 } else { 2.0 }));
    let views: Vec<_> =
        corners.map(|corner| View { fov: 100.0, ..View::new([0.1, 0.2, 0.3], corner).small() }).collect();
    let shade = Object::block([0.0; 3], [0.5; 3]).turned(DVec3::ONE, 20.0).unseen();
    let scene = Scene::new([Object::block([0.0; 3], [4.0; 3]), shade], [Lamp::point([0.0; 3])]);
    each_gpu(|gpu| {
        for filter in [Filter::Pcf, Filter::Linear, Filter::Auto] {
            let mut host =
                Host::new(gpu, &scene, settings_with(filter, |it| (it.pcf_radius, it.point_maps) = (8.0, point_maps)));
            // Whatever fell between two faces would take the opposite value. The tolerance is for the room's own
            // creases, which the widest filter darkens by about a hundredth.
            for (shaded, outside) in [(false, Outside::Shadow), (true, Outside::Lit)] {
                host.set_casts(1, shaded);
                host.configure(|it| it.outside = outside);
                for (corner, view) in views.iter().enumerate() {
                    let picture = host.frame(view).remove(0);
                    let off =
                        picture.values().iter().filter(|&&value| (value - f32::from(!shaded)).abs() > 0.02).count();
                    assert_eq!(off, 0, "{}: corner {corner}, shaded: {shaded}", picture.label);
                }
            }
        }
    });
}

#[test]
fn no_lines_show_between_faces_in_the_atlas() {
    assert_no_lines_between_faces(PointMaps::Atlas);
}

#[test]
fn no_lines_show_between_faces_in_a_cube_array() {
    assert_no_lines_between_faces(PointMaps::CubeArray);
}

#[test]
fn a_wall_2_cm_from_a_point_light_blocks_it() {
    let wall = Object::block([0.03, 1.0, 0.0], [0.02, 2.0, 3.0]);
    let scene = Scene::new([Object::floor(20.0), wall], [Lamp::point([0.0, 1.0, 0.0])]);
    assert_matches_rays("near wall", &scene, &View::new([-0.8, 4.0, 5.0], [0.0; 3]));
}

#[test]
fn a_cube_400_m_below_a_point_light_blocks_it() {
    let lamp = Lamp { range: Some(2000.0), ..Lamp::point([-60.0, 400.0, 0.0]) };
    let scene = Scene::new([Object::floor(200.0), Object::block([0.0, 10.0, 0.0], [10.0; 3])], [lamp]);
    assert_matches_rays("far light", &scene, &View::new([25.0, 20.0, 30.0], [0.0, 4.0, 0.0]));
}

#[test]
fn each_light_keeps_its_own_shadow_in_every_order() {
    let [sun, point, spot] = Lamp::one_of_each();
    let lamps = [sun, Lamp::sun(160.0, 35.0), point, spot];
    let view = View { size: [96, 72], ..View::default() };
    let truths = Truth::of_each_light(&Scene::yard(lamps), &view);
    truths.iter().for_each(|truth| truth.assert_has_light_and_shadow("yard"));
    let unshadowed = Truth::of_each_light(&Scene::yard(lamps.map(|lamp| Lamp { shadows: false, ..lamp })), &view);
    let orders = (0..256).map(|code| [0, 2, 4, 6].map(|shift| code >> shift & 3));
    let orders: Vec<[usize; 4]> = orders.filter(|order| (0..4).all(|lamp| order.contains(&lamp))).collect();
    each_gpu(|gpu| {
        for filter in DEFAULT_AND_LINEAR {
            let alone = lamps.map(|lamp| Host::new(gpu, &Scene::yard([lamp]), settings(filter)).frame(&view).remove(0));
            truths.iter().zip(&alone).for_each(|(truth, picture)| truth.assert_matches("alone", picture));
            let mut host = Host::new(gpu, &Scene::yard([]), settings(filter));
            // The 24 orders run through all 16 choices of which lights have shadows.
            for (choice, order) in orders.iter().enumerate() {
                let has_shadows = |lamp: usize| choice >> lamp & 1 == 0;
                order.iter().for_each(|&lamp| host.add_lamp(Lamp { shadows: has_shadows(lamp), ..lamps[lamp] }));
                let case = format!("order {order:?}");
                for (&lamp, picture) in order.iter().zip(host.frame(&view)) {
                    if has_shadows(lamp) {
                        picture.assert_resembles(&case, &alone[lamp]);
                    } else {
                        unshadowed[lamp].assert_flawless(&case, &picture);
                    }
                }
                (0..4).rev().for_each(|light| host.remove_lamp(light));
            }
        }
    });
}

#[test]
fn beyond_its_range_a_light_gives_the_outside_value() {
    let scene = Scene::cube_on_floor([Lamp { range: Some(4.0), ..Lamp::point([-1.5, 2.0, 0.0]) }]);
    // In range and lit, in range and shadowed, then the same out of range.
    let probes = [(0.0, 1.5), (1.0, 0.0), (2.0, 2.5), (2.2, 0.0)].map(|(x, z)| Probe::on_floor(x, z));
    each_gpu(|gpu| {
        for (outside, beyond) in [(Outside::Lit, 1.0), (Outside::Shadow, 0.0)] {
            let settings = DEFAULT_AND_LINEAR.map(|filter| settings_with(filter, |it| it.outside = outside));
            each_still(gpu, &scene, &View::new([4.0, 6.0, 6.0], [0.5, 0.0, 0.5]), &settings, |host, _| {
                host.probe(0, &probes).assert_values("range", &[1.0, 0.0, beyond, beyond]);
            });
        }
    });
}
