//! The hierarchy, cameras and lights.

use std::f32::consts::FRAC_PI_4;
use std::f64::consts::FRAC_1_SQRT_2;

use glam::{DVec3, Vec3, dvec3};
use serde_json::json;
use shadecast_scene::{Bounds, LightKind, Projection};

use crate::model::{Model, assert_one_warning, corners, light, open};

/// A quarter turn about +Z, which takes +X to +Y.
const ABOUT_Z: [f64; 4] = [0.0, 0.0, FRAC_1_SQRT_2, FRAC_1_SQRT_2];
/// A quarter turn about -X, which takes -Z to -Y.
const DOWNWARDS: [f64; 4] = [-FRAC_1_SQRT_2, 0.0, 0.0, FRAC_1_SQRT_2];

#[test]
fn transforms_compose_parent_first_and_keep_millimetres_far_from_the_origin() {
    let mut model = Model::triangle();
    model.json["nodes"] = json!([
        { "children": [1], "matrix": [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 1e7, 0, 0, 1] },
        { "mesh": 0, "translation": [0.001, 0, 5], "rotation": ABOUT_Z, "scale": [2, 3, 1] },
    ]);
    let expected = [[1e7 + 0.001, 0.0, 5.0], [1e7 + 0.001, 2.0, 5.0], [1e7 - 2.999, 0.0, 5.0]];
    let found = corners(&model.load());
    assert!((0..3).all(|i| DVec3::from(found[i]).distance(expected[i].into()) < 1e-7), "{found:?}");
}

#[test]
fn instances_share_a_mesh_and_count_towards_triangles_and_bounds() {
    let mut model = Model::triangle();
    model.roots(json!([{ "mesh": 0 }, { "mesh": 0, "translation": [-4, 0, 2], "scale": [-1, 1, 1] }]));
    let scene = model.load();
    assert_eq!((scene.meshes.len(), scene.triangles()), (1, 2));
    assert_eq!(scene.bounds(), Some(Bounds { min: dvec3(-5.0, 0.0, 0.0), max: dvec3(1.0, 1.0, 2.0) }));
}

#[test]
fn the_default_scene_is_drawn_or_else_whatever_there_is() {
    let mut model = Model::triangle();
    model.json["nodes"] = json!([{ "mesh": 0 }, { "mesh": 0, "children": [2] }, { "mesh": 0 }]);
    model.json["scenes"] = json!([{ "nodes": [0] }, { "nodes": [1] }]);
    assert_eq!(model.load().triangles(), 1);
    model.json["scene"] = 1.into();
    assert_eq!(model.load().triangles(), 2);
    model.json["scenes"] = json!([]);
    assert_eq!(model.load().triangles(), 3);
    model.json["nodes"] = json!([]);
    assert_eq!(model.load().triangles(), 1);
}

#[test]
fn a_very_deep_hierarchy_does_not_overflow_the_stack() {
    let mut model = Model::triangle();
    model.json["nodes"] = (1..=50_000).map(|child| json!({ "children": [child], "translation": [0, 0, 1] })).collect();
    model.push("nodes", json!({ "mesh": 0 }));
    assert_eq!(corners(&model.load())[0], [0.0, 0.0, 50_000.0]);
}

#[test]
fn a_node_that_is_not_finite_is_named_once_and_harms_nothing_else() {
    let mut model = Model::triangle();
    model.roots(json!([{ "mesh": 0 }, { "name": "lost\n", "mesh": 0, "children": [2], "translation": [0, "X", 0] }]));
    model.push("nodes", json!({ "mesh": 0 }));
    for spelling in ["NaN", "-Infinity", "null", "1e999", "1e300"] {
        let scene = open(model.text().replace("\"X\"", spelling)).unwrap();
        assert_eq!(corners(&scene), corners(&Model::triangle().load()));
        assert_one_warning(&scene, "node 1 \"lost\\n\"");
    }
}

#[test]
fn lights_follow_the_order_of_the_light_list() {
    let mut model = Model::triangle();
    model.lights(json!([
        { "type": "directional", "color": [1, 0.5, 0], "intensity": 3 },
        { "type": "point", "range": 7 },
        { "type": "spot", "spot": { "innerConeAngle": 0.25 } },
    ]));
    model.roots(json!([
        { "extensions": light(2), "scale": [9, 9, 9] },
        { "extensions": light(1), "translation": [1, 2, 3] },
        { "extensions": light(0), "rotation": DOWNWARDS },
    ]));
    let [sun, point, spot] = &model.load().lights[..] else { panic!("expected three lights") };
    assert_eq!((sun.kind, sun.color, sun.intensity), (LightKind::Sun, [1.0, 0.5, 0.0], 3.0));
    assert!(sun.direction.abs_diff_eq(Vec3::NEG_Y, 1e-6));
    assert_eq!((point.kind, point.position, point.range), (LightKind::Point, dvec3(1.0, 2.0, 3.0), Some(7.0)));
    assert_eq!(spot.kind, LightKind::Spot { inner_angle: 0.25, outer_angle: FRAC_PI_4 });
    assert_eq!((spot.direction, spot.intensity, spot.range, spot.shadows), (Vec3::NEG_Z, 1.0, None, true));
}

#[test]
fn cameras_follow_the_order_of_the_camera_list_and_lose_their_scale() {
    let mut model = Model::triangle();
    model.json["cameras"] = json!([
        { "type": "perspective", "perspective": { "yfov": 0.5, "znear": 0.25 } },
        { "type": "orthographic", "orthographic": { "xmag": 4, "ymag": 3, "znear": 0, "zfar": 8 } },
    ]);
    model.roots(
        json!([{ "camera": 1 }, { "camera": 0, "rotation": DOWNWARDS, "scale": [-2, 3, 4], "translation": [0, 5, 0] }]),
    );
    let [first, second] = &model.load().cameras[..] else { panic!("expected two cameras") };
    assert_eq!(first.projection, Projection::Perspective { vertical_fov: 0.5, near: 0.25, far: None });
    assert!(first.world_from_view.transform_point3(dvec3(1.0, 1.0, -1.0)).abs_diff_eq(dvec3(1.0, 4.0, -1.0), 1e-12));
    assert_eq!(second.projection, Projection::Orthographic { half_width: 4.0, half_height: 3.0, near: 0.0, far: 8.0 });
}

#[test]
fn a_light_or_camera_scaled_by_zero_is_named_once_and_left_out() {
    let mut model = Model::furnished();
    model.lights(json!([{ "type": "point", "name": "bulb" }, { "type": "directional" }]));
    model.roots(json!([{ "mesh": 0, "extensions": light(1) }, { "extensions": light(0), "scale": [0, 0, 0] }]));
    let scene = model.load();
    assert_eq!(scene.lights.iter().map(|light| light.kind).collect::<Vec<_>>(), [LightKind::Sun]);
    assert_one_warning(&scene, "light 0 \"bulb\"");

    model.roots(json!([{ "mesh": 0 }, { "camera": 0, "scale": [1, 1, 0] }]));
    let scene = model.load();
    assert_eq!((scene.cameras.len(), scene.triangles()), (0, 1));
    assert_one_warning(&scene, "camera 0");
}
