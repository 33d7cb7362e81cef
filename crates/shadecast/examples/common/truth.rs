//! For the examples' tests: what each pixel should be, from rays.

use glam::{Vec2, Vec3, Vec4, vec2, vec3};
use image::RgbaImage;

use super::SIZE;
use super::scene::{self, AMBIENT, ASPECT_RATIO, Block, EYE, FIELD_OF_VIEW};

/// A light with no falloff: its position and 1, or the direction towards it and 0. Then its colour.
pub type Source = (Vec4, Vec3);

/// Where a ray meets something: the distance in lengths of its direction, the normal and the colour.
pub type Hit = (f32, Vec3, Vec3);

pub trait Solid {
    fn hit(&self, start: Vec3, direction: Vec3) -> Option<Hit>;
}

impl Solid for Block {
    fn hit(&self, start: Vec3, direction: Vec3) -> Option<Hit> {
        let mesh_from_world = self.world_from_mesh.inverse();
        let (start, direction) =
            (mesh_from_world.transform_point3(start), mesh_from_world.transform_vector3(direction));
        let (low, high) = ((-0.5 - start) / direction, (0.5 - start) / direction);
        let (entries, exit) = (low.min(high), low.max(high).min_element());
        let (entry, face) = (entries.max_element(), -direction.signum() * Vec3::AXES[entries.max_position()]);
        (0.0 < entry && entry < exit)
            .then(|| (entry, self.world_from_mesh.transform_vector3(face).normalize(), self.color))
    }
}

/// The nearest hit.
fn cast(solids: &[impl Solid], start: Vec3, direction: Vec3) -> Option<Hit> {
    solids.iter().filter_map(|solid| solid.hit(start, direction)).min_by(|a, b| a.0.total_cmp(&b.0))
}

fn srgb(linear: f32) -> f32 {
    255.0 * if linear < 0.003_130_8 { 12.92 * linear } else { 1.055 * linear.min(1.0).powf(1.0 / 2.4) - 0.055 }
}

/// The least and most colour at a point of the screen, unless it shows the sky, and which sources are blocked there.
fn shade(at: Vec2, solids: &[impl Solid], sources: &[Source], slack: f32) -> Option<([Vec3; 2], Vec<bool>)> {
    let slope = (2.0 * at / vec2(SIZE[0] as f32, SIZE[1] as f32) - 1.0) * (FIELD_OF_VIEW / 2.0).tan();
    let sight = scene::view_from_world().transpose().transform_vector3(vec3(slope.x * ASPECT_RATIO, -slope.y, -1.0));
    let (distance, normal, color) = cast(solids, EYE, sight)?;
    let point = EYE + sight * distance + normal * 1e-4;
    let (mut least, mut most, mut in_shadow) = (AMBIENT, AMBIENT, Vec::new());
    for &(place, strength) in sources {
        let to_source = place.truncate() - point * place.w;
        let facing = normal.dot(to_source.normalize()).max(0.0);
        let blocked = cast(solids, point, to_source).is_some_and(|(blocker, ..)| blocker * place.w < 1.0);
        in_shadow.push(blocked && facing > 0.1);
        least += strength * facing * if blocked { 0.0 } else { 1.0 - slack };
        most += strength * facing * if blocked { slack } else { 1.0 };
    }
    Some(([(color * least).map(srgb) - 4.0, (color * most).map(srgb) + 4.0], in_shadow))
}

/// The pixels that differ from the ray-traced picture, for each pixel in the smallest of the sources' shadows.
/// Each light's visibility may be off by `slack`. A pixel that an edge crosses may be anything between the colours
/// at its corners.
pub fn wrong_share(picture: &RgbaImage, solids: &[impl Solid], sources: &[Source], slack: f32) -> f32 {
    let nearby = [vec2(-1.0, -1.0), vec2(1.0, -1.0), vec2(-1.0, 1.0), vec2(1.0, 1.0)].map(|corner| corner * 0.5);
    let (mut wrong, mut shadowed) = (0, vec![0; sources.len()]);
    for (x, y, pixel) in picture.enumerate_pixels() {
        let shade_at = |offset: Vec2| shade(vec2(x as f32, y as f32) + 0.5 + offset, solids, sources, slack);
        let Some((range, in_shadow)) = shade_at(Vec2::ZERO) else { continue };
        shadowed.iter_mut().zip(in_shadow).for_each(|(count, blocked)| *count += u32::from(blocked));
        let found = Vec3::from_array([0, 1, 2].map(|channel| f32::from(pixel[channel])));
        let fits = |[least, most]: [Vec3; 2]| found == found.clamp(least, most);
        let widen = |[least, most]: [Vec3; 2], corner| shade_at(corner).map(|([a, b], _)| [least.min(a), most.max(b)]);
        let fits_nearby = || nearby.into_iter().try_fold(range, widen).is_none_or(fits);
        // On an outline or a crease, the centre's face may be shadowed in a part of the pixel that shows another face.
        let is_apart = |corner| {
            shade_at(corner).is_some_and(|([least, most], _)| least.cmpgt(range[1]).any() || most.cmplt(range[0]).any())
        };
        let in_any_light =
            || shade(vec2(x as f32, y as f32) + 0.5, solids, sources, 1.0).is_some_and(|(range, _)| fits(range));
        wrong += u32::from(!(fits(range) || fits_nearby() || (nearby.into_iter().any(is_apart) && in_any_light())));
    }
    let smallest = shadowed.into_iter().min().unwrap();
    assert!(smallest > 2000, "a light casts only {smallest} pixels of shadow, too few to test");
    println!("{wrong} pixels are wrong, and the smallest shadow has {smallest}");
    wrong as f32 / smallest as f32
}
