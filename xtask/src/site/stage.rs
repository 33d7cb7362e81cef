//! A scene that shows its own right answer, so that a screenshot can be judged without knowing the camera or the layout.
//!
//! A card hangs over a floor. The floor has one paint where the card's corners project from the light, and another
//! around that. So a pixel's hue says whether it should be lit, and its blue, which both share, says whether it is.

use serde_json::{Value, json};

use crate::browser::NamedFile;

type Point = [f32; 3];

/// Both run anticlockwise, seen from above.
const FLOOR: [Point; 4] = [[-3.0, 0.0, -3.0], [-3.0, 0.0, 3.0], [3.0, 0.0, 3.0], [3.0, 0.0, -3.0]];
const CARD: [Point; 4] = [[-1.2, 2.0, -2.0], [-1.6, 1.6, -0.3], [0.5, 1.8, 0.0], [0.9, 2.2, -1.7]];
/// It slides about within the card's shadow, so that the maps are redrawn and the picture's answer stays the same.
const CHIP: [Point; 4] = [[-0.3, 1.0, -0.6], [-0.3, 1.0, -0.4], [-0.1, 1.0, -0.4], [-0.1, 1.0, -0.6]];

/// It lies in many views and reaches far past each, so that a triangle that leaves its tile darkens the others.
const GROUND: [Point; 4] = [[-30.0, -0.5, -30.0], [-30.0, -0.5, 30.0], [30.0, -0.5, 30.0], [30.0, -0.5, -30.0]];

const LAMP: Point = [-2.0, 10.0, -7.0];
/// The seam between two of its cube's faces crosses the card's shadow.
const SEAM_LAMP: Point = [-2.0, 9.0, -8.0];
/// Low, so that many faces of its cube are in use, and beside the floor, so that its handle hides none of that.
const LOW_LAMP: Point = [3.8, 1.0, 0.0];
/// An intensity that adds nothing to the picture.
const FAINT: f32 = 1e-6;
/// How far the lights are turned about X from facing -Z, in radians.
const LIGHT_PITCH: f32 = -2.15;

#[derive(Clone, Copy, Debug)]
pub enum Light {
    Sun,
    Spot,
    Point,
    /// The second light is too faint to see, but its views share the atlas and the draws of the first.
    SunWithPoint,
    PointWithSun,
}

impl Light {
    /// Where the ray through a point meets the floor.
    fn project(self, [x, y, z]: Point) -> Point {
        let from = |lamp: Point| [x - lamp[0], y - lamp[1], z - lamp[2]];
        let [dx, dy, dz] = match self {
            Self::Sun | Self::SunWithPoint => [0.0, LIGHT_PITCH.sin(), -LIGHT_PITCH.cos()],
            Self::Spot | Self::Point => from(LAMP),
            Self::PointWithSun => from(SEAM_LAMP),
        };
        [x - dx * y / dy, 0.0, z - dz * y / dy]
    }

