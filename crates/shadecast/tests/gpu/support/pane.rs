//! Casters with vertex colours, and what they let through by brute force.

use glam::{DVec2, DVec3, DVec4, Mat4};
use shadecast::{Attribute, CasterId, Mask, MeshId, Shadows};

use super::{Host, Lamp, Object, Probe, source};

/// Glass or, with no colour, a cut-out with vertex alpha.
#[derive(Clone)]
pub struct Pane {
    pub object: Object,
    pub color: Option<[f32; 4]>,
    pub vertex_colors: Option<Vec<[f32; 4]>>,
    /// Four by four sRGB texels that repeat, and any cutoff.
    pub texture: Option<([[u8; 4]; 16], Option<f32>)>,
}

impl Pane {
    pub fn new(object: Object, color: [f32; 4]) -> Self {
        Self { object, color: Some(color), vertex_colors: None, texture: None }
    }

    /// With one joint, if `is_skinned`.
    pub fn add_to(&self, shadows: &mut Shadows, is_skinned: bool) -> (MeshId, CasterId) {
        let (mesh, uvs) = (&self.object.mesh, self.object.mesh.uvs());
        let (joints, weights) = (vec![[0; 4]; uvs.len()], vec![[1.0, 0.0, 0.0, 0.0]; uvs.len()]);
        let mut source = source(&mesh.positions, &mesh.indices);
        if let Some((texels, cutoff)) = &self.texture {
            let mask = shadows.add_mask(Mask::from_rgba(4, 4, texels.as_flattened(), *cutoff)).unwrap();
            source = source.with_cutout(Attribute::new(bytemuck::cast_slice(&uvs), 0, 8), mask);
        }
        if let Some(colors) = &self.vertex_colors {
            source = source.with_vertex_colors(Attribute::new(bytemuck::cast_slice(colors), 0, 16));
        }
        source = self.color.map_or(source, |color| source.with_glass(color));
        let id =
            shadows.add_mesh_from(if is_skinned { source.with_skin(1, &joints, &weights) } else { source }).unwrap();
        let caster =
            shadows.add_caster(id, if is_skinned { Mat4::IDENTITY } else { self.object.world_from_mesh }).unwrap();
        if is_skinned {
            shadows.set_joints(caster, [self.object.world_from_mesh]).unwrap();
        }
        (id, caster)
    }

    /// The product over the triangles between a point and a lamp.
    pub fn transmittance(&self, lamp: &Lamp, from: DVec3) -> DVec3 {
        let (direction, distance) = lamp.seen_from(from);
        let triangles = self.object.triangles().into_iter().zip(self.object.mesh.indices.chunks(3));
        let crossings = triangles.filter_map(|(([a, b, c], uvs), vertices)| {
            let normal = (b - a).cross(c - a);
            let along = normal.dot(a - from) / normal.dot(direction);
            let at = from + direction * along;
            let weights =
                [(b, c), (c, a), (a, b)].map(|(p, q)| (p - at).cross(q - at).dot(normal) / normal.length_squared());
            let uv = (0..3).map(|corner| DVec2::from(uvs[corner].map(f64::from)) * weights[corner]).sum();
            let color =
                |corner: usize| self.vertex_colors.as_ref().map_or([1.0; 4], |all| all[vertices[corner] as usize]);
            let color = (0..3).map(|corner| DVec4::from(color(corner).map(f64::from)) * weights[corner]).sum();
            (along > 0.0 && along < distance && weights.iter().all(|it| *it >= 0.0))
                .then(|| self.lets_through(uv, color))
        });
        crossings.product()
    }

    fn lets_through(&self, uv: DVec2, vertex: DVec4) -> DVec3 {
        let linear = |code: f64| if code <= 0.04045 { code / 12.92 } else { ((code + 0.055) / 1.055).powf(2.4) };
        let texel = self.texture.map_or(DVec4::ONE, |(texels, _)| {
            let read = |at: DVec2| {
                let codes =
                    DVec4::from(texels[(4.0 * at.y.rem_euclid(4.0) + at.x.rem_euclid(4.0)) as usize].map(f64::from));
                (codes.truncate() / 255.0).map(linear).extend(codes.w / 255.0)
            };
            let (corner, weight) = ((uv * 4.0 - 0.5).floor(), (uv * 4.0 - 0.5).fract_gl());
            let row = |left: DVec2| read(left).lerp(read(left + DVec2::X), weight.x);
            row(corner).lerp(row(corner + DVec2::Y), weight.y)
        });
        let color = self.color.map_or(DVec4::W, |color| color.map(f64::from).into()) * vertex * texel;
        let cutoff = self.texture.and_then(|(_, cutoff)| cutoff).or(self.color.is_none().then_some(0.5));
        let alpha = cutoff.map_or(color.w, |cutoff| f64::from(color.w >= cutoff.into()));
        1.0 - alpha + alpha * color.truncate()
    }
}

impl Host<'_> {
    /// Transmittance in the last frame, to 8 bits.
    pub fn probe_colors(&self, light: usize, probes: &[Probe]) -> Vec<DVec3> {
        const PACKED: &str =
            "dot(round(shadecast_transmittance(light, position, normal) * 255.0), vec3f(65536.0, 256.0, 1.0))";
        let unpack = |packed: f32| DVec3::from([16, 8, 0].map(|shift| f64::from(packed as u32 >> shift & 255))) / 255.0;
        self.ask(light, probes, PACKED).values().into_iter().map(unpack).collect()
    }
}
