//! Stray specks, and small or distant parts that are not strays.

use glam::{DVec3, dvec3};
use serde_json::{Value, json};
use shadecast_scene::Bounds;

use crate::model::{Model, TRIANGLE, floats, open};

/// An OBJ file of one mesh, with an upright square of two triangles for each corner and side.
pub fn squares(all: &[(DVec3, f64)]) -> String {
    let square = |&(corner, side): &(DVec3, f64)| {
        let corners = [DVec3::ZERO, DVec3::X, DVec3::X + DVec3::Y, DVec3::Y].map(|step| corner + step * side);
        corners.map(|DVec3 { x, y, z }| format!("v {x} {y} {z}\n")).concat() + "f -4 -3 -2 -1\n"
    };
    all.iter().map(square).collect()
}

#[test]
fn specks_are_left_out_at_any_scale_in_any_order_and_however_many() {
    let scattered = [dvec3(90.0, 0.0, 0.0), dvec3(0.0, -300.0, 0.0), dvec3(-900.0, 900.0, 0.0), dvec3(0.0, 0.0, 1e6)];
    let far = dvec3(500.0, -3.0, 0.0);
    for specks in [vec![(far, 0.1)], vec![(far, 0.0)], vec![(far, 0.001); 500], scattered.map(|at| (at, 0.01)).into()] {
        for scale in [1.0 / 1024.0, 1.0, 1024.0] {
            let mut all = [&[(DVec3::ZERO, 1.0), (DVec3::Z * 2.0, 0.125)], &specks[..]].concat();
            all.iter_mut().for_each(|(corner, side)| (*corner, *side) = (*corner * scale, *side * scale));
            for _ in 0..2 {
                let subject = open(squares(&all)).unwrap().subject().unwrap();
                // A speck with no area draws nothing, so there is nothing to say of it.
                assert_eq!(subject.strays, 2 * specks.iter().filter(|(_, side)| *side > 0.0).count() as u64);
                assert!(subject.bounds.min.length() < 1e-6 * scale, "{subject:?}");
                assert!(subject.bounds.max.distance(dvec3(1.0, 1.0, 2.0) * scale) < 1e-6 * scale, "{subject:?}");
                all.reverse();
            }
        }
    }
}

#[test]
fn a_speck_may_be_one_of_many_instances() {
    let mut model = Model::triangle();
    let mut nodes: Vec<Value> = (0..20).map(|z| json!({ "mesh": 0, "translation": [0, 0, z] })).collect();
    nodes.push(json!({ "mesh": 0, "translation": [0, 9000, 0], "scale": [0.1, 0.1, 0.1] }));
    model.roots(nodes.into());
    let subject = model.load().subject().unwrap();
    assert_eq!((subject.strays, subject.bounds), (1, Bounds { min: DVec3::ZERO, max: dvec3(1.0, 1.0, 19.0) }));
}

#[test]
fn small_or_distant_parts_are_not_strays() {
    let unit = (DVec3::ZERO, 1.0);
    for (what, all) in [
        ("two alike, far apart", vec![unit, (DVec3::X * 5000.0, 1.0)]),
        ("a speck close by", vec![unit, (DVec3::X * 5.0, 0.001)]),
        ("a moon that would show", vec![unit, (DVec3::X * 10.0, 0.125)]),
        ("a speck before a vast wall", vec![(DVec3::ZERO, 5000.0), (dvec3(9.0, 9.0, 1.0), 0.01)]),
        ("nothing but specks", (0..100).map(|step| (DVec3::X * f64::from(step * step), 0.01)).collect()),
        ("no area", vec![(DVec3::ZERO, 0.0), (DVec3::X, 0.0)]),
    ] {
        let scene = open(squares(&all)).unwrap();
        let subject = scene.subject().unwrap();
        assert_eq!((subject.strays, Some(subject.bounds)), (0, scene.bounds()), "{what}");
    }
}

#[test]
fn a_part_that_a_morph_target_has_shrunk_away_is_not_in_the_subject() {
    let below = TRIANGLE.map(|[x, y, z]| [x, y - 3.0, z]);
    for (scale, lowest) in [(0.0, 0.0), (0.001, 0.0), (0.1, -3.0)] {
        let mut model = Model::new(&[TRIANGLE, below].concat());
        let offsets = [[[0.0; 3]; 3], TRIANGLE.map(|corner| corner.map(|value| value * (scale - 1.0)))].concat();
        let target = model.accessor(&floats(offsets.as_flattened()), 5126, "VEC3", 6);
        model.primitive()["targets"] = json!([{ "POSITION": target }]);
        model.json["meshes"][0]["weights"] = json!([1]);
        assert_eq!(model.load().subject().unwrap().bounds.min.y, lowest, "{scale}");
    }
}
