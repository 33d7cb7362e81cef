//! Meshes and their cut-outs. Front faces wind counter-clockwise.

use std::f32::consts::{PI, TAU};

use glam::{DVec2, Vec3};
use shadecast::{Attribute, Mask, MaskId, MeshSource, Shadows, Wrap};

use super::Pose;

#[derive(Clone, Debug)]
pub struct Mesh {
    pub positions: Vec<[f32; 3]>,
    pub indices: Vec<u32>,
    pub cutout: Option<Cutout>,
    /// What gave the positions, if they are a figure's.
    pub pose: Option<Pose>,
}

pub fn source<'a>(positions: &'a [[f32; 3]], indices: &'a [u32]) -> MeshSource<'a> {
    MeshSource::new(Attribute::new(bytemuck::cast_slice(positions), 0, 12)).with_indices_u32(indices)
}

impl Mesh {
    /// A unit cube about the origin.
    pub fn cube() -> Self {
        let positions = (0..8).map(|corner| [1, 2, 4].map(|bit| if corner & bit == 0 { -0.5 } else { 0.5 })).collect();
        let faces = [[0, 4, 6, 2], [1, 3, 7, 5], [0, 1, 5, 4], [2, 6, 7, 3], [0, 2, 3, 1], [4, 5, 7, 6]];
        let indices = faces.into_iter().flat_map(|[a, b, c, d]| [a, b, c, a, c, d]).collect();
        Self { positions, indices, cutout: None, pose: None }
    }

    /// A unit square about the origin that faces +Y.
    pub fn square() -> Self {
        Self::grid(1, 1, |u, v| [u - 0.5, 0.0, v - 0.5])
    }

    /// A sphere of radius 1, so that each position is also its vertex normal.
    pub fn sphere(segments: u32, rings: u32) -> Self {
        Self::grid(segments, rings, |u, v| {
            let (around, down) = (u.fract() * TAU, v * PI);
            let radius = down.sin().max(0.0);
            [radius * around.sin(), down.cos(), radius * around.cos()]
        })
    }

    /// A tetrahedron with no plane of symmetry.
    pub fn shard() -> Self {
        let positions = vec![[0.0, 0.0, 0.0], [1.25, 0.0, 0.25], [0.25, 0.0, 1.0], [1.0, 1.5, 0.5]];
        Self { positions, indices: vec![0, 1, 2, 0, 3, 1, 1, 3, 2, 2, 3, 0], cutout: None, pose: None }
    }

    pub fn grid(columns: u32, rows: u32, position: impl Fn(f32, f32) -> [f32; 3]) -> Self {
        let cells = |columns: u32, rows: u32| (0..rows).flat_map(move |y| (0..columns).map(move |x| (x, y)));
        let positions = cells(columns + 1, rows + 1)
            .map(|(x, y)| position(x as f32 / columns as f32, y as f32 / rows as f32))
            .collect();
        let indices = cells(columns, rows)
            .map(|(x, y)| (y * (columns + 1) + x, (y + 1) * (columns + 1) + x))
            .flat_map(|(this, next)| [this, next, next + 1, this, next + 1, this + 1])
            .collect();
        Self { positions, indices, cutout: None, pose: None }
    }

    pub fn with_cutout(self, cutout: Cutout) -> Self {
        Self { cutout: Some(cutout), ..self }
    }

    pub fn flipped(mut self) -> Self {
        self.indices.reverse();
        self
    }

    pub fn mapped(mut self, map: impl Fn(Vec3) -> Vec3) -> Self {
        self.positions.iter_mut().for_each(|position| *position = map(Vec3::from(*position)).into());
        self
    }

    /// Texture coordinates, projected along Y. The offset keeps a square's border off the line between two texels,
    /// where alpha ties with the cutoff and rounding leaves a sliver.
    pub fn uvs(&self) -> Vec<[f32; 2]> {
        let scale = self.cutout.map_or(1.0, |cutout| cutout.uv_scale);
        let rest = self.pose.as_ref().map_or(self, |pose| &pose.figure.rest);
        rest.positions.iter().map(|[x, _, z]| [x * scale + 0.55, z * scale + 0.55]).collect()
    }
}

/// An 8 by 8 mask whose texels are clear or opaque.
#[derive(Clone, Copy, Debug)]
pub struct Cutout {
    /// Bit `8 * row + column` is set for an opaque texel.
    pub texels: u64,
    pub cutoff: f32,
    pub uv_scale: f32,
    pub wrap: [Wrap; 2],
    pub nearest: bool,
}

impl Cutout {
    pub fn new(texels: u64, cutoff: f32, uv_scale: f32) -> Self {
        Self { texels, cutoff, uv_scale, wrap: [Wrap::Repeat; 2], nearest: false }
    }

    /// Alpha is a half all along a card's border, where the mask repeats. A cutoff of a half would tie there, and a sampler that
    /// rounds its weights would find a solid hairline.
    pub fn checks(uv_scale: f32) -> Self {
        Self::new(0xAA55_AA55_AA55_AA55, 0.51, uv_scale)
    }

    pub fn add_to(&self, shadows: &mut Shadows) -> MaskId {
        let alpha: Vec<u8> = (0..64).map(|bit| (self.texels >> bit & 1) as u8 * 255).collect();
        shadows.add_mask(Mask::new(8, 8, &alpha, self.cutoff).with_wrap(self.wrap).with_nearest(self.nearest)).unwrap()
    }

    pub fn is_solid(&self, uv: DVec2) -> bool {
        let texel =
            |at: DVec2| (self.texels >> (8 * wrapped(at.y, self.wrap[1]) + wrapped(at.x, self.wrap[0])) & 1) as f64;
        let alpha = if self.nearest {
            texel((uv * 8.0).floor())
        } else {
            let at = uv * 8.0 - 0.5;
            let (corner, weight) = (at.floor(), at - at.floor());
            let row = |left: DVec2| texel(left) * (1.0 - weight.x) + texel(left + DVec2::X) * weight.x;
            row(corner) * (1.0 - weight.y) + row(corner + DVec2::Y) * weight.y
        };
        alpha >= f64::from(self.cutoff)
    }
}

fn wrapped(texel: f64, wrap: Wrap) -> i64 {
    let texel = texel as i64;
    match wrap {
        Wrap::Clamp => texel.clamp(0, 7),
        Wrap::Mirror => texel.rem_euclid(16).min(15 - texel.rem_euclid(16)),
        _ => texel.rem_euclid(8),
    }
}
