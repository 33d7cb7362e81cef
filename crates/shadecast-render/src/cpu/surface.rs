//! The material at a hit. `material.wgsl` does the same for a fragment.

use glam::{DVec2, Vec3, Vec4};
use shadecast_scene::{AlphaMode, Texture};

use super::shadow::Receiver;
use super::texture::{Footprint, Mips};
use super::volume::mean_scale;
use super::world::{Hit, World};
use crate::coverage::{self, LEAST_CLEAR};
use crate::view::Ray;

pub(super) struct Surface {
    pub shading_normal: Vec3,
    pub color: Vec3,
    pub alpha: f32,
    pub metallic: f32,
    pub roughness: f32,
    pub occlusion: f32,
    pub emissive: Vec3,
    pub diffuse_transmission: f32,
    pub diffuse_transmission_color: Vec3,
}

impl Surface {
    /// `neighbours` are the rays one pixel to the right and one down.
    pub fn new(
        world: &World,
        mips: &Mips,
        hit: &Hit,
        receiver: &Receiver,
        neighbours: [Ray; 2],
        mip_bias: f32,
    ) -> Self {
        let material = &world.scene.materials[world.vertices(hit).0.material];
        let corners = world.corners(hit);
        let smooth_normal = receiver.vertex_normal;

        // How the weights of the second and third corners change across the triangle.
        let (ab, ac) = (corners[1] - corners[0], corners[2] - corners[0]);
        let area = ab.cross(ac);
        let gradients = [ac.cross(area), area.cross(ab)].map(|gradient| gradient / area.length_squared());
        let steps = neighbours.map(|ray| {
            let offset = ray.origin - receiver.position;
            offset - ray.direction * offset.dot(area) / ray.direction.dot(area)
        });
        let mapping = |texture: Texture| {
            let [a, b, c] = world.uvs(hit, texture);
            let uv: DVec2 = a + (b - a) * hit.weights.y + (c - a) * hit.weights.z;
            (uv, [0, 1].map(|axis| gradients[0] * (b - a)[axis] + gradients[1] * (c - a)[axis]))
        };
        let read = |texture: Option<Texture>, srgb: bool| {
            texture.map_or(Vec4::ONE, |texture| {
                let (uv, [along_u, along_v]) = mapping(texture);
                let steps = steps.map(|step| DVec2::new(step.dot(along_u), step.dot(along_v)));
                mips.trilinear(&world.scene, texture, srgb, Footprint { uv, steps }, mip_bias)
            })
        };

        let shading_normal = material.normal_texture.map_or(smooth_normal, |texture| {
            let [right, down] =
                mapping(texture).1.map(|axis| axis.reject_from_normalized(smooth_normal).normalize_or_zero());
            let texel = read(Some(texture), false).as_dvec4() * 2.0 - 1.0;
            let tilt = (right * texel.x - down * texel.y) * f64::from(material.normal_scale);
            (if hit.is_front { tilt } else { -tilt } + smooth_normal * texel.z.max(1e-3)).normalize()
        });
        let color =
            (Vec4::from(material.base_color) * world.vertex_color(hit) * read(material.base_color_texture, true))
                .clamp(Vec4::ZERO, Vec4::ONE);
        let is_partial = material.alpha_mode == AlphaMode::Blend && !world.is_solid(hit, true);
        let metal = read(material.metallic_roughness_texture, false);
        let metallic = material.metallic * metal.z;
        let clearness =
            coverage::transmission(material) * read(material.transmission_texture, false).x * (1.0 - metallic);
        let veil = if clearness > 0.0 && world.clearness(hit) > LEAST_CLEAR { 1.0 - 0.5 * clearness } else { 1.0 };
        let depth =
            coverage::optical_depth(material) * mean_scale(&world.scene.instances[hit.instance].world_from_mesh);
        let passed = read(material.diffuse_transmission_color_texture, true).truncate();
        Self {
            shading_normal: shading_normal.as_vec3(),
            color: color.truncate() * Vec3::ONE.lerp((-depth).exp(), clearness),
            alpha: veil * if is_partial { color.w } else { 1.0 },
            metallic,
            diffuse_transmission: material.diffuse_transmission * read(material.diffuse_transmission_texture, false).w,
            diffuse_transmission_color: Vec3::from(material.diffuse_transmission_color) * passed,
            roughness: material.roughness * metal.y,
            occlusion: 1.0 + (read(material.occlusion_texture, false).x - 1.0) * material.occlusion_strength,
            emissive: Vec3::from(material.emissive) * read(material.emissive_texture, true).truncate(),
        }
    }
}
