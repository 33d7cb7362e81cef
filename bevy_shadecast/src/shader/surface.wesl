// What the lookups need of the surface being shaded, which Bevy does not hand to all of its lighting.

import bevy_pbr::render::mesh_view_bindings::view;

// The most that interpolation is taken to move a position, over its distance from the origin: 32 steps of a float.
const INTERPOLATION_ROUNDING = 4e-6;

// The vertex normal, before any normal map.
var<private> normal: vec3f;
// The offset from Bevy's interpolated position to the more precise one that `correct` finds.
var<private> correction: vec3f;

fn note(world_normal: vec3f) {
    normal = world_normal;
}

// Bevy's position is at the pixel's centre, which under multisampling may be off the triangle. Far from the origin,
// interpolation also moves it off its plane. A centroid that is measured from the eye has neither fault. If the two are far
// apart, the material has moved its position on purpose.
@diagnostic(off, derivative_uniformity)
fn correct(position: vec3f, centroid_from_eye: vec4f) {
    // Every vertex has a w of 1. Some drivers scale a centroid by the centre's perspective, which this undoes.
    let step = centroid_from_eye.xyz / centroid_from_eye.w - (position - view.world_position);
    let footprint = length(dpdx(position)) + length(dpdy(position));
    correction = select(vec3f(0.0), step, length(step) < footprint + INTERPOLATION_ROUNDING * length(position));
}
