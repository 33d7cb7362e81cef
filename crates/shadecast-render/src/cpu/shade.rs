//! The light that a surface sends to the eye. `shade.wgsl` has the same model.

use glam::{Vec3, vec3};

use super::surface::Surface;
use crate::Shading;
use crate::look::{AMBIENT_ABOVE, AMBIENT_BELOW, PHONG_AMBIENT, sky};

/// What comes through from a light of unit strength.
pub(super) fn transmitted(surface: &Surface, to_light: Vec3) -> Vec3 {
    far_albedo(surface) * saturate(-surface.shading_normal.dot(to_light))
}

/// For a light of unit strength.
pub(super) fn reflected(surface: &Surface, shading: Shading, to_eye: Vec3, to_light: Vec3) -> Vec3 {
    let normal = surface.shading_normal;
    let n_l = saturate(normal.dot(to_light));
    if shading == Shading::Phong {
        let gloss = saturate((-to_light).reflect(normal).dot(to_eye));
        return surface.color * (vec3(0.5, 0.5, 0.4) * n_l + vec3(0.2, 0.2, 0.3) * gloss.powi(3));
    }
    let halfway = (to_eye + to_light).normalize_or_zero();
    let (n_v, n_h) = (normal.dot(to_eye).max(1e-3), saturate(normal.dot(halfway)));
    let a2 = surface.roughness.powi(2).max(0.01).powi(2);
    let peak = n_h * n_h * (a2 - 1.0) + 1.0;
    let masking = n_l * (n_v * n_v * (1.0 - a2) + a2).sqrt() + n_v * (n_l * n_l * (1.0 - a2) + a2).sqrt();
    let fresnel = head_on(surface).lerp(Vec3::ONE, (1.0 - saturate(to_eye.dot(halfway))).powi(5));
    let diffuse = (1.0 - fresnel) * near_albedo(surface);
    (diffuse + fresnel * (0.5 * a2 / (peak * peak * masking))) * n_l
}

pub(super) fn ambient(surface: &Surface, shading: Shading, to_eye: Vec3) -> Vec3 {
    if shading == Shading::Phong {
        return surface.color * PHONG_AMBIENT;
    }
    let normal = surface.shading_normal;
    let [near, far] = [normal.y, -normal.y].map(|height| AMBIENT_BELOW.lerp(AMBIENT_ABOVE, height * 0.5 + 0.5));
    let grazing = Vec3::splat(1.0 - surface.roughness).max(head_on(surface));
    let fresnel = head_on(surface).lerp(grazing, (1.0 - saturate(normal.dot(to_eye))).powi(5));
    let mirrored = sky((-to_eye).reflect(normal)).lerp(near, surface.roughness);
    let diffuse = near_albedo(surface) * near + far_albedo(surface) * far;
    (diffuse + fresnel * mirrored) * surface.occlusion + surface.emissive
}

fn near_albedo(surface: &Surface) -> Vec3 {
    surface.color * (1.0 - surface.metallic) * (1.0 - surface.diffuse_transmission)
}

fn far_albedo(surface: &Surface) -> Vec3 {
    surface.diffuse_transmission_color * (1.0 - surface.metallic) * surface.diffuse_transmission
}

fn head_on(surface: &Surface) -> Vec3 {
    Vec3::splat(0.04).lerp(surface.color, surface.metallic)
}

fn saturate(value: f32) -> f32 {
    value.clamp(0.0, 1.0)
}
