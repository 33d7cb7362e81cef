//! Tells from a model's shape whether it needs a floor to catch its shadow.
//!
//! A needless floor lies out of the way under the model's own, and a missing one loses the shadow, so doubt adds one.

use glam::{DVec2, DVec3, Vec3, Vec3Swizzles};
use shadecast_scene::{AlphaMode, Bounds, Light, LightKind, Scene};

/// The share of the model's height in which a floor lies. Seats and table tops are higher.
const LOW: f64 = 1.0 / 3.0;
/// The share of the model's height above which all may be a lid or a ceiling.
const HIGH: f64 = 0.9;
/// A floor's least width, over the model's height. A plinth or a bottom shelf is narrower.
const WIDTH: f64 = 0.5;
/// The share of the plan that a floor covers. A round one covers π/4.
const COVER: f64 = 0.6;
/// The share of the plan's width that is clear of walls.
const MIDDLE: f64 = 0.7;
/// The points along each side of the plan at which cover is measured.
const GRID: usize = 32;

/// Whether the model has no floor, and one would not shut out its own lights, if it `uses_own_lights`.
pub(crate) fn is_wanted(scene: &Scene, uses_own_lights: bool) -> bool {
    let Some(bounds) = scene.subject().map(|subject| subject.bounds) else { return false };
    let is_below = |light: &Light| match light.kind {
        LightKind::Sun => light.direction.y > 0.0,
        _ => light.position.y < bounds.min.y,
    };
    let is_lit_from_below = uses_own_lights && !scene.lights.is_empty() && scene.lights.iter().all(is_below);
    !is_lit_from_below && !has_floor(scene, &bounds)
}

/// A floor is low and wide. Either it reaches out past what stands on it, or it is a room's, with things inside the
/// walls. That leaves out the bottom of a box or a bowl.
fn has_floor(scene: &Scene, bounds: &Bounds) -> bool {
    let size = bounds.max - bounds.min;
    if size.xz().min_element() <= WIDTH * size.y {
        return false;
    }
    // A level sheet has no height but its rounding.
    let size = size.max(DVec3::splat(bounds.radius() * 1e-4));
    let mut plan = Plan::new();
    // A blended card under a model is a painted shadow.
    let is_solid = |mesh: usize| scene.materials[scene.meshes[mesh].material].alpha_mode != AlphaMode::Blend;
    for instance in scene.shown().into_iter().filter(|instance| is_solid(instance.mesh)) {
        let (mesh, world_from_mesh) = (&scene.meshes[instance.mesh], instance.world_from_mesh);
        let is_mirrored = world_from_mesh.determinant() < 0.0;
        let place = |index: u32| {
            let position = Vec3::from(mesh.positions[index as usize]).as_dvec3();
            (world_from_mesh.transform_point3(position) - bounds.min) / size
        };
        for &[a, b, c] in mesh.indices.as_chunks().0 {
            plan.add(if is_mirrored { [a, c, b] } else { [a, b, c] }.map(place));
        }
    }
    let raised_area = (plan.raised_max - plan.raised_min).max(DVec2::ZERO).element_product();
    let is_open = raised_area < COVER && is_covered(&plan.low);
    is_open || plan.is_furnished && is_covered(&plan.low_facing_up)
}

fn is_covered(points: &[[bool; GRID]; GRID]) -> bool {
    points.as_flattened().iter().filter(|&&is_set| is_set).count() as f64 >= COVER * (GRID * GRID) as f64
}

/// The model from above, with its box scaled to the unit cube.
struct Plan {
    /// The points that a low triangle covers.
    low: [[bool; GRID]; GRID],
    /// The points that a low triangle covers with its front, as the underside of a solid does not.
    low_facing_up: [[bool; GRID]; GRID],
    /// The corners of the rectangle round all that is not low.
    raised_min: DVec2,
    raised_max: DVec2,
    /// Whether anything is in the middle, between the floor and the ceiling.
    is_furnished: bool,
}

impl Plan {
    fn new() -> Self {
        let (low, low_facing_up, is_furnished) = Default::default();
        Self { low, low_facing_up, raised_min: DVec2::ONE, raised_max: DVec2::ZERO, is_furnished }
    }

