//! Tells the meshes that need no light to be seen.

use glam::{Vec2, Vec3, Vec4};
use shadecast_scene::{AlphaMode, Material, Mesh, Scene, Texture};

use crate::cpu::bilinear;

/// A shadow's linear colour is under the first, and its channels are within the second of each other.
const DARK: f32 = 0.15;
const GREY: f32 = 0.04;
/// Emission under this share of the base colour only brightens an ordinary material.
const FAINT: f32 = 0.25;
const BLACK: f32 = 0.01;
/// A texture is read at this many points along each side of a lone triangle, and at fewer where there are more.
const SAMPLES_ALONG: usize = 16;

/// Why a mesh needs no light.
#[derive(Clone, Copy, PartialEq)]
pub enum Glow {
    /// It is unlit or emissive all over.
    Whole,
    /// It has holes, as a lantern has.
    Pierced,
    /// It is unlit, dark and grey, and it fades.
    Blot,
    /// Only some of it is emissive, as a firefly is, or a wall with a lit sign.
    InPart,
}

impl Glow {
    pub fn of(scene: &Scene, mesh: &Mesh) -> Option<Self> {
        let material = &scene.materials[mesh.material];
        let [base, emission] =
            [&material.base_color[..3], &material.emissive].map(|it| Vec3::from_slice(it).max_element());
        (material.unlit || emission > (FAINT * base).max(BLACK)).then(|| match material.alpha_mode {
            AlphaMode::Blend if material.unlit && is_dark_blot(scene, mesh, material) => Self::Blot,
            AlphaMode::Mask { cutoff } if colors(scene, mesh, material).any(|color| color.w < cutoff) => Self::Pierced,
            // A night sky has a few stars, and no other colour.
            _ if material.unlit || base < BLACK || emits_all_over(scene, mesh, material) => Self::Whole,
            _ => Self::InPart,
        })
    }
}

fn emits_all_over(scene: &Scene, mesh: &Mesh, material: &Material) -> bool {
    let is_glowing = |texel: &Vec4| (texel.truncate() * Vec3::from(material.emissive)).max_element() > BLACK;
    let texels: Vec<_> = samples(scene, mesh, material.emissive_texture).map(|(texel, _)| texel).collect();
    4 * texels.iter().filter(|texel| is_glowing(texel)).count() >= 3 * texels.len()
}

fn is_dark_blot(scene: &Scene, mesh: &Mesh, material: &Material) -> bool {
    let colors: Vec<_> = colors(scene, mesh, material).collect();
    let sum: Vec4 = colors.iter().map(|color| (color.truncate() * color.w).extend(color.w)).sum();
    let fades = colors.iter().any(|color| (color.w - colors[0].w).abs() > 0.02);
    let mean = sum.truncate() / sum.w;
    fades && mean.max_element() < DARK && mean.max_element() - mean.min_element() < GREY
}

/// The base colour at points all over a mesh.
fn colors(scene: &Scene, mesh: &Mesh, material: &Material) -> impl Iterator<Item = Vec4> {
    let factor = Vec4::from(material.base_color);
    samples(scene, mesh, material.base_color_texture).map(move |(texel, vertex)| texel * vertex * factor)
}

/// An sRGB texture and the vertex colour, at points all over a mesh.
fn samples(scene: &Scene, mesh: &Mesh, texture: Option<Texture>) -> impl Iterator<Item = (Vec4, Vec4)> {
    let triangles = mesh.indices.as_chunks::<3>().0;
    let along = (SAMPLES_ALONG / triangles.len().max(1).isqrt()).max(1);
    let points = (0..along).flat_map(move |row| (0..along - row).map(move |column| [row, column]));
    let points = points.map(move |at| (Vec2::from(at.map(|step| step as f32)) + 1.0 / 3.0) / along as f32);
    let uvs = mesh.second_uvs.as_ref().filter(|_| texture.is_some_and(|it| it.second_uvs)).unwrap_or(&mesh.uvs);
    triangles.iter().flat_map(move |triangle| {
        points.clone().map(move |Vec2 { x, y }| {
            let corners = || triangle.iter().map(|vertex| *vertex as usize).zip([1.0 - x - y, x, y]);
            let uv = || corners().map(|(vertex, weight)| Vec2::from(uvs[vertex]) * weight).sum::<Vec2>().as_dvec2();
            let color = |all: &Vec<[f32; 4]>| corners().map(|(vertex, weight)| Vec4::from(all[vertex]) * weight).sum();
            let texel = texture.map_or(Vec4::ONE, |it| bilinear(&scene.images[it.image], it.sampler, uv(), true));
            (texel, mesh.colors.as_ref().map_or(Vec4::ONE, color))
        })
    })
}