    /// Each light in glTF, and its position.
    fn gltf(self) -> Vec<(Value, Point)> {
        let sun = |intensity: f32| (json!({ "type": "directional", "intensity": intensity }), LAMP);
        let point = |intensity: f32, position| (json!({ "type": "point", "intensity": intensity }), position);
        let spot = json!({ "type": "spot", "spot": { "innerConeAngle": 0.6, "outerConeAngle": 0.7 } });
        match self {
            Self::Sun => vec![sun(1.0)],
            Self::Spot => vec![(spot, LAMP)],
            Self::Point => vec![point(1.0, LAMP)],
            Self::SunWithPoint => vec![sun(1.0), point(FAINT, LOW_LAMP)],
            Self::PointWithSun => vec![point(1.0, SEAM_LAMP), sun(FAINT)],
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Paint {
    Cyan,
    Magenta,
}

impl Paint {
    pub fn other(self) -> Self {
        if self == Self::Cyan { Self::Magenta } else { Self::Cyan }
    }

    fn color(self) -> [u8; 3] {
        if self == Self::Cyan { [0, 1, 1] } else { [1, 0, 1] }
    }
}

/// The scene as a glTF file and its buffer. `paint` is that of the shadow's place.
pub fn files(light: Light, paint: Paint) -> [NamedFile; 2] {
    let shadow = CARD.map(|corner| light.project(corner));
    let around = [0, 1, 2, 3].map(|i| [FLOOR[i], FLOOR[(i + 1) % 4], shadow[(i + 1) % 4], shadow[i]]);
    let white: &[_] = if light.gltf().len() > 1 { &[CARD, GROUND] } else { &[CARD] };
    let parts: [(&[_], _); 4] =
        [(&around, paint.other().color()), (&[shadow], paint.color()), (white, [1; 3]), (&[CHIP], [1; 3])];

    let (mut buffer, mut accessors) = (Vec::new(), Vec::new());
    let mut store = |kind: &str, count: usize, values: &[f32]| {
        let offset = buffer.len();
        accessors.push(
            json!({ "bufferView": 0, "byteOffset": offset, "componentType": 5126, "type": kind, "count": count }),
        );
        buffer.extend(values.iter().flat_map(|value| value.to_le_bytes()));
        accessors.len() - 1
    };
    let (mut meshes, mut materials, mut nodes) = (Vec::new(), Vec::new(), Vec::new());
    for (index, (quads, [red, green, blue])) in parts.into_iter().enumerate() {
        let corners: Vec<_> = quads.iter().flat_map(|quad| [0, 1, 2, 0, 2, 3].map(|corner| quad[corner])).collect();
        let positions = store("VEC3", corners.len(), corners.as_flattened());
        meshes.push(json!({ "primitives": [{ "attributes": { "POSITION": positions }, "material": index }] }));
        let paint = json!({ "baseColorFactor": [red, green, blue, 1], "metallicFactor": 0 });
        materials.push(json!({ "pbrMetallicRoughness": paint, "doubleSided": true }));
        nodes.push(json!({ "mesh": index }));
    }
    let slide = json!({
        "channels": [{ "sampler": 0, "target": { "node": nodes.len() - 1, "path": "translation" } }],
        "samplers": [{ "input": store("SCALAR", 2, &[0.0, 7.3]), "output": store("VEC3", 2, &[0.0, 0.0, 0.0, 0.3, 0.0, 0.0]) }],
    });
    let pitched = |angle: f32| [(angle / 2.0).sin(), 0.0, 0.0, (angle / 2.0).cos()];
    let (lights, positions): (Vec<_>, Vec<_>) = light.gltf().into_iter().unzip();
    for (index, position) in positions.into_iter().enumerate() {
        let lamp = json!({ "KHR_lights_punctual": { "light": index } });
        nodes.push(json!({ "extensions": lamp, "translation": position, "rotation": pitched(LIGHT_PITCH) }));
    }
    nodes.push(json!({ "camera": 0, "translation": [0, 6, 6], "rotation": pitched(-0.8) }));

    let gltf = json!({
        "asset": { "version": "2.0" },
        "extensionsUsed": ["KHR_lights_punctual"],
        "extensions": { "KHR_lights_punctual": { "lights": lights } },
        "cameras": [{ "type": "perspective", "perspective": { "yfov": 0.7, "znear": 0.1 } }],
        "buffers": [{ "uri": "stage.bin", "byteLength": buffer.len() }],
        "bufferViews": [{ "buffer": 0, "byteLength": buffer.len() }],
        "scenes": [{ "nodes": (0..nodes.len()).collect::<Vec<_>>() }],
        "accessors": accessors, "meshes": meshes, "materials": materials, "nodes": nodes, "animations": [slide],
    });
    [("stage.gltf", gltf.to_string().into_bytes()), ("stage.bin", buffer)]
}
