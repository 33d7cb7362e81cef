// What the lookups need of the surface being shaded, which Bevy does not hand to all of its lighting.

import bevy_pbr::render::mesh_view_bindings::view;

// The most that interpolation is taken to move a position, over its distance from the origin: 32 steps of a float.
const INTERPOLATION_ROUNDING = 4e-6;

// The vertex normal, before any normal map.
var<private> normal: vec3f;
// From Bevy's position to a better one.
var<private> correction: vec3f;

fn note(world_normal: vec3f) {
    normal = world_normal;
}

// Far from the origin, interpolation moves Bevy's position off its plane, but not one that is measured from the eye. If the two
// are farther apart than that explains, the material has moved its position on purpose.
fn correct(position: vec3f, from_eye: vec3f) {
    let step = from_eye - (position - view.world_position);
    correction = select(vec3f(0.0), step, length(step) < INTERPOLATION_ROUNDING * length(position));
}
