//! Models in map coordinates, as a renderer that works in f32 sees them.

use glam::{DVec3, Vec3, dvec3};
use serde_json::json;
use shadecast_scene::{Options, Scene};

use crate::animation::animate;
use crate::model::{Model, TRIANGLE, assert_sound, corners, light};
use crate::subject::squares;

const SITE: DVec3 = dvec3(431_234.56, 88.8, -5_812_345.67);

fn recentered(bytes: &[u8]) -> shadecast_scene::Model {
    let mut model = shadecast_scene::Model::from_bytes(bytes, "model", &Options::default()).unwrap();
    model.recenter(&model.scene.subject().unwrap());
    assert_sound(&model.scene);
    model
}

/// Every vertex, light and camera, from the first vertex, worked out in f32.
fn layout(scene: &Scene) -> Vec<Vec3> {
    let mut points = Vec::new();
    for instance in &scene.instances {
        let positions = scene.meshes[instance.mesh].positions.iter();
        points.extend(positions.map(|&position| instance.world_from_mesh.as_mat4().transform_point3(position.into())));
    }
    points.extend(scene.lights.iter().map(|light| light.position.as_vec3()));
    points.extend(scene.cameras.iter().map(|camera| camera.world_from_view.w_axis.truncate().as_vec3()));
    points.iter().map(|&point| point - points[0]).collect()
}

#[track_caller]
fn assert_alike(a: &[Vec3], b: &[Vec3]) {
    assert!(a.len() == b.len() && a.iter().zip(b).all(|(a, b)| a.distance(*b) < 1e-5), "{a:?}\n{b:?}");
}

/// Two parts, a camera and a lamp, each placed by itself. The second part slides.
fn room(site: DVec3) -> Model {
    let mut model = Model::furnished();
    let at = |offset: f64| (site + offset).to_array();
    model.roots(json!([
        { "mesh": 0, "translation": at(0.0) },
        { "translation": at(0.37), "children": [4] },
        { "camera": 0, "translation": at(2.21) },
        { "extensions": light(0), "translation": at(1.13) },
    ]));
    model.push("nodes", json!({ "mesh": 0 }));
    animate(&mut model, json!({ "node": 4, "path": "translation" }), "LINEAR", 3, &[0.0, 0.0, 0.0, 0.1, 0.2, 0.3]);
    model
}

#[test]
fn parts_lights_cameras_and_animations_are_as_at_the_origin() {
    let [mut near, mut far] = [DVec3::ZERO, SITE].map(|site| recentered(&room(site).glb()));
    assert_alike(&layout(&near.scene), &layout(&far.scene));
    for model in [&mut near, &mut far] {
        model.rig.pose(&mut model.scene, &[0], 2.0);
    }
    assert_alike(&layout(&near.scene), &layout(&far.scene));
    assert!((DVec3::from(corners(&far.scene)[0]) + far.scene.origin).distance(SITE) < 1e-8);
}

#[test]
fn vertices_in_map_coordinates_survive_a_turn_and_a_node_that_brings_them_back() {
    let site = Vec3::new(431_234.0, 5_812_345.0, 88.0);
    let turn = [0.0, 0.6, 0.0, 0.8];
    let mut near = Model::triangle();
    near.roots(json!([{ "mesh": 0, "rotation": turn }]));
    for back in [Vec3::ZERO, -site] {
        let mut far = Model::new(&TRIANGLE.map(|corner| (Vec3::from(corner) + site).into()));
        far.roots(json!([{ "children": [1], "rotation": turn }]));
        far.push("nodes", json!({ "mesh": 0, "translation": back.to_array() }));
        let mut far = recentered(&far.glb());
        assert_alike(&layout(&far.scene), &layout(&near.load()));
        let before = corners(&far.scene);
        far.rig.pose(&mut far.scene, &[], 0.0);
        assert!(DVec3::from(corners(&far.scene)[0]).distance(before[0].into()) < 1e-8);
    }
}

#[test]
fn a_stray_or_an_unused_vertex_at_zero_costs_a_survey_no_precision() {
    let survey = |site: DVec3| squares(&[(site, 1.0), (site + 0.37, 0.11)]);
    let near = layout(&recentered(survey(DVec3::ZERO).as_bytes()).scene);
    for stray in ["v 0 0 0\n".to_owned(), squares(&[(DVec3::ZERO, 0.01)])] {
        assert_alike(&layout(&recentered((survey(SITE) + &stray).as_bytes()).scene)[..near.len()], &near);
    }
}

#[test]
fn a_model_near_the_origin_is_left_alone() {
    let model = room(DVec3::splat(50.0));
    assert_eq!(recentered(&model.glb()).scene, model.load());
}

#[test]
fn a_map_tile_is_drawn_round_its_own_centre() {
    let mut tile = Model::triangle();
    tile.json["extensionsRequired"] = json!(["CESIUM_RTC"]);
    tile.json["extensions"] = json!({ "CESIUM_RTC": { "center": SITE.to_array() } });
    assert_eq!(tile.load(), Model::triangle().load());
}