    fn add(&mut self, [a, b, c]: [DVec3; 3]) {
        let (min, max, centre) = (a.min(b).min(c), a.max(b).max(c), (a + b + c) / 3.0);
        if max.y > LOW {
            (self.raised_min, self.raised_max) = (self.raised_min.min(min.xz()), self.raised_max.max(max.xz()));
            self.is_furnished |= centre.y < HIGH && (centre.xz() - 0.5).length() < MIDDLE / 2.0;
            return;
        }
        let up = (b - a).cross(c - a).y;
        let points = |from: f64, to: f64| {
            let [first, end] = [from, to].map(|side| ((side * GRID as f64).round() as usize).min(GRID));
            first..end
        };
        for (x, z) in points(min.x, max.x).flat_map(|x| points(min.z, max.z).map(move |z| (x, z))) {
            let point = (DVec3::new(x as f64, 0.0, z as f64) + 0.5) / GRID as f64;
            let is_within = |(from, to): (DVec3, DVec3)| (to - from).cross(point - from).y * up >= 0.0;
            if up != 0.0 && [(a, b), (b, c), (c, a)].into_iter().all(is_within) {
                self.low[x][z] = true;
                self.low_facing_up[x][z] |= up > 0.0;
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use glam::DMat4;
    use shadecast_scene::Model;

    use super::*;

    const CUBE: &str = "v -.5 0 -.5\nv .5 0 -.5\nv .5 0 .5\nv -.5 0 .5\n\
                        v -.5 1 -.5\nv .5 1 -.5\nv .5 1 .5\nv -.5 1 .5\n\
                        f 1 2 3 4\nf 8 7 6 5\nf 1 5 6 2\nf 2 6 7 3\nf 3 7 8 4\nf 4 8 5 1\n";

    /// Boxes, each by the middle of its base and its size.
    fn boxes(boxes: &[([f64; 3], [f64; 3])]) -> Scene {
        let mut scene = Model::from_bytes(CUBE.as_bytes(), "cube.obj", &Default::default()).unwrap().scene;
        let place = |&(base, size): &([f64; 3], [f64; 3])| {
            let world_from_mesh = DMat4::from_translation(base.into()) * DMat4::from_scale(size.into());
            shadecast_scene::Instance::new(0, world_from_mesh)
        };
        scene.instances = boxes.iter().map(place).collect();
        scene
    }

    #[test]
    fn things_get_a_floor_and_places_keep_their_own() {
        let (cube, slab) = (([0.0; 3], [1.0; 3]), ([0.0, -0.1, 0.0], [4.0, 0.1, 4.0]));
        let walls =
            [-2.0, 2.0].map(|at| [([at, 0.0, 0.0], [0.1, 3.0, 4.0]), ([0.0, 0.0, at], [4.0, 3.0, 0.1])]).concat();
        let cases = [
            ("a cube", vec![cube], true),
            ("a book", vec![slab], true),
            ("a table", vec![cube, ([0.0, 1.0, 0.0], [4.0, 0.1, 4.0])], true),
            ("a statue on a plinth", vec![slab, ([0.0; 3], [1.0, 12.0, 1.0])], true),
            ("an empty crate", [&walls[..], &[slab]].concat(), true),
            ("a solid block with a core", vec![([0.0; 3], [4.0, 2.0, 4.0]), ([0.0; 3], [1.0, 1.5, 1.0])], true),
            ("a cube on a slab", vec![cube, slab], false),
            ("a cube in the corner of a vast floor", vec![cube, ([90.0, 0.0, 90.0], [200.0, 0.0, 200.0])], false),
            (
                "a closed room",
                [&walls[..], &[slab, ([0.0, 3.0, 0.0], slab.1), ([0.0; 3], [1.0, 2.0, 1.0])]].concat(),
                false,
            ),
        ];
        for (name, parts, is_needed) in cases {
            assert_eq!(is_wanted(&boxes(&parts), true), is_needed, "{name}");
        }
        for name in shadecast_scene::DEMOS {
            assert!(!is_wanted(&shadecast_scene::demo(name).unwrap(), true), "{name}");
        }
    }

    #[test]
    fn no_floor_comes_between_a_model_and_all_its_lights() {
        let mut scene = boxes(&[([0.0; 3], [1.0; 3])]);
        scene.lights = vec![Light::sun(Vec3::Y), Light::point(DVec3::NEG_Y)];
        assert!(!is_wanted(&scene, true) && is_wanted(&scene, false));
        scene.lights.push(Light::point(DVec3::splat(2.0)));
        assert!(is_wanted(&scene, true));
    }
}
