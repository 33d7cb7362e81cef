//! Procedural textures.

use std::f32::consts::{PI, TAU};

use glam::{Vec2, Vec3, Vec4, vec2, vec3};
use rayon::prelude::*;

use crate::Image;

/// Samples `color`, which gives sRGB and alpha for coordinates from 0 to 1.
fn image(width: u32, height: u32, color: impl Fn(Vec2) -> Vec4 + Sync) -> Image {
    let size = vec2(width as f32, height as f32);
    let pixel = |i: u32| color((vec2((i % width) as f32, (i / width) as f32) + 0.5) / size);
    let bytes = |i| pixel(i).to_array().map(|channel| (channel * 255.0).round() as u8);
    Image { width, height, rgba: (0..width * height).into_par_iter().map(bytes).collect::<Vec<_>>().into_flattened() }
}

/// A fixed number from 0 to 1 for each cell of a grid.
fn hash(cell: Vec2) -> f32 {
    let seed = (u64::from(cell.x as u32) << 32 | u64::from(cell.y as u32)).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    fastrand::Rng::with_seed(seed).f32()
}

/// Tiling value noise from -0.5 to 0.5, with `cells` along a side.
fn noise(uv: Vec2, cells: f32) -> f32 {
    let (cell, within) = ((uv * cells).floor(), (uv * cells).fract());
    let weight = within * within * (3.0 - 2.0 * within);
    let corner = |x, y| hash((cell + vec2(x, y)) % cells + cells);
    let row = |y| corner(0.0, y) * (1.0 - weight.x) + corner(1.0, y) * weight.x;
    row(0.0) * (1.0 - weight.y) + row(1.0) * weight.y - 0.5
}

fn grain(uv: Vec2) -> f32 {
    [(5.0, 0.5), (13.0, 0.4), (37.0, 0.3), (131.0, 0.3)].iter().map(|&(cells, weight)| noise(uv, cells) * weight).sum()
}

/// Near-white blotches, for a material to tint.
pub(super) fn mottle() -> Image {
    image(512, 512, |uv| Vec3::splat(0.93 + 0.12 * grain(uv)).extend(1.0))
}

/// Octagons of pale stone, with small grey tiles between their corners.
pub(super) fn paving() -> Image {
    image(1024, 1024, |uv| {
        let (cell, from_middle) = ((uv * 8.0).floor(), ((uv * 8.0).fract() - 0.5).abs());
        let into_inset = (from_middle.x + from_middle.y - 0.85) * 0.7;
        let (tile, to_joint) = if into_inset > 0.0 {
            (vec3(0.72, 0.66, 0.62), into_inset)
        } else {
            let stone = vec3(0.89, 0.84, 0.78).lerp(vec3(0.85, 0.78, 0.70), hash(cell));
            (stone, (0.5 - from_middle.max_element()).min(-into_inset))
        };
        let color = vec3(0.70, 0.64, 0.57).lerp(tile, (to_joint * 80.0 - 0.3).clamp(0.0, 1.0));
        (color * (1.0 + 0.09 * grain(uv))).extend(1.0)
    })
}

/// How far `point` is inside a pointed oval from `root` to `tip`, roughly. Negative outside.
fn blade(point: Vec2, root: Vec2, tip: Vec2, half_width: f32) -> f32 {
    let (axis, offset) = (tip - root, point - root);
    let along = offset.dot(axis) / axis.length_squared();
    half_width * 4.0 * along * (1.0 - along) - offset.perp_dot(axis).abs() / axis.length()
}

/// Alpha crosses one half at the outline and changes slowly, so that the filtered outline is smooth.
fn coverage(inside: f32) -> f32 {
    (0.5 + inside * 60.0).clamp(0.0, 1.0)
}

/// A stem up the middle, with a leaf for each (root, tip, half width).
fn foliage(size: u32, leaves: &[(Vec2, Vec2, f32)]) -> Image {
    image(size, size, |uv| {
        let stem = ((0.007 - (uv.x - 0.5).abs()).min(uv.y - 0.25), 0.65);
        let blades = leaves.iter().enumerate().map(|(i, &(root, tip, half_width))| {
            let fold = if (uv - root).perp_dot(tip - root) > 0.0 { 0.0 } else { 0.08 };
            (blade(uv, root, tip, half_width), 1.0 - 0.25 * hash(vec2(i as f32, 1.0)) - fold)
        });
        let (inside, shade) = blades.fold(stem, |a, b| if a.0 > b.0 { a } else { b });
        Vec3::splat(shade).extend(coverage(inside))
    })
}

/// A twig with seven broad leaves.
pub(super) fn sprig() -> Image {
    let pair = |y: f32, reach: f32| {
        [-1.0, 1.0].map(|side| (vec2(0.5, y + side * 0.03), vec2(0.5 + side * reach, y - 0.24 + side * 0.03), 0.075))
    };
    let mut leaves = [pair(0.92, 0.4), pair(0.68, 0.42), pair(0.44, 0.34)].concat();
    leaves.push((vec2(0.5, 0.38), vec2(0.52, 0.02), 0.075));
    foliage(256, &leaves)
}

/// A palm leaf.
pub(super) fn frond() -> Image {
    let leaflets = (0..26).map(|i| {
        let (along, side) = ((i / 2) as f32 / 12.0, if i % 2 == 0 { 1.0 } else { -1.0 });
        let root = vec2(0.5, 0.8 - 0.56 * along);
        (root, root + vec2(side * 0.47 * (PI * (0.3 + 0.67 * along)).sin(), -0.1 - 0.12 * along), 0.012)
    });
    foliage(256, &leaflets.collect::<Vec<_>>())
}

/// A lantern's shell: bands of pierced rosettes, dots and petals, from pole to pole.
pub(super) fn piercing() -> Image {
    image(1024, 512, |uv| {
        // Both coordinates are in turns, from the equator and from the middle of one of `count` repeats.
        let latitude = (uv.y - 0.5).abs() / 2.0;
        let repeat = |count: f32| vec2(((uv.x * count).fract() - 0.5) / count * (latitude * TAU).cos(), latitude);
        let dots = |count, height, radius: f32| radius - repeat(count).distance(vec2(0.0, height));
        let petals = |count, from, to, half_width| blade(repeat(count), vec2(0.0, from), vec2(0.0, to), half_width);
        let rosettes = |count, height, radius: f32| {
            let offset = repeat(count) - vec2(0.0, height);
            let angle = ((offset.to_angle() / TAU * 8.0 + 8.5).fract() - 0.5) * TAU / 8.0;
            blade(Vec2::from_angle(angle) * offset.length(), Vec2::X * radius * 0.15, Vec2::X * radius, radius * 0.15)
        };
        let holes = [
            rosettes(12.0, 0.0, 0.038),
            dots(48.0, 0.048, 0.0055),
            rosettes(16.0, 0.083, 0.025),
            dots(36.0, 0.118, 0.005),
            petals(20.0, 0.128, 0.185, 0.008),
            petals(10.0, 0.19, 0.24, 0.006),
        ];
        Vec3::ONE.extend(coverage(-4.0 * holes.into_iter().fold(f32::MIN, f32::max)))
    })
}
