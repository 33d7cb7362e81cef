//! For the examples' tests: what each pixel should be, from rays against the boxes.

use glam::{Vec3, Vec4, vec3};
use image::RgbaImage;

use super::SIZE;
use super::scene::{self, AMBIENT, ASPECT_RATIO, Block, EYE, FIELD_OF_VIEW};

/// A light with no falloff: its position and 1, or the direction towards it and 0. Then its colour.
pub type Source = (Vec4, Vec3);

/// The nearest block along a ray: the distance in lengths of `direction`, the normal and the colour.
fn cast(blocks: &[Block], start: Vec3, direction: Vec3) -> Option<(f32, Vec3, Vec3)> {
    let hits = blocks.iter().filter_map(|block| {
        let mesh_from_world = block.world_from_mesh.inverse();
        let (start, direction) =
            (mesh_from_world.transform_point3(start), mesh_from_world.transform_vector3(direction));
        let (low, high) = ((-0.5 - start) / direction, (0.5 - start) / direction);
        let (entries, exit) = (low.min(high), low.max(high).min_element());
        let (entry, face) = (entries.max_element(), -direction.signum() * Vec3::AXES[entries.max_position()]);
        (0.0 < entry && entry < exit)
            .then(|| (entry, block.world_from_mesh.transform_vector3(face).normalize(), block.color))
    });
    hits.min_by(|a, b| a.0.total_cmp(&b.0))
}

fn srgb(linear: f32) -> f32 {
    255.0 * if linear < 0.003_130_8 { 12.92 * linear } else { 1.055 * linear.min(1.0).powf(1.0 / 2.4) - 0.055 }
}

/// The pixels that differ from the ray-traced picture, for each pixel in the smallest of the sources' shadows.
/// Each light's visibility may be off by `slack`.
pub fn wrong_share(picture: &RgbaImage, blocks: &[Block], sources: &[Source], slack: f32) -> f32 {
    let (world_from_view, slope) = (scene::view_from_world().inverse(), (FIELD_OF_VIEW / 2.0).tan());
    let (mut wrong, mut shadowed) = (0, vec![0; sources.len()]);
    for (x, y, pixel) in picture.enumerate_pixels() {
        let [right, down] = [(x, SIZE[0]), (y, SIZE[1])].map(|(at, side)| (2 * at + 1) as f32 / side as f32 - 1.0);
        let sight = world_from_view.transform_vector3(vec3(right * slope * ASPECT_RATIO, -down * slope, -1.0));
        let Some((distance, normal, color)) = cast(blocks, EYE, sight) else { continue };
        let point = EYE + sight * distance + normal * 1e-4;
        let (mut least, mut most) = (AMBIENT, AMBIENT);
        for (&(place, strength), count) in sources.iter().zip(&mut shadowed) {
            let to_source = place.truncate() - point * place.w;
            let facing = normal.dot(to_source.normalize()).max(0.0);
            let blocked = cast(blocks, point, to_source).is_some_and(|(blocker, ..)| blocker * place.w < 1.0);
            *count += u32::from(blocked && facing > 0.1);
            least += strength * facing * if blocked { 0.0 } else { 1.0 - slack };
            most += strength * facing * if blocked { slack } else { 1.0 };
        }
        let found = Vec3::from_array([0, 1, 2].map(|channel| f32::from(pixel[channel])));
        wrong += u32::from(found != found.clamp((color * least).map(srgb) - 4.0, (color * most).map(srgb) + 4.0));
    }
    let smallest = shadowed.into_iter().min().unwrap();
    assert!(smallest > 2000, "a light casts only {smallest} pixels of shadow, too few to test");
    println!("{wrong} pixels are wrong, and the smallest shadow has {smallest}");
    wrong as f32 / smallest as f32
}
